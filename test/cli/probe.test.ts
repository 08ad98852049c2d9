import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { channelInName, channelInSysfs } from '../../src/wire/link/port-list.js';
import { scratch, start, xbarctl, xbarctlJson } from '../support/cli.js';
import { ptyPair } from '../support/emulator.js';
import { missing } from '../support/tools.js';

const onLinux = process.platform === 'linux';

describe("an FT2232H's channels", () => {
  const udevEntry = (number) => `P: /devices/usb1/ttyUSB${number}
N: ttyUSB${number}
E: DEVNAME=/dev/ttyUSB${number}
E: ID_VENDOR_ID=0403
E: ID_MODEL_ID=6010
E: DEVLINKS=/dev/serial/by-id/usb-1BitSquared_iCEBreaker_ib01-if0${number}-port0 /dev/serial/by-path/x
`;

  test.skipIf(!onLinux)('are told apart in the list of ports', async () => {
    const PATH = scratch();
    writeFileSync(join(PATH, 'udevadm'), `#!/bin/sh\necho '${udevEntry(0)}\n${udevEntry(1)}'`, {
      mode: 0o755,
    });
    const { stdout } = await start(['probe'], { env: { PATH } }).done;
    expect(stdout).toMatch(/ttyUSB0 .* A: programs the FPGA\n.*ttyUSB1 .* B: the device is here\n/);
  });

  test.each([
    ['COM4', 'FTDIBUS\\VID_0403+PID_6010+210319A8C7B1A\\0000', 'A'],
    ['COM5', 'FTDIBUS\\VID_0403+PID_6010+210319A8C7B1B\\0000', 'B'],
    ['COM6', 'FTDIBUS\\VID_0403+PID_6010+5&2D1A9C&0&3&2\\0000', 'B'],
    ['/dev/tty.usbserial-ib010', undefined, 'A'],
    ['/dev/tty.usbserial-ib011', undefined, 'B'],
  ])('%s, %s is %s', (path, pnpId, channel) => {
    expect(channelInName({ path, pnpId, vendorId: '0403', productId: '6010' })).toBe(channel);
    expect(channelInName({ path, pnpId, vendorId: '0403', productId: '6001' })).toBeUndefined();
  });

  test.each([
    ['6010', '00', 'A'],
    ['6010', '01', 'B'],
    ['6001', '00', undefined],
  ])('in sysfs, product %s, interface %s is %s', (product, number, channel) => {
    const root = scratch();
    for (const folder of ['usb/interface/port', 'class/ttyUSB7'])
      mkdirSync(join(root, folder), { recursive: true });
    symlinkSync(join(root, 'usb/interface/port'), join(root, 'class/ttyUSB7/device'));
    const files = {
      ttyUSB7: '',
      'usb/idVendor': '0403',
      'usb/idProduct': product,
      'usb/interface/bInterfaceNumber': number,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), `${text}\n`);
    expect(channelInSysfs(join(root, 'ttyUSB7'), join(root, 'class'))).toBe(channel);
  });
});

test.skipIf(!onLinux)('ports are listed even without udevadm, and the JSON says so', async () => {
  const { code, stdout, stderr } = await start(['probe', '--json', '--baud', '3M'], {
    env: { PATH: scratch() },
  }).done;
  const warnings = ['--baud has no effect without --device', expect.stringMatching(/udevadm is missing/)];
  expect([code, JSON.parse(stdout)]).toEqual([0, { serialPorts: expect.any(Array), warnings }]);
  expect(stderr).toMatch(/udevadm is missing/);
});

test.skipIf(!onLinux || missing('socat'))(
  'a program that reads the port is named, and the cable is not',
  async () => {
    const { host, socat } = await ptyPair(scratch());
    const reader = spawn('cat', [host], { stdio: 'ignore' });
    onTestFinished(() => void [reader.kill(), socat.kill()]);
    const { code, stderr } = await xbarctl('probe', '--device', host);
    expect(code).toBe(1);
    expect(stderr).toContain(`another program is reading the port, so close cat (process ${reader.pid})\n`);
    expect(stderr).not.toMatch(/powered|socat/);
  },
);

describe('the features of a device', () => {
  const probe = 'probe --device model --ports 3 --baud 3M'.split(' ');
  const both = ['--snapshots', '--device-fill'];

  test('are shown and tested', async () => {
    const result = await xbarctlJson(...probe, ...both);
    expect(result).toMatchObject({ snapshots: true, deviceFill: true, passed: true, warnings: [] });
    expect(result.checks.slice(2, 4)).toMatchObject([
      { name: 'device fill', result: 'passed' },
      { name: 'snapshots', result: 'passed' },
    ]);
  });

  test('fail their tests on a stuck crosspoint', async () => {
    const { code, stdout } = await xbarctl(...probe, ...both, '--fault', 'stuck:2,0');
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /FAILED +device fill\n.*from input 2 to output 0.*\n +at the line S .*\nFAILED +snapshots/,
    );
  });

  test('include tables and coasting, which a stuck crosspoint fails too', async () => {
    const resultsOf = ({ checks }) =>
      checks.filter(({ name }) => /tables|coasting/.test(name)).map(({ result }) => result);
    const sound = await xbarctlJson(...probe, '--tables');
    expect([sound.tables, sound.passed, resultsOf(sound)]).toEqual([true, true, ['passed', 'passed']]);
    const { stdout } = await xbarctl(...probe, '--tables', '--fault', 'stuck:2,0', '--json');
    expect(resultsOf(JSON.parse(stdout))).toEqual(['failed', 'failed']);
  });

  test('that it lacks come with the flag that adds them', async () => {
    expect((await xbarctl(...probe)).stdout).toMatch(
      /no; bitstream --snapshots adds it\n.*no; bitstream --device-fill.*\n.*no; bitstream --tables/,
    );
  });
});
