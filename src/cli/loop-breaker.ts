// A thread that breaks off a driver's call when it has blocked the main thread for too long. The run then
// fails as for any timeout, and can still open the switch. A paused process pauses this thread too.
import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import { BEAT, BROKEN_OFF, LIMIT_MS, NO_CALL } from '../control/driver/pulse.js';

const TICK_MS = 100;
/** On a busy machine, a sound thread may miss its turn for some of this. */
const LEAST_MS = 1000;

const pulse: Int32Array = workerData;
let lastBeat = NO_CALL;
let blockedMs = 0;

setInterval(() => {
  const beat = Atomics.load(pulse, BEAT);
  blockedMs = beat === lastBeat && beat > NO_CALL ? blockedMs + TICK_MS : 0;
  lastBeat = beat;
  if (blockedMs < Math.max(Atomics.load(pulse, LIMIT_MS), LEAST_MS)) return;
  if (Atomics.compareExchange(pulse, BEAT, beat, BROKEN_OFF) !== beat) return;
  const session = new Session();
  session.connectToMainThread();
  session.post('Runtime.terminateExecution', () => session.disconnect());
}, TICK_MS);
