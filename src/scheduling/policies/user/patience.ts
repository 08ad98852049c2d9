const TICK_MS = 25;
/** A tick that comes later than this shows that the host was paused, or busy with something else. */
const PAUSE_MS = 100;

/**
 * Calls `expire` after `ms` of waiting, and returns a timer for `clearInterval`. A pause of the host's own counts
 * as one tick, so an answer that came in meanwhile is read before anyone is blamed.
 */
export function afterWaiting(ms: number, expire: () => void, onTick?: () => void): NodeJS.Timeout {
  let waited = 0;
  let lastTick = performance.now();
  const timer = setInterval(() => {
    onTick?.();
    const now = performance.now();
    // The time was already up at the last tick, and input has been read since.
    if (waited >= ms) {
      clearInterval(timer);
      expire();
    }
    waited += now - lastTick < PAUSE_MS ? now - lastTick : TICK_MS;
    lastTick = now;
  }, TICK_MS);
  return timer;
}
