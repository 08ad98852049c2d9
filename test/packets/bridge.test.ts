// A replayed capture leaves as it would leave a real switch: at the same ports, at the same times and whole.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MacTable } from '../../src/hardware/packets/mac-table.js';
import { run } from '../../src/index.js';
import { scratch, start, xbarctlJson } from '../support/cli.js';
import { sampled } from '../support/length.js';
import { packetsIn } from '../support/pcapng.js';
import { missing } from '../support/tools.js';
import { warned } from '../support/warned.js';
import { hex, ipv4, ipv6, pcap, pcapngBlocks } from '../traces/support/captures.js';
import { fixture, infoOfFile, saved } from '../traces/support/traces.js';

const FAST = { source: 'packets', snapshots: true, deviceFill: true };
const BROADCAST = 'ffffffffffff';
const sample = (name) => fixture(`kinds/${name}`);
const station = (number) => `02000000000${number}`;
const frame = (from, to, type, payload = Buffer.alloc(46)) => Buffer.concat([hex(to + from + type), payload]);
const arp = (from, target) =>
  hex(`0001 0800 0604 0001 ${station(from)} 0a00000${from} 000000000000 0a00000${target}`);
const captureOf = (frames, options) =>
  saved(
    pcap(
      frames.map((data, k) => ({ ticks: 10 * k, data })),
      options,
    ),
  );

/** The frames of a pcapng file that we wrote, whose every set of interfaces has one for each port. */
function framesIn(path, ports) {
  return packetsIn(path).map(({ link, seconds, bytes }) => ({
    port: link % ports,
    seconds,
    bytes,
    to: bytes.toString('hex', 0, 6),
  }));
}

async function replay(trace, options) {
  const capture = join(scratch(), 'out.pcapng');
  const result = await run({ ...FAST, trace, capture, ...options });
  expect(result.failure).toBeUndefined();
  const left = framesIn(capture, result.ports);
  const portsOf = (to) =>
    left
      .filter((frame) => frame.to === to)
      .map(({ port }) => port)
      .sort();
  return { ...result, capture, left, portsOf };
}

const gapsOf = (frames) => frames.slice(1).map(({ seconds }, k) => seconds - frames[k].seconds);
const worstError = (values, right) => Math.max(...values.map((value) => Math.abs(value - right)));

describe('group frames go to every other port, and a station has one port', () => {
  test('arp-then-udp.pcap', async () => {
    const { frames, portsOf, trace, warnings } = await replay(sample('arp-then-udp.pcap'));
    expect([frames, trace.cells, warnings]).toMatchObject([{ in: 6, copies: 18, out: 24 }, 24, []]);
    const [arpReply, udp] = portsOf(station(1));
    expect(udp).toBe(arpReply);
    expect(portsOf('01005e0000fb')).toEqual([0, 1, 2, 3, 4, 5, 6, 7].filter((port) => port !== udp));
  });

  test('with IPv4, IPv6 and another protocol, in a VLAN or not', async () => {
    const [one, two, three] = [1, 2, 3].map(station);
    const toOne = [['0800', ipv4(2, 1)], ['86dd', ipv6(2, 1)], ['8100 0005 0800', ipv4(7, 9)], ['88b5']];
    const sent = [
      ...toOne.map((rest) => frame(two, one, ...rest)),
      frame(one, '333300000001', '86dd', ipv6(1, 1)),
      frame(one, three, '88b5'),
    ];
    const { portsOf } = await replay(captureOf(sent), { ports: 3 });
    const [own] = portsOf(one);
    expect(portsOf(one)).toEqual([own, own, own, own]);
    expect(portsOf('333300000001')).toEqual([0, 1, 2].filter((port) => port !== own));
    expect(portsOf(three)).not.toEqual([own]);
  });

  test('under a host map, whose IP rules also place ARP, and whose MAC rules come first', async () => {
    const [one, two, three] = [1, 2, 3].map(station);
    const sent = [
      frame(one, BROADCAST, '0806', arp(1, 2)),
      frame(two, one, '0806', arp(2, 1)),
      frame(two, one, '0800', ipv4(2, 1)),
      frame(one, three, '0800', ipv4(1, 3)),
    ];
    const hostMap = saved('10.0.0.1,2\n10.0.0.0/8,0\n02:00:00:00:00:03,3');
    const { portsOf } = await replay(captureOf(sent), { ports: 4, hostMap });
    expect([BROADCAST, one, three].map(portsOf)).toEqual([[0, 1, 3], [2, 2], [3]]);
  });

  test('without Ethernet, by the IP address', async () => {
    const multicast = Buffer.concat([ipv4(1, 2).subarray(0, 16), hex('e00000fb')]);
    const { frames } = await replay(captureOf([multicast, ipv4(1, 2)], { linkType: 101 }), { ports: 4 });
    expect(frames).toMatchObject({ in: 2, out: 4 });
  });

  test('a link between routers gets the advice that spreads its hosts', async () => {
    const trace = captureOf(
      Array.from({ length: 90 }, (_, k) => frame(station(1), station(2), '0800', ipv4(k, 99 - k))),
    );
    expect((await replay(trace)).warnings).toEqual(warned(/2 MAC addresses.*--addresses outer/));
    const { left, warnings } = await replay(trace, { addresses: 'outer' });
    expect([new Set(left.map(({ port }) => port)).size, warnings]).toEqual([8, []]);
  });
});

describe('no bridge forwards 01:80:C2:00:00:01 to 0F', () => {
  const groups = Array.from({ length: 17 }, (_, last) => `0180c20000${last.toString(16).padStart(2, '0')}`);
  const sent = groups.map((to) => frame(station(1), to, '8809'));

  test('from a UDP port', () => {
    const table = new MacTable(4);
    expect(sent.map((bytes) => table.destinations(0, bytes))).toEqual([0b1110, ...Array(15).fill(0), 0b1110]);
  });

  test('from a capture', async () => {
    const { left, trace, warnings } = await replay(captureOf(sent), { ports: 2 });
    expect(left.map(({ to }) => to)).toEqual([groups[0], groups[16]]);
    expect([trace.skippedByReason, warnings]).toEqual([
      { linkLocal: 15 },
      warned(/skipped 15 packets.*LLDP/),
    ]);
  });
});

describe('a frame that was captured whole is not grown', () => {
  const claiming = (header, at) => Buffer.concat([header], 60).fill(0xff, at, at + 1);
  test.each([
    ['ip-length-too-long.pcap', () => sample('ip-length-too-long.pcap'), [122, 122]],
    [
      'with a long IPv6 length',
      () => captureOf([frame(station(1), station(2), '86dd', claiming(ipv6(1, 2), 4))]),
      [74],
    ],
    ['without Ethernet', () => captureOf([claiming(ipv4(1, 2), 2)], { linkType: 101 }), [60]],
  ])('%s', async (_, trace, lengths) => {
    const { left, warnings } = await replay(trace());
    expect([left.map(({ bytes }) => bytes.length), warnings]).toEqual([
      lengths,
      warned(/cross as they were captured/),
    ]);
  });

  test('while a replay of cells still takes the IP length', async () => {
    expect((await infoOfFile(sample('ip-length-too-long.pcap'))).bytes).toBe(269 + 122);
  });
});

describe.skipIf(missing('tshark'))('frames of mixed link types decode as they did', () => {
  const { section, link, enhanced } = pcapngBlocks();
  const payloads = {
    1: frame(station(1), station(2), '0800', ipv4(1, 2)),
    101: ipv6(3, 4),
    113: Buffer.concat([hex('0000 0001 0006 0200000000050000 0800'), ipv4(5, 6)]),
  };
  const mixed =
    (...types) =>
    () =>
      saved(
        Buffer.concat(
          types.flatMap((linkType, ticks) => [
            section(),
            link({ linkType }),
            enhanced({ ticks, data: payloads[linkType] }),
          ]),
        ),
      );
  const protocolsIn = (path) =>
    execFileSync('tshark', ['-nr', path, '-T', 'fields', '-e', 'frame.protocols'], {
      encoding: 'utf8',
      stdio: 'pipe',
    })
      .split('\n')
      .sort();

  test.each(
    sampled([
      ['two-link-types.pcapng', () => sample('two-link-types.pcapng')],
      ['Ethernet, then raw IP', mixed(1, 101, 1)],
      ['three types in turn', mixed(113, 1, 101, 113)],
    ]),
  )('%s', async (_, make) => {
    const trace = make();
    expect(protocolsIn((await replay(trace)).capture)).toEqual(protocolsIn(trace));
  });
});

describe('at a line rate', () => {
  const toAndFro = (count, micros) =>
    saved(
      pcap(
        Array.from({ length: count }, (_, k) => ({
          seconds: Math.floor((k * micros) / 1e6),
          ticks: (k * micros) % 1e6,
          data: frame(station(1 + (k % 2)), station(2 - (k % 2)), '88b5'),
        })),
      ),
    );

  test.each(
    sampled([
      ['gaps-1ms.pcap', () => sample('gaps-1ms.pcap'), '--line-rate 10G --snapshots --device-fill', 1e-3],
      [
        'gaps of 300 µs, with a policy that needs every slot',
        () => toAndFro(12, 300),
        '--line-rate 1G --ports 4 --policy islip',
        300e-6,
      ],
      [
        'gaps of 2 ms, with a long cable and a slow slot',
        () => toAndFro(12, 2000),
        '--line-rate 100M --ports 3 --snapshots --latency 6 --slot-rate 10k',
        2e-3,
      ],
    ]),
  )('%s keep their length, once the warning is followed', async (_, trace, flags, gap) => {
    const capture = join(scratch(), 'out.pcapng');
    const args = ['run', '--source', 'packets', '--trace', trace(), '--capture', capture];
    const { warnings } = await xbarctlJson(...args, ...flags.split(' '));
    const [, leftOut = '$^', advice] = /too slow.*to keep up, (?:leave out (\S+) and )?give (.*)/.exec(
      warnings.join('\n'),
    );
    const better = await xbarctlJson(
      ...args,
      ...`${flags.replace(new RegExp(` ${leftOut} \\S+`), '')} ${advice}`.split(' '),
    );
    expect(better.warnings).not.toEqual(warned(/too slow/));
    expect(worstError(gapsOf(framesIn(capture, better.ports)), gap)).toBeLessThan(10e-6);
  });

  test.each(
    sampled([
      ['ten-pings.pcap', () => sample('ten-pings.pcap'), 1, 10],
      ['frames an hour apart', () => toAndFro(3, 3600e6), 3600, 3],
      ['frames 50 ms apart', () => toAndFro(4, 50_000), 0.05, 4],
    ]),
  )('the idle time of %s is left out of the run, and kept in the capture', async (_, trace, gap, count) => {
    const { left, frames, device, warnings } = await replay(trace(), { lineRate: 10e9 });
    expect([left.length, warnings]).toEqual([count, warned(/in which the switch was empty were not run/)]);
    // This device waits for its controller for up to 2 ms, as the other warning says.
    expect(worstError(gapsOf(left), gap)).toBeLessThan(3e-3);
    const secondsRun = device.cycles / device.clockHz;
    expect(secondsRun).toBeLessThan(0.15);
    expect(secondsRun + frames.skippedIdleSeconds).toBeCloseTo(gap * (count - 1), 1);
  });

  test('a run of a given length leaves nothing out', async () => {
    const { frames } = await replay(toAndFro(5, 20_000), { lineRate: 1e9, duration: 0.03 });
    expect(frames).toMatchObject({ in: 2, skippedIdleSeconds: 0 });
  });

  test('an output sends no faster than its line', async () => {
    const incast = Array.from({ length: 9 }, (_, k) => ({
      data: frame(station(1 + (k % 3)), station(4), '88b5'),
      length: 1226,
    }));
    const { left } = await replay(saved(pcap(incast)), { ports: 4, lineRate: 1e8, period: 2000, lag: 2000 });
    // With its CRC, preamble and gap, each frame is 10,000 bits.
    expect(worstError(gapsOf(left), 100e-6)).toBeLessThan(2e-6);
  });

  test.each(sampled(['--snapshots', '--lag 64']))(
    'a long replay from --source ports says so at once, with %s',
    async (flags) => {
      const { child, done } = start([
        'run',
        '--source',
        'ports',
        '--trace',
        sample('ten-pings.pcap'),
        '--line-rate',
        '100G',
        ...flags.split(' '),
      ]);
      child.stderr.on('data', (text) => /will take about/.test(text) && child.kill('SIGINT'));
      expect((await done).stderr).toMatch(/this replay will take about .*--cell-bytes \d+/);
    },
  );
});

describe('latency', () => {
  test('from the last byte in to the first byte out is shorter by the time that the frame takes at each port', async () => {
    const trace = saved(pcap([{ data: frame(station(1), station(2), '88b5'), length: 40 * 32 }]));
    const { frames, device } = await replay(trace);
    const clocks = ((frames.latencyMicros.mean - frames.storeAndForwardMicros.mean) * device.clockHz) / 1e6;
    expect(clocks).toBeCloseTo(2 * 39, 6);
  });

  test('leaves out the frames of the warm-up', async () => {
    // Eight long frames for one output, and long after them a short one.
    const long = Array.from({ length: 8 }, (_, k) => ({
      data: frame(station(1 + (k % 2)), station(3), '88b5'),
      length: 9000,
    }));
    const trace = saved(pcap([...long, { seconds: 1, data: frame(station(1), station(3), '88b5') }]));
    const job = { ports: 3, load: 0.1, slotRate: 10_000 };
    const [all, late, none] = [
      await replay(trace, job),
      await replay(trace, { ...job, warmup: 1000 }),
      await replay(trace, { ...job, warmup: 1e6 }),
    ];
    // Their 288 cells have all begun to come after 144 slots of 100 µs, and leave at one a slot.
    expect(all.frames.latencyMicros.max).toBeGreaterThan(144 * 100);
    for (const latency of [late.frames.latencyMicros, late.frames.storeAndForwardMicros])
      expect(latency.max).toBeLessThan(4 * 100);
    expect(none.frames).toEqual(all.frames);
  });
});
