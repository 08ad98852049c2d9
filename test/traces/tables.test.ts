// Tables of flows from any exporter: which column is which, and which rows are records.

import { execSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { xbarctl, xbarctlJson } from '../support/cli.js';
import { missing } from '../support/tools.js';
import { warned } from '../support/warned.js';
import { fixture, infoOf, infoOfFile, play, saved, tally } from './support/traces.js';

const lines = (...rows) => `${rows.join('\n')}\n`;
const jsonLines = (...rows) => lines(...rows.map((row) => JSON.stringify(row)));
const refusalOf = (path, options) =>
  infoOfFile(path, options).then(
    () => 'it was read',
    ({ message }) => message,
  );

/** What every table below holds, however it is written. */
const TWO_FLOWS = { records: 2, bytes: 3000, hosts: 3, durationSeconds: 1.5, skipped: 0 };

test.each([
  [
    'src-bytes.csv',
    { hosts: 2, bytes: 16_000, columns: { src: ['src_ip'], dst: ['dst_ip'], bytes: ['bytes'] } },
  ],
  ['sums-under-named-columns.csv', { records: 3, bytes: 600, warnings: warned(/line 6 .*left out/) }],
  ['opera-5-flows.htsim', { format: 'opera', records: 5, hosts: 4, bytes: 981_000, durationSeconds: 999e-6 }],
  ['zeek-conn-spaced.json', { format: 'flow-csv', records: 2, bytes: 17_000 }],
  ['silk-rwcut.txt', { format: 'flow-csv', records: 2, bytes: 7610, durationSeconds: 2.5 }],
  ['argus.csv', { format: 'flow-csv', records: 2, bytes: 12_000 }],
])('%s', async (name, expected) => {
  expect(await infoOfFile(fixture(`kinds/${name}`))).toMatchObject(expected);
});

test('src-bytes.csv finds its hosts in a host map, and the summary names its columns', async () => {
  const args = [
    'trace',
    'info',
    fixture('kinds/src-bytes.csv'),
    '--host-map',
    saved('10.0.0.1,1\n10.0.0.2,2\n*,7'),
  ];
  const { inputLoads } = await xbarctlJson(...args);
  expect(inputLoads.map((load) => load > 0)).toEqual([0, 1, 1, 0, 0, 0, 0, 0].map(Boolean));
  expect((await xbarctl(...args)).stdout).toMatch(
    /Columns +time=timestamp, src=src_ip, dst=dst_ip, bytes=bytes/,
  );
});

test.each([
  [
    'sizes named after the hosts',
    lines('src_bytes;dst_bytes;ts;saddr;daddr', '400;600;0;::1;::2', '2000;0;1,5;::3;::2'),
    { src: ['saddr'], bytes: ['src_bytes'], back: ['dst_bytes'] },
  ],
  [
    'TCP ports under the best names',
    lines(
      'time,src,dst,src_ip,dst_ip,len',
      '0,40000,443,10.0.0.1,10.0.0.2,1000',
      '1.5,40001,443,10.0.0.3,10.0.0.2,2000',
    ),
    { src: ['src_ip'], dst: ['dst_ip'] },
  ],
  [
    'a sensor as the source, words as the time, and seconds as the length',
    lines(
      'source,time,ts,src_ip,dst_ip,length,octets',
      'tap1,night,0,10.0.0.1,10.0.0.2,0.25,1000',
      'tap1,night,1.5,10.0.0.3,10.0.0.2,0.5,2000',
    ),
    { time: ['ts'], src: ['src_ip'], bytes: ['octets'] },
  ],
  [
    'dates as from and to',
    lines(
      'start,from,to,input,output,bytes',
      '0,10:00:00,10:00:01,1,2,1000',
      '1.5,10:00:01,10:00:02,3,2,2000',
    ),
    { src: ['input'], dst: ['output'] },
  ],
  [
    "IPFIX's names",
    lines(
      'flowStartMilliseconds,sourceIPv4Address,destinationIPv4Address,octetDeltaCount',
      '1700000000000,10.0.0.1,10.0.0.2,1000',
      '1700000001500,10.0.0.3,10.0.0.2,2000',
    ),
    { bytes: ['octetDeltaCount'] },
  ],
  [
    "Argus's names, with tabs and a time of day",
    lines(
      'StartTime\tSrcAddr\tDir\tDstAddr\tTotPkts\tTotBytes',
      '23:59:59.0\t10.0.0.1\t->\t10.0.0.2\t3\t1000',
      '00:00:00.5\t10.0.0.3\t<->\t10.0.0.2\t4\t2000',
    ),
    { bytes: ['TotBytes'] },
  ],
  [
    "Argus's two directions",
    lines(
      'StartTime,SrcAddr,DstAddr,SrcBytes,DstBytes',
      '1700000000.5,10.0.0.1,10.0.0.2,900,100',
      '1700000002.0,10.0.0.3,10.0.0.2,2000,0',
    ),
    { bytes: ['SrcBytes'], back: ['DstBytes'] },
  ],
])('the right columns are found among %s', async (_, text, columns) => {
  expect(await infoOf(text)).toMatchObject({ ...TWO_FLOWS, columns });
});

test('of a total, what the source did not send comes back', async () => {
  const { cells } = await play(lines('StartTime,SrcAddr,DstAddr,TotBytes,SrcBytes', '0,1,2,192,64'));
  expect(tally(cells, ([, input, output]) => `${input}>${output}`)).toEqual({ '1>2': 1, '2>1': 2 });
});

test.each([
  ['a sum with no label', ',,,,3000,', /line 4 is a total or a note/],
  ['a label under a host', ',,,Sum:,3000,', /line 4 is a total or a note/],
  [
    'several statistics',
    ',mean,,,1500,\n,max,,,2000,\n,,,median,1500,',
    /line 4 is a total or a note.*2 lines after/,
  ],
  ['a remark in a column that is not used', 'checked on Monday,,,,,', /beside the table, from line 4/],
  ['a sum in a column that is not used', ',,,,,0.7', /beside the table, from line 4/],
])('%s is left out, with a warning', async (_, footer, warning) => {
  const text = lines(
    'No.,Time,Source,Destination,Length,gap',
    '1,0,1,2,1000,0.2',
    '2,1.5,3,2,2000,0.5',
    footer,
  );
  expect(await infoOf(text)).toMatchObject({ ...TWO_FLOWS, warnings: [expect.stringMatching(warning)] });
});

test('a record that has lost its time is no note', async () => {
  await expect(infoOf(lines('time,src,dst,bytes', '0,1,2,64', ',1,2,64'))).rejects.toThrow(
    'line 3: time is missing',
  );
});

test.each([
  [
    'Markdown',
    lines(
      '| time | src | dst | bytes |',
      '|---:|:---|---|---|',
      '| 0 | a | b | 1000 |',
      '| 1.5 | c | b | 2000 |',
    ),
  ],
  [
    'psql',
    lines(
      ' time | src | dst | bytes',
      '------+-----+-----+------',
      '    0 | a   | b   |  1000',
      '  1.5 | c   | b   |  2000',
      '(2 rows)',
    ),
  ],
  [
    'MySQL',
    lines(
      '+----+---+',
      '| ts | sa | da | octets |',
      '+----+---+',
      '| 0 | a | b | 1000 |',
      '| 1.5 | c | b | 2000 |',
      '+----+---+',
      '2 rows in set (0.01 sec)',
    ),
  ],
  [
    'SiLK with epoch times',
    lines('sTime|sIP|dIP|bytes', '1700000000.250|::1|::2|1000', '1700000001.750|::3|::2|2000'),
  ],
  [
    'JSON Lines with objects inside',
    jsonLines(
      {
        '@timestamp': '2024-01-05T10:00:00Z',
        tags: ['a', 'b'],
        source: { ip: '::1', bytes: 400 },
        destination: { ip: '::2', bytes: 600 },
      },
      {
        '@timestamp': '2024-01-05T10:00:01.5Z',
        note: 'say "1,2"\nagain',
        destination: { ip: '::2', bytes: null },
        source: { bytes: 2000, ip: '::3' },
      },
    ),
  ],
  [
    'JSON Lines with a key that the first row lacks',
    `\ufeff{"ts":0,"id.orig_h":"::1","id.resp_h":"::2","resp_bytes":1000}\r\n\r\n{"ts":1.5,"id.orig_h":"::3","id.resp_h":"::2","orig_bytes":2e3}`,
  ],
])('two flows are read from %s', async (_, text) => {
  const { warnings, ...info } = await infoOf(text, { assign: 'balanced' });
  expect([info, warnings]).toMatchObject([TWO_FLOWS, []]);
});

describe('JSON Lines', () => {
  const row = (time, bytes = 64) => `{"time_ns":${time},"src":"a","dst":"b","bytes":${bytes}}`;

  test('keeps nanoseconds that a double would lose', async () => {
    expect(
      (await infoOf(lines(row('1700000000000000001'), row('1700000000000000004')))).durationSeconds,
    ).toBe(3e-9);
  });

  test.each([
    [row(2, '"x"'), 'line 3002: size "x" is not a number'],
    [row(2).slice(0, -5), 'line 3002: in JSON Lines each line is one whole object'],
  ])('names the line of %s', async (bad, message) => {
    await expect(infoOf(lines(...Array(3000).fill(row(1)), '', bad))).rejects.toThrow(message);
  });
});

describe("opera-sim's flows", () => {
  test.each([
    [
      'four of them, which are no matrix',
      lines('0 5 1000 0', '5 0 2000 10', '1 2 90000 20', '2 1 7000 30'),
      100_000,
    ],
    [
      'out of order, with tabs, on many hosts',
      lines('647\t3\t100\t500', '12\t400\t9000000\t0', '1\t2\t250\t70'),
      9_000_350,
    ],
  ])('%s', async (_, text, bytes) => {
    expect(await infoOf(text)).toMatchObject({ format: 'opera', bytes, warnings: warned(/as in opera-sim/) });
  });

  test('are not seen in a matrix, and a name for the format ends the doubt', async () => {
    expect((await infoOf(lines('0 9 800 7', '5 0 900 7', '1 2 0 7', '2 1 700 0'))).format).toBe('matrix');
    expect(await infoOf('0 1 2 3\n', { traceFormat: 'opera' })).toMatchObject({ bytes: 2, warnings: [] });
  });
});

describe('--columns', () => {
  const titled = lines('Lab 3', 'n,when,caller,callee,Sent (all),got', '1,0,1,2,400,600', '2,1.5,3,2,2000,0');

  test.each([
    'time=when,src=caller,dst=callee,bytes=Sent (all),back=got',
    'TIME=WHEN, src=3, dst=callee, bytes=5, back=6',
    'time=2,src=3,dst=4,bytes=5,back=6',
  ])('%s', async (columns) => {
    expect(await infoOf(titled, { columns })).toMatchObject({
      ...TWO_FLOWS,
      format: 'flow-csv',
      columns: { src: ['caller'] },
    });
  });

  test('overrides one usual name, and leaves the rest to theirs', async () => {
    const text = lines('time,src,dst,bytes,wire', '0,1,2,1,1000', '1.5,3,2,1,2000');
    expect(await xbarctlJson('trace', 'info', saved(text), '--columns', 'bytes=wire')).toMatchObject(
      TWO_FLOWS,
    );
    expect((await infoOf(text, { columns: 'src=dst,dst=src' })).columns).toMatchObject({
      src: ['dst'],
      dst: ['src'],
    });
  });

  test('does not pass over a faulty first row', async () => {
    const text = lines('x,1,2,64', '1,1,2,64');
    await expect(infoOf(text, { columns: 'time=1,src=2,dst=3,bytes=4' })).rejects.toThrow('line 1: time "x"');
  });

  test('takes sizes that no packet has for flows', async () => {
    const columns = 'time=1,src=2,dst=3,bytes=4';
    const formats = await Promise.all(
      [1500, 70_000].map(async (size) => (await infoOf(`0 1 2 ${size}`, { columns })).format),
    );
    expect(formats).toEqual(['packet-csv', 'flow-csv']);
  });

  test.each([
    ['when', /cannot use "when": write each as KEY=NAME/],
    ['size=5', /KEY is one of time, src, dst, bytes/],
    ['time=0', /places count from 1/],
    ['src=1,src=2', /names src twice/],
    ['slot=1,bytes=2', /one kind of table/],
    ['time=wen,src=3,dst=4,bytes=5', /line 2: --columns names "wen".*its columns are "n", "when", "caller"/],
    ['time=2,src=3,dst=4,bytes=9', /--columns names "9", which the table does not have/],
    ['time=when', /no column for src or dst or bytes/],
  ])('refuses %s', async (columns, message) => {
    await expect(infoOf(titled, { columns })).rejects.toThrow(message);
  });

  test('has no effect on a capture, which a warning says', async () => {
    const { warnings } = await infoOfFile(fixture('racks.pcap'), { columns: 'time=1' });
    expect(warnings).toContain('--columns has no effect on a pcap file');
  });
});

describe("a refusal's advice, followed to the letter, reads", () => {
  test.each([
    ['one unknown name', lines('time,src,dst,pkt_count,octets_sent', '0,a,b,3,1000', '1.5,c,b,4,2000')],
    ['an unknown name for the time', lines('when,src,dst,bytes', '0,1,2,1000', '1.5,3,2,2000')],
    [
      'only unknown names',
      lines('Beginn;Von;Nach;Port;Volumen', '10:00:00;::1;::2;80;1000', '10:00:01,5;::3;::2;80;2000'),
    ],
    ['unknown names over numbers', lines('a,b,n,when', '1,2,1000,0.5', '3,2,2000,2')],
    [
      'names with spaces',
      lines('Seen at,Client host,Server host,Data size', '0,::1,::2,1000', '1.5,::3,::2,2000'),
    ],
    [
      'JSON Lines',
      jsonLines(
        ...[
          [0, '::1', 1000],
          [1.5, '::3', 2000],
        ].map(([at, client, n]) => ({ at, client, server: '::2', io: { n } })),
      ),
    ],
    ['no header', lines('0.0\t10.0.0.1\t10.0.0.2\t1000', '1.5\t10.0.0.3\t10.0.0.2\t2000')],
    [
      'no header, and bars',
      lines(
        ' 10.0.0.1| 10.0.0.2| 1000|2024/01/05T10:00:00.000|',
        ' 10.0.0.3| 10.0.0.2| 2000|2024/01/05T10:00:01.500|',
      ),
    ],
    ['no header, and only numbers', lines('2000 0.25 1 2', '1000 1.75 3 2')],
  ])('a table with %s', async (_, text) => {
    const path = saved(text);
    const [, columns] = /--columns (\S+?);?(?: |$)/.exec(await refusalOf(path));
    expect(await infoOfFile(path, { columns })).toMatchObject(TWO_FLOWS);
  });

  test('three columns of numbers in each way that it names', async () => {
    const path = saved(lines('0,1,2', '1,2,3', '2,0,1', '5,1,1', '6,1,1', '7,1,1'));
    const ways = [...(await refusalOf(path)).matchAll(/--(columns|trace-format) ([^\s;]+)/g)];
    const results = await Promise.all(
      ways.map(([, flag, value]) => xbarctlJson('trace', 'info', path, `--${flag}`, value)),
    );
    expect(results.map(({ format }) => format)).toEqual(['matrix', 'slot-csv', 'matrix-series']);
  });

  const rows = [
    { ts: 0, src: 1, dst: 2, bytes: 1000 },
    { ts: 1.5, src: 3, dst: 2, bytes: 2000 },
  ];
  test.skipIf(missing('jq')).each([
    ['a JSON list', JSON.stringify(rows, null, 2)],
    ['a JSON list on one line', JSON.stringify(rows)],
    ['JSON objects that span lines', rows.map((row) => JSON.stringify(row, null, 2)).join('\n')],
    ['a JSON list of rows', JSON.stringify([Object.keys(rows[0]), ...rows.map(Object.values)])],
  ])('%s', async (_, text) => {
    const path = saved(text, 'my flows.json');
    const [, command, converted] = /with: (.* > (\S+))$/.exec(await refusalOf(path));
    execSync(command, { cwd: dirname(path) });
    expect(await infoOfFile(join(dirname(path), converted))).toMatchObject(TWO_FLOWS);
  });
});
