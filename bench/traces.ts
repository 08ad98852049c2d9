// Times `trace info` against tshark and a replay against the release on one capture, and measures
// the memory of `trace info` on a much larger one.
// Usage: node dist/bench/traces.js [packets for the timing] [gigabytes for the memory]

import { strict as assert } from 'node:assert';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/support/format.js';
import { packagePath } from '../src/support/package.js';
import { Random } from '../src/support/random.js';
import { shellPath } from '../src/support/shell-word.js';
import { hasRelease, releasePath } from '../test/support/release.js';
import { measure, measureWithMemory, median, xbarctl } from './measure.js';

const FILE_HEADER_BYTES = 24;
const RECORD_BYTES = 58;
const ROUNDS = 5;
const TSHARK = 'tshark -n -Tfields -eframe.time_epoch -eip.src -eip.dst -eframe.len';

/**
 * Repeats the fixture's packets with rising times, between hosts drawn at random.
 * They are headers only, which is the most work for each byte of file.
 */
function writeCapture(path: string, packets: number, hosts: number): void {
  const fixture = readFileSync(packagePath('fixtures/racks.pcap'));
  const records = fixture.subarray(FILE_HEADER_BYTES);
  const random = new Random(1);
  const file = openSync(path, 'w');
  writeFileSync(file, fixture.subarray(0, FILE_HEADER_BYTES));
  for (let packet = 0; packet < packets; ) {
    let at = 0;
    for (; at < records.length && packet < packets; at += RECORD_BYTES, packet++) {
      records.writeUint32LE(1_700_000_000 + Math.floor(packet / 1e6), at);
      records.writeUint32LE((packet % 1e6) * 1000, at + 4);
      records.writeUint32BE(0x0a000000 + random.below(hosts), at + 42);
      records.writeUint32BE(0x0a000000 + random.below(hosts), at + 46);
    }
    writeFileSync(file, records.subarray(0, at));
  }
  closeSync(file);
}

function compareSpeed(capture: string, output: string, packets: number): string {
  writeCapture(capture, packets, 4096);
  const { cpuSeconds: ours, stdout } = measure(xbarctl(`trace info --json ${shellPath(capture)}`));
  const { records, bytes } = JSON.parse(stdout);
  const rows = [['xbarctl trace info', ours.toFixed(2), '1.0']];
  const peers = { 'tshark -T fields': '', 'the same, not dissecting UDP': '--disable-protocol udp' };
  for (const [name, flags] of Object.entries(peers)) {
    const theirs = measure(`${TSHARK} ${flags} -r ${shellPath(capture)} > ${shellPath(output)}`).cpuSeconds;
    const lengths = readFileSync(output, 'latin1').match(/\d+$/gm) ?? [];
    assert.deepEqual(
      [lengths.length, lengths.reduce((sum, length) => sum + Number(length), 0)],
      [records, bytes],
    );
    rows.push([name, theirs.toFixed(2), (theirs / ours).toFixed(1)]);
  }
  return table([[`${formatNumber(packets)} packets`, 'CPU seconds', 'ratio'], ...rows]);
}

/** A replay beside the release's, and what it costs to write the completion times. */
function compareReplay(capture: string, output: string): string {
  const args = `simulate --policy islip --trace ${shellPath(capture)}`;
  const commands = Object.entries({
    ...(hasRelease() && {
      'the release': `"${process.execPath}" "${releasePath('dist/src/cli/main.js')}" ${args}`,
    }),
    today: xbarctl(args),
    'and --completions': xbarctl(`${args} --completions ${shellPath(output)}`),
  });
  const rounds = Array.from({ length: ROUNDS }, () =>
    commands.map(([, command]) => measure(command).cpuSeconds),
  );
  const seconds = commands.map((_, index) => median(rounds.map((round) => round[index])));
  const rows = commands.map(([name], index) => [
    name,
    seconds[index].toFixed(2),
    (seconds[index] / seconds[0]).toFixed(2),
  ]);
  return table([['a replay', 'CPU seconds', 'ratio'], ...rows]);
}

function measureMemory(capture: string, gigabytes: number): string {
  const packets = Math.ceil((gigabytes * 1e9) / RECORD_BYTES);
  const rows = [4096, 2 ** 24].map((hosts) => {
    writeCapture(capture, packets, hosts);
    const { cpuSeconds, result, peakBytes } = measureWithMemory<{ records: number }>(
      `trace info ${shellPath(capture)}`,
    );
    assert.equal(result.records, packets);
    return [`among ${formatNumber(hosts)} hosts`, cpuSeconds.toFixed(1), formatNumber(peakBytes / 1e6)];
  });
  const size = `${formatNumber(statSync(capture).size / 1e9, 1)} GB, ${formatNumber(packets)} packets`;
  return table([[size, 'CPU seconds', 'peak MB'], ...rows]);
}

const [packets = 1e6, gigabytes = 2] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'xbarctl-bench-'));
const [capture, output] = [join(folder, 'capture.pcap'), join(folder, 'output')];
try {
  console.log(`${cpus()[0].model}, Node ${process.version}\n`);
  console.log(`${compareSpeed(capture, output, packets)}\n`);
  console.log(`${compareReplay(capture, output)}\n`);
  console.log(measureMemory(capture, gigabytes));
} finally {
  rmSync(folder, { recursive: true });
}
