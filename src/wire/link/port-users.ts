import { readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';

/**
 * The other programs that have a port open, such as "cat (process 4242)". A lock keeps out only those that ask for one.
 * It finds none outside Linux, and none of another user's.
 */
export function otherUsers(path: string): string[] {
  const port = attempt(() => realpathSync(path));
  if (!port) return [];
  const processes = attempt(() => readdirSync('/proc'))?.filter((name) => /^\d+$/.test(name)) ?? [];
  return processes.flatMap((id) => {
    const files = Number(id) === process.pid ? [] : openFiles(id);
    // Whoever made a pty holds both of its ends, and is the cable.
    const isCable = port.startsWith('/dev/pts/') && files.some((file) => file?.endsWith('/ptmx'));
    if (!files.includes(port) || isCable) return [];
    return `${attempt(() => readFileSync(`/proc/${id}/comm`, 'utf8').trim())} (process ${id})`;
  });
}

function openFiles(id: string): (string | undefined)[] {
  const descriptors = attempt(() => readdirSync(`/proc/${id}/fd`)) ?? [];
  return descriptors.map((descriptor) => attempt(() => readlinkSync(`/proc/${id}/fd/${descriptor}`)));
}

/** Processes come and go, and most are not ours to look at. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
