import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fixtureText, infoOf, play } from './support/traces.js';

const cellsOf = (line) => line.split(/[ ,]/);
const eachLine = (change) => (text) => text.replace(/^.+$/gm, change);
const decimalComma = (cell) => cell.replace(/^([\d:]+)\.(\d+)$/, '$1,$2');
const padded = (cells) => [...cells, ...Array(12 - cells.length).fill('')];

const SAVED_AS = {
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'as big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'as UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'without a last newline': (text) => text.trimEnd(),
  'with semicolons and decimal commas': eachLine((line) => cellsOf(line).map(decimalComma).join(';')),
  'with tabs and decimal commas': eachLine((line) => cellsOf(line).map(decimalComma).join('\t')),
  'with commas and padded rows': eachLine((line) => padded(cellsOf(line)).join(',')),
  'with every cell quoted': eachLine((line) =>
    cellsOf(line)
      .map((cell) => `"${decimalComma(cell)}"`)
      .join(','),
  ),
  'with aligned columns': eachLine((line) =>
    cellsOf(line)
      .map((cell) => cell.padStart(20))
      .join(''),
  ),
  'in capitals': (text) => text.toUpperCase(),
  'with empty rows': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'with a title': (text) => `Lab run 7, "Tuesday\n\n${text}`,
  'with a title that starts with a year': (text) => `2024 traffic\n${text}`,
  'with a title in Latin-1': (text) => Buffer.from(`Trafic d'été\n${text}`, 'latin1'),
  'with comments': (text) => `# 3 runs, 2 kept\n${text}# end\n`,
  gzipped: (text) => gzipSync(text),
};

const TEXT_FIXTURES = {
  'cells.csv': 'slot-csv',
  'packets.csv': 'packet-csv',
  'flows-ns3.txt': 'ns3',
  'flows-coflow.txt': 'coflow',
  'flows-htsim.cm': 'htsim',
  'flow-sizes.txt': 'cdf',
  'matrix.csv': 'matrix',
};

describe.each(Object.entries(TEXT_FIXTURES))('%s plays the same when saved', (name, format) => {
  const outcome = async (content) => {
    const { cells, summary } = await play(content, { slots: 2000, cellBytes: 4096 });
    return { cells: cells.join(' '), summary: JSON.parse(JSON.stringify(summary).toLowerCase()) };
  };
  test.each(Object.entries(SAVED_AS))('%s', async (_, save) => {
    const expected = await outcome(fixtureText(name));
    expect(expected.summary.format).toBe(format);
    expect(await outcome(save(fixtureText(name)))).toEqual(expected);
  });
});

describe('a packet CSV', () => {
  test.each([
    [
      'Wireshark',
      '"No.","Time","Source","Destination","Protocol","Length","Info"\n"1","0.000000","a","b","TCP","60","[SYN, ACK] ""x""\nmore"\n"2","1.500000","b","a","TCP","1500",""',
    ],
    [
      'Wireshark, saved again',
      'sep=;\nNo.;Time;Source;Destination;Protocol;Length;Info\n1;0;a;b;TCP;60;[SYN, ACK]\n2;1,5;b;a;TCP;1.500;x\nTotal;1,5;;;;1.560',
    ],
    [
      'tshark fields',
      'frame.len\tip.src\tipv6.src\tip.dst\tipv6.dst\tframe.time_epoch\n60\t\t::1\t\t::2\t1700000000.25\n1500\t::2,10.0.0.9\t\t::1,10.0.0.8\t\t1700000001.75',
    ],
    [
      'a unit in the header',
      'Timestamp (µs),Src IP,Dst IP,Size (bytes)\n1700000000000000,a,b,60\n1700000001500000,b,a,1500',
    ],
    ['dates', 'time,src,dst,len\n2024-02-29 23:59:59.25,a,b,60\n2024-03-01T01:00:00.75+01:00,b,a,1500'],
    [
      'dates in words',
      'time,src,dst,len\n"Jan 13, 2010 00:00:01.0 UTC",a,b,60\n"Jan 13, 2010 00:00:02.5 UTC",b,a,"1,500"',
    ],
    ['times of day across midnight', 'time,src,dst,len\n11:59:59.5 PM,a,b,60\n00:00:01,b,a,1.5e3'],
    ['a repeated header', 'time,src,dst,bytes\n0,a,b,60.0\ntime,src,dst,bytes\n1.5,b,a,1500'],
  ])('is read from %s', async (_, text) => {
    const expected = { format: 'packet-csv', records: 2, bytes: 1560, hosts: 2, durationSeconds: 1.5 };
    expect(await infoOf(text)).toMatchObject(expected);
  });

  test('with times that cannot be seconds asks for their unit', async () => {
    const text = 'time,src,dst,bytes\n1700000000000000001,a,b,60\n1700000000000000004,a,b,60';
    expect((await infoOf(text)).warnings).toEqual([expect.stringMatching(/line 2 is absurd.*--time-unit/)]);
    expect(await infoOf(text, { timeUnit: 'ns' })).toMatchObject({ durationSeconds: 3e-9, warnings: [] });
  });

  test("with times that look like a spreadsheet's dates says how they were read", async () => {
    const table = (...times) => `time,src,dst,bytes\n${times.map((time) => `${time},a,b,60\n`).join('')}`;
    const days = table('45657.5', '45657.5000115741');
    expect((await infoOf(days)).warnings).toEqual([expect.stringMatching(/"45657.5000115741".*spreadsheet/)]);
    expect((await infoOf(days, { timeUnit: 's' })).warnings).toEqual([]);
    // Seconds since midnight have as many digits, and soon spread further.
    expect((await infoOf(table('45657.500011', '45757.500011'))).warnings).toEqual([]);
  });

  test('keeps count of lines across chunks, quoted newlines and CRLF', async () => {
    const rows = '1,a,b,64,"x\r\ny"\r\n'.repeat(40_000);
    await expect(infoOf(`time,src,dst,bytes,info\r\n${rows}2,a,b,x,`)).rejects.toThrow(
      'line 80002: size "x"',
    );
  });
});

test.each([
  ['slot,input,output\n0,1,2\n\n1,x,2', 'line 4: input "x" is not a number'],
  ['slot,input,output\n0,1', 'line 2: output is missing'],
  ['slot,input,output\n-1,1,2', 'line 2: slot "-1" is negative'],
  ['slot,input,output\n1.5,1,2', 'line 2: slot "1.5" is not a whole number'],
  ['slot,input,output\n1,500,1,2', 'line 2: the row has 4 fields, and the header has 3'],
  ['slot,input,output\n#N/A,1,2', 'line 2: slot "#N/A" is not a number'],
  ['slot,input,output\n0,1,\x1b[2J', 'line 2: output "\ufffd[2J" is not a number'],
  ['slot,input,output\n0,"1,2\n1,1,2', 'line 2: a quote is not closed'],
  ['slot,input\n0,1\n1,2\n2,3', 'line 1: the header has no column for output'],
  ['0,1,2\n1,2,3\n2,0,1\n5,1,1\n6,1,1\n7,1,1', 'for a slot trace give --columns slot=1,src=2,dst=3'],
  ['time;src;dst;bytes\n1.234;a;b;64', 'line 2: time "1.234" could be 1.234 or 1234'],
  [
    'time;src;dst;bytes\n0.000123;a;b;64\n1.234.567;a;b;64',
    'line 3: time "1.234.567" does not fit the file\'s decimal point',
  ],
  [
    'time,src,dst,bytes\n01/02/2024 10:00:00,a,b,64',
    'line 2: "01/02/2024" could have its day or its month first',
  ],
  ['time,src,dst,bytes\n2023-02-29 10:00:00,a,b,64', 'line 2: "2023-02-29" is not a date'],
  [Buffer.from('time,src,dst,bytes\n0,é,b,64', 'latin1'), 'line 2: "\ufffd" is not in UTF-8'],
  [gzipSync('slot,input,output\n0,1,2\n').subarray(0, -10), 'is cut off'],
  ['', 'is empty'],
  ['<!DOCTYPE html>\n<html>', 'is a web page'],
  [
    Buffer.from('28b52ffd0000', 'hex'),
    'compressed with zstd, which xbarctl does not read; unpack it with: zstd -dc',
  ],
  [Buffer.from([1, 2, 3, 4, 5, 6]), 'is not pcap, pcapng or text'],
])('%j is refused with its cause', async (text, message) => {
  await expect(infoOf(text)).rejects.toThrow(message);
});
