import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { Random } from '../../src/support/random.js';
import { scratch, xbarctl } from '../support/cli.js';
import { IS_SHORT } from '../support/length.js';
import { missing } from '../support/tools.js';
import { ethernet, ipv4, pcap } from '../traces/support/captures.js';

const PORTS = 4;
const FAST = { source: 'packets', ports: PORTS, snapshots: true, deviceFill: true };
const FIELDS =
  'frame.interface_id frame.md5_hash frame.time_epoch ip.src ip.dst ipv6.src ipv6.dst eth.src eth.dst';

/** A capture's frames as tshark reads them. */
function dissect(path) {
  const fields = FIELDS.split(' ').flatMap((field) => ['-e', field]);
  const args = [
    '-nr',
    path,
    '-o',
    'frame.generate_md5_hash:TRUE',
    '-T',
    'fields',
    '-E',
    'occurrence=f',
    ...fields,
  ];
  const text = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });
  return text.match(/.+/g).map((line) => {
    const [port, hash, time, ...addresses] = line.split('\t');
    const [from, to] = addresses.filter(Boolean);
    return { port: Number(port), hash, time: Number(time), from, to, macs: addresses.slice(-2) };
  });
}

/** Plays `trace`, and expects each frame of `sent` at its port, whole, and in order for each pair of ports. */
async function expectCrossing(trace, sent, options, read = dissect) {
  const [hostMap, capture] = ['hosts.txt', 'out.pcapng'].map((name) => join(scratch(), name));
  const hosts = [...new Set(sent.flatMap(({ from, to }) => [from, to]))];
  const portOf = (host) => hosts.indexOf(host) % PORTS;
  writeFileSync(hostMap, hosts.map((host) => `${host} ${portOf(host)}\n`).join(''));
  const result = await run({ ...options, trace, hostMap, capture });

  const byPair = (frames, outputsOf) =>
    frames
      .flatMap((frame) => outputsOf(frame).map((output) => [portOf(frame.from), output, frame.hash]))
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const left = read(capture);
  const others = (from) => [...Array(PORTS).keys()].filter((port) => port !== portOf(from));
  const expected = byPair(sent, ({ from, to }) =>
    /^.[13579bdf](:..){5}$/.test(to) ? others(from) : [portOf(to)],
  );
  expect(byPair(left, ({ port }) => [port])).toEqual(expected);
  expect(result.frames).toMatchObject({ in: sent.length, out: expected.length, dropped: 0, held: 0 });
  expect([result.failure, result.source, result.served]).toEqual([undefined, 'packets', result.trace.cells]);
  return { result, left, bytes: readFileSync(capture) };
}

/** Packets of 34 to 9,018 bytes between six hosts. Every fifth is cut short, as by a snap length. */
function makeCapture(count) {
  const random = new Random(12, 0);
  const packets = Array.from({ length: count }, (_, k) => {
    const length = [34, 9018, 256, 257][k] ?? 60 + random.below(1455);
    const header = ethernet('0800', ipv4(1 + random.below(6), 1 + random.below(6)));
    const data = Buffer.from(Array.from({ length }, (_, at) => header[at] ?? random.below(256)));
    return { ticks: 100 * k, length, data: k % 5 === 4 ? data.subarray(0, 40) : data };
  });
  const [trace, whole] = ['in.pcap', 'whole.pcap'].map((name) => join(scratch(), name));
  const padded = ({ data, length }) => ({ data: Buffer.concat([data], length) });
  writeFileSync(trace, pcap(packets));
  writeFileSync(whole, pcap(packets.map(padded)));
  return { trace, whole };
}

describe.skipIf(missing('tshark'))('a capture crosses byte for byte', () => {
  test.each([
    ['with no further flags', { source: 'packets', ports: PORTS }],
    ['in real time, on a narrow fabric', { ...FAST, slotRate: 20_000, width: 32, cellBytes: 128 }],
  ])('%s', async (_, options) => {
    const { trace, whole } = makeCapture(60);
    const { result, left } = await expectCrossing(trace, dissect(whole), options);
    // The device's clock stamps the frames, and began a few milliseconds before the run.
    const runSeconds = result.device.cycles / result.device.clockHz;
    expect(left.map(({ time }) => time)).toEqual(left.map(({ time }) => time).sort((a, b) => a - b));
    expect(left.at(-1).time).toBeGreaterThan(runSeconds / 4);
    expect(left.at(-1).time).toBeLessThan(runSeconds + 0.1);
  });

  test.skipIf(IS_SHORT || missing('verilator'))(
    'and leaves the model and the Verilog in the same clocks',
    { timeout: 600_000 },
    async () => {
      const { trace, whole } = makeCapture(200);
      const sent = dissect(whole);
      const [model, rtl] = [
        await expectCrossing(trace, sent, { ...FAST, bufferCells: 512 }),
        await expectCrossing(trace, sent, { ...FAST, bufferCells: 512, device: 'rtl' }),
      ];
      expect(rtl.bytes.equals(model.bytes)).toBe(true);
      expect(rtl.result.frames).toEqual(model.result.frames);
    },
  );

  test.skipIf(!process.env.XBARCTL_TRACES)('also one of a real network', async () => {
    const trace = join(process.env.XBARCTL_TRACES, 'lan-ns.pcapng');
    const byMac = (path) => dissect(path).map(({ macs: [from, to], ...frame }) => ({ ...frame, from, to }));
    const forwarded = byMac(trace).filter(({ to }) => !/^01:80:c2:00:00:0[^0]/.test(to));
    await expectCrossing(trace, forwarded, FAST, byMac);
  });
});

test('a lone frame takes about as many slots as it has cells', async () => {
  const trace = join(scratch(), 'in.pcap');
  writeFileSync(trace, pcap([{ data: ethernet('0800', ipv4(1, 2)), length: 20 * 256 }]));
  const { frames } = await run({ ...FAST, trace, slotRate: 10_000 });
  expect(frames.latencyMicros.mean).toBeGreaterThan(19 * 100);
  expect(frames.latencyMicros.mean).toBeLessThan(23 * 100);
});

test("a buffer's size changes no figure while it has room", async () => {
  const job = { source: 'packets', ports: 3, load: 0.5, snapshots: true, deviceFill: true, slots: 600 };
  const [small, large] = await Promise.all([512, 32_768].map((bufferCells) => run({ ...job, bufferCells })));
  expect([large.frames, large.meanQueue]).toEqual([small.frames, small.meanQueue]);
});

test('dropped frames are counted by cause, with a warning', async () => {
  const { trace } = makeCapture(200);
  const options = { ...FAST, deviceFill: false, trace, bufferCells: 16, maxFrameBytes: 1518 };
  const { frames, warnings } = await run(options);
  expect(frames).toMatchObject({ in: 200, out: 200 - frames.dropped, droppedBy: { tooLong: 1 } });
  expect(frames.droppedBy.bufferFull).toBeGreaterThan(0);
  expect(warnings).toContainEqual(
    expect.stringMatching(/^\d+ of 200 frames were dropped: 1 .*--buffer-cells/),
  );
});

test('without a capture, each cell of the pattern is a frame, and the summary counts them', async () => {
  const args = ['--source', 'packets', '--ports', 2, '--load', 0.5, '--policy', 'islip', '--slots', 400];
  const { code, stdout } = await xbarctl('run', ...args);
  const [served, out] = [/(\d+) served/, /frames +\d+ in, (\d+) out, 0 dropped/].map((at) =>
    Number(at.exec(stdout)[1]),
  );
  expect([code, out]).toEqual([0, served]);
  expect(out).toBeGreaterThan(300);
  expect(stdout).toMatch(/latency +mean [\d,.]+ µs/);
});

test.each([
  [{ trace: 'fixtures/cells.csv', ports: 8 }, /no frames to send/],
  [{ trace: '-' }, /--source packets reads the trace twice/],
  [{ cellBytes: 100 }, /a cell must be/],
  [{ device: 'no-such-port', capture: 'out.pcapng' }, /--capture is for --device model or rtl/],
])('refuses %j', async (options, message) => {
  await expect(run({ ...FAST, ...options })).rejects.toThrow(message);
});

test('--capture without --source packets gets a warning', async () => {
  const { warnings } = await run({ policy: 'islip', slots: 10, capture: join(scratch(), 'out.pcapng') });
  expect(warnings).toContain('--capture does nothing without --source packets');
});
