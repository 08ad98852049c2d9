import { InputError, messageOf } from '../../support/errors.js';
import { channelInSysfs } from './port-list.js';
import { otherUsers } from './port-users.js';
import type { Channel } from './stream-link.js';

/** The library's errors have no code, so they are told apart by their text. */
const ADVICE: [RegExp, string][] = [
  [/no such file|file not found/i, 'there is no such port; `xbarctl probe` lists them'],
  [/permission denied/i, 'permission denied; on Linux, join the dialout group and log in again'],
  [/inappropriate ioctl|is a directory/i, 'it is not a serial port; `xbarctl probe` lists them'],
];

export function adviseOnOpenError(error: unknown, users = ''): string {
  const message = messageOf(error).replace(/^Error:? /, '');
  if (/cannot lock|busy|access denied/i.test(message))
    return `another program has it open${users && `: ${users}`}`;
  return ADVICE.find(([pattern]) => pattern.test(message))?.[1] ?? message;
}

/** Opens a port, on the main thread only: reading one in a worker aborts the process. */
export async function openSerial(
  path: string,
  baud: number,
  warn?: (message: string) => void,
): Promise<Channel> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate: baud, autoOpen: false, hupcl: false });
  const error = await new Promise<Error | null>((resolve) => port.open(resolve));
  const users = otherUsers(path).join(', ');
  if (error) throw new InputError(`cannot open ${path}: ${adviseOnOpenError(error, users)}`);
  if (users) warn?.(`another program has ${path} open, and may take the device's answers: ${users}`);

  // This cuts an FTDI bridge's 16 ms timer to 1 ms. It fails on a pty, which is harmless.
  // Unless told otherwise it would also raise DTR and RTS, which reset some boards.
  const modem = { lowLatency: true, dtr: false, rts: false };
  await new Promise((resolve) => port.set(modem, resolve));
  return {
    name: path,
    stream: port,
    explainSilence: () => explainSilence(path),
    close: () => new Promise((resolve) => port.close(() => resolve())),
  };
}

function explainSilence(path: string): string | undefined {
  const users = otherUsers(path).join(', ');
  if (users) return `another program is reading the port, so close ${users}`;
  if (channelInSysfs(path) !== 'A') return undefined;
  return "this is the channel that programs the FPGA; `xbarctl probe` shows the bridge's other port";
}
