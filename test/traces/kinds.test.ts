// Kinds of file that are easy to misread. Each has a sample in fixtures/kinds.

import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run, simulate } from '../../src/index.js';
import { IS_SHORT } from '../support/length.js';
import { warned } from '../support/warned.js';
import { fixture, infoOf, infoOfFile, play, playFile, tally } from './support/traces.js';

const sample = (name) => fixture(`kinds/${name}`);
const voqOf = ([, input, output]) => `${input}>${output}`;

test.each([
  [
    'ns3-rdma-flows.txt',
    {},
    { records: 2, bytes: 4e6, durationSeconds: 0, warnings: warned(/packets start end.*1,000 bytes/) },
  ],
  ['ns3-rdma-flows.txt', { sizeUnit: 1460 }, { bytes: 4000 * 1460 }],
  ['ns3-rdma-flows.txt', { traceFormat: 'ns3' }, { bytes: 4, warnings: warned(/too small/) }],
  ['cdf-in-packets.txt', {}, { warnings: warned(/too small.*--size-unit/) }],
  ['cdf-in-packets.txt', { sizeUnit: 1460 }, { meanFlowBytes: 23.95 * 1460, warnings: [] }],
  ['eight-hosts.csv', {}, { warnings: warned(/8 hosts on 6 of 8 ports.*--assign balanced/) }],
  ['two-hosts-one-port.csv', {}, { warnings: warned(/hashing.*one VOQ.*--assign balanced/) }],
  ['two-hosts-one-port.csv', { assign: 'balanced' }, { warnings: [] }],
  ['loopback.pcap', {}, { warnings: warned(/one VOQ.*sends to itself.*more hosts/) }],
  ['erspan.pcap', {}, { hosts: 2, warnings: warned(/tunnelled \(ERSPAN.*--addresses inner/) }],
  ['erspan.pcap', { addresses: 'inner' }, { hosts: 8 }],
  ['vntag.pcap', {}, { hosts: 8 }],
  ['headers-only.pcap', {}, { bytes: 6056, warnings: warned(/IP length/) }],
  ['caplen-over-len.pcap', {}, { bytes: 912 }],
  ['nfdump-bidir.csv', {}, { format: 'flow-csv', records: 2, bytes: 143_000 }],
  ['nfdump-bidir.csv', { until: 1 }, { skipped: 1, skippedBytes: 52_000 }],
  ['host-with-port.csv', {}, { hosts: 2, warnings: warned(/TCP or UDP port/) }],
  ['cdf-two-points.txt', {}, { warnings: warned(/--trace-format cdf/) }],
  ['cdf-two-points.txt', { traceFormat: 'cdf' }, { meanFlowBytes: 450, warnings: [] }],
  ['side-notes.csv', {}, { records: 2, bytes: 300, warnings: warned(/beside the table, from line 5/) }],
  ['tshark-icmp.csv', {}, { records: 2, bytes: 228, hosts: 2 }],
  ['cdf-three-columns.txt', {}, { meanFlowBytes: 595.125, warnings: warned(/packets.*--size-unit/) }],
  ['cdf-three-columns.txt', { sizeUnit: 1460 }, { meanFlowBytes: 595.125 * 1460, warnings: [] }],
  ['nfdump-summary.csv', {}, { records: 2, bytes: 3000, skipped: 0 }],
  ['zeek-conn.log', {}, { format: 'flow-csv', records: 2, bytes: 17_000 }],
  ['matrix-series-dated.csv', {}, { format: 'matrix-series', records: 4, ports: 3 }],
  ['sincronia.txt', {}, { records: 3, bytes: 8 * 2 ** 20, ports: 4, durationSeconds: 0.04, warnings: [] }],
])('%s with %j', async (name, options, expected) => {
  expect(await infoOfFile(sample(name), options)).toMatchObject(expected);
});

test('eight-hosts.csv has a delay of 1 once its hosts are balanced', async () => {
  const result = await simulate({ trace: sample('eight-hosts.csv'), policy: 'islip', assign: 'balanced' });
  expect(result).toMatchObject({ meanDelay: 1, warnings: [], trace: { hostMapping: 'balanced' } });
});

test('sincronia.txt has two coflows', async () => {
  const result = await simulate({ trace: sample('sincronia.txt'), policy: 'islip', cellBytes: 2 ** 19 });
  expect(result.coflowCompletion).toMatchObject({ count: 2, unfinished: 0 });
});

test('in mouse-behind-incast.txt, the small coflow waits behind the large one, as the docs say', async () => {
  const job = { lineRate: 1_048_576_000, cellBytes: 2 ** 20, policy: 'islip' };
  const { coflowCompletion } = await simulate({ trace: sample('mouse-behind-incast.txt'), ...job });
  expect(coflowCompletion.seconds.median).toBeCloseTo(0.424, 6);
});

test.skipIf(IS_SHORT)(
  'one-long-flow.csv fills a VOQ of the device, which a warning says, and does not finish',
  async () => {
    expect(await run({ trace: sample('one-long-flow.csv'), slots: 100_000 })).toMatchObject({
      dropped: 6385,
      warnings: warned(/6,385 of 100,000 cells were dropped.*VOQ.*leave those cells out/),
      completion: { count: 0, unfinished: 1, lost: 1, mean: null },
    });
  },
);

test('tshark-no-header.tsv is asked for a header', async () => {
  await expect(infoOfFile(sample('tshark-no-header.tsv'))).rejects.toThrow(/need a header.*-E header=y/);
});

test("a connection's bytes come back from its destination", async () => {
  const hostMap = fixture('racks-hosts.csv');
  const { cells } = await play('ts,sa,da,ibyt,obyt\n0,1,2,64,128\n0,3,4,0,64');
  expect(tally(cells, voqOf)).toEqual({ '1>2': 1, '2>1': 2, '4>3': 1 });
  expect((await playFile(sample('zeek-conn.log'), { hostMap })).summary.cells).toBe(16 + 141 + 32 + 79);
});

test.each([
  [
    'nfdump 1.7',
    'firstSeen,duration,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes,flows\n2024-01-05 10:00:00.000,9.0,6,10.0.0.1,5,10.0.0.2,80,6,1000,1\n2024-01-05 10:00:01.500,9.0,6,10.0.0.2,80,10.0.0.1,5,6,2000,1\nSummary: total flows: 2, total bytes: 3000',
  ],
  [
    'nfdump -o csv-fast',
    'cnt,af,firstSeen,lastSeen,proto,srcAddr,srcPort,dstAddr,dstPort,srcAS,dstAS,input,output,flags,srcTos,packets,bytes\n1,2,1704448800000,0,6,10.0.0.1,5,10.0.0.2,80,0,0,1,2,.A,0,6,1000\n2,2,1704448801500,0,6,10.0.0.2,80,10.0.0.1,5,0,0,2,1,.A,0,6,2000',
  ],
  [
    "nfdump's own columns, twice",
    'firstSeen,srcAddr,dstAddr,inBytes,outBytes\n0,10.0.0.1,10.0.0.2,   400,600\nSummary\nflows,bytes,packets,avg_bps,avg_pps,avg_bpp\n1,1000,1,1,1,1\nfirstSeen,srcAddr,dstAddr,inBytes,outBytes\n1.5,10.0.0.2,10.0.0.1,2000,0',
  ],
  [
    'Zeek, with unset values',
    '#separator \\x09\n#set_separator\t,\n#fields\tts\tid.orig_h\tid.resp_h\torig_bytes\tresp_bytes\n0.0\t::1\t::2\t1000\t-\n1.5\t::1\t::2\t-\t2000\n#close\t2024-01-05-10-00-00',
  ],
  ['hosts with ports', 'start,src,dst,bytes\n0,[::1]:4000,10.0.0.2.80,1000\n1.5,10.0.0.2:81,::1.4001,2000'],
  ['a note after a row', 'start,src,dst,bytes\n0,1,2,1000,,mean,1500\n1.5,2,1,2000'],
])('two flows are read from %s', async (_, text) => {
  expect(await infoOf(text)).toMatchObject({
    format: 'flow-csv',
    records: 2,
    bytes: 3000,
    hosts: 2,
    durationSeconds: 1.5,
  });
});

test.each([
  ['2\n0 2 3 10000000 2 10\n1 2 3 10000000 2 10', { format: 'ns3-rdma', bytes: 2e10 }],
  ['2\n0 2 3 100 5000 2000000000\n1 2 3 100 7000 2000000001', { format: 'ns3', bytes: 12_000, warnings: [] }],
  ['2\n0 2 3 100 5000\n1 2 3 100 7000', { bytes: 12_000, warnings: warned(/with no start/) }],
  ['2\n0 2 3 4001 5000\n1 2 3 4002 7000', { warnings: warned(/lost its last column/) }],
  ['2004-03-01 00:00 0 1 2 0\n2004-03-01 00:05 0 2 1 0', { format: 'matrix-series', records: 2, ports: 2 }],
  ['time,a,b,c,d\n300,0,1,2,0\n600,0,2,1,0\n900,0,2,1,0', { format: 'matrix-series', records: 3, ports: 2 }],
  ['00:00,0,1,2,0\n00:05,0,2,1,0\nTotal,0,3,3,0', { records: 2, warnings: warned(/line 3 is a total/) }],
  ['1 2 0.2\n2 3 0.5\n3 1 1', { format: 'matrix' }],
])('%j is read by what its values can be', async (text, expected) => {
  expect(await infoOf(text)).toMatchObject(expected);
});

test('sizes in packets need their unit', async () => {
  const text = 'start,src,dst,packets\n0,1,2,2.5';
  await expect(infoOf(text)).rejects.toThrow('--size-unit');
  expect((await infoOf(text, { sizeUnit: 1000 })).bytes).toBe(2500);
});

test.each([
  ['frame.time_epoch,ip.src,ip.dst,udp.port,frame.len\n0,10.0.0.1,10.0.0.2,53,4000,100', '-E occurrence=f'],
  ['Date first seen  Duration Proto  Src IP Addr:Port\n2024-01-05 10:00:00.0 1.0 TCP 10.0.0.1:5', '-o csv'],
  ['00:00,0,,2,0\n00:05,0,2,1,0\n00:10,0,2,1,0', 'line 1: an entry is missing'],
  ['4 2\n1 0 1 1 1 0 2 1.5\n2 0 2 1 1 0 2 1.5', 'line 3: the row says 2 flows of three numbers each'],
])('%j is refused with its remedy', async (text, message) => {
  await expect(infoOf(text)).rejects.toThrow(message);
});

describe('a small file that unpacks to a huge one is refused early:', () => {
  const header = 'time,src,dst,bytes\n';
  /** Members of gzip join, so a gigabyte takes no time to make. */
  const bomb = (start, megabyte, times, end = '') =>
    Buffer.concat([
      gzipSync(start),
      ...Array(times).fill(gzipSync(megabyte.repeat(1e6 / megabyte.length))),
      gzipSync(end),
    ]);
  test.each([
    ['a wide line', bomb('', '1,', 30, '1\n'), 'limit of 2,200,000 fields'],
    ['empty lines', bomb(header, '\n', 1000), 'line 1500002: the file is past the limit'],
    ["a host's name", bomb(`${header}0,`, 'a', 20, ',b,64\n'), 'line 2: "aaa'],
  ])('%s', async (_, bytes, message) => {
    await expect(infoOf(bytes)).rejects.toThrow(message);
  });
});
