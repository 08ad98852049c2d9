import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, messageOf } from '../../support/errors.js';

/** Of an FT2232H. The boards program their FPGA through A, and have their UART on B. */
export type BridgeChannel = 'A' | 'B';

export interface PortListing {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  vendorId?: string;
  productId?: string;
  channel?: BridgeChannel;
}

const FT2232H_ID = '0403:6010';

/** Where each system's name for a port has its channel, and how it writes the first. */
const CHANNEL_MARKS: [RegExp, string[]][] = [
  [/-if0([01])-port\d+$/, ['0']], // Linux
  [/^FTDIBUS\\.*([AB12])\\\d+$/, ['A', '1']], // Windows, with a serial number and without
  [/\.usbserial-.*([AB01])$/, ['A', '0']], // macOS, under FTDI's driver and Apple's
];

export async function listSerialPorts(warn: (message: string) => void): Promise<PortListing[]> {
  const { SerialPort } = await import('serialport');
  try {
    return (await SerialPort.list()).map((port) => {
      const { path, manufacturer, serialNumber, vendorId, productId } = port;
      const channel = channelInName(port) ?? channelInSysfs(path);
      return { path, manufacturer, serialNumber, vendorId, productId, channel };
    });
  } catch (error) {
    if (!/udevadm/.test(messageOf(error)))
      throw new InputError(`cannot list serial ports: ${messageOf(error)}`);
    warn('udevadm is missing (apt install udev), so only the names of USB ports are listed');
    const names = readdirSync('/dev').filter((name) => /^tty(USB|ACM)\d+$/.test(name));
    return names.map((name) => ({ path: `/dev/${name}`, channel: channelInSysfs(`/dev/${name}`) }));
  }
}

export function channelInName(port: PortListing & { pnpId?: string }): BridgeChannel | undefined {
  if (`${port.vendorId}:${port.productId}` !== FT2232H_ID) return undefined;
  for (const [pattern, first] of CHANNEL_MARKS) {
    const mark = pattern.exec(port.pnpId ?? port.path)?.[1];
    if (mark) return first.includes(mark) ? 'A' : 'B';
  }
  return undefined;
}

/** Linux knows it even without udev, and when two boards with no serial number compete for one name. */
export function channelInSysfs(path: string, ttys = '/sys/class/tty'): BridgeChannel | undefined {
  const link = existsSync(path) && join(ttys, basename(realpathSync(path)), 'device');
  if (!link || !existsSync(link)) return undefined;
  const read = (relative: string): string => {
    const file = join(realpathSync(link), relative);
    return existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  };
  if (`${read('../../idVendor')}:${read('../../idProduct')}` !== FT2232H_ID) return undefined;
  return read('../bInterfaceNumber') === '00' ? 'A' : 'B';
}
