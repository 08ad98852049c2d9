import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openCapturedPackets } from '../../src/traffic/traces/capture/captured-packets.js';
import { ethernet, ipv4, pcap } from './support/captures.js';
import { fixture, ONE_SLOT_A_SECOND, saved } from './support/traces.js';

test('packets come with their bytes and ports, in order of slot, without those that are skipped', async () => {
  const [late, unmapped, early] = [ipv4(1, 2), ipv4(1, 3), ipv4(2, 1)].map((ip) => ethernet('0800', ip));
  const capture = pcap([
    { seconds: 5, data: late, length: 1500 },
    { seconds: 1, data: unmapped },
    { seconds: 1, data: early },
  ]);
  const opened = await openCapturedPackets({
    trace: saved(gzipSync(capture)),
    hostMap: saved('10.0.0.1,3\n10.0.0.2,6'),
    lineRate: ONE_SLOT_A_SECOND,
  });
  expect([...opened.packets()]).toMatchObject([
    { id: 2, input: 6, outputs: 1 << 3, slot: 0, wireLength: 34, linkType: 1, bytes: Uint8Array.from(early) },
    {
      id: 0,
      input: 3,
      outputs: 1 << 6,
      slot: 4,
      wireLength: 1500,
      linkType: 1,
      bytes: Uint8Array.from(late),
    },
  ]);
  opened.close();
});

test('a text trace has no frames', async () => {
  await expect(openCapturedPackets({ trace: fixture('packets.csv') })).rejects.toThrow('has no frames');
});
