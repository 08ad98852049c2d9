import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ModelEngine } from '../../hdl-model/cosim/model-engine.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { packagePath } from '../../src/support/package.js';
import { seal, unseal } from '../../src/wire/protocol/checksum.js';
import { LineReader } from '../../src/wire/protocol/line-reader.js';
import { unwrapStatus } from '../../src/wire/protocol/reports.js';
import { decodeWord, encodeWord } from '../../src/wire/protocol/words.js';

test("the CRC is zlib's, by its published check value", () => {
  expect(seal('123456789')).toBe('123456789*CBF43926');
});

test('no single changed, dropped or added byte passes the CRC', () => {
  const line = seal('W01A10ab-3c+1F');
  for (let at = 0; at < line.length; at++) {
    for (let code = 0; code < 256; code++) {
      const [before, after, byte] = [line.slice(0, at), line.slice(at + 1), String.fromCharCode(code)];
      const damaged = [before + after, before + byte + line[at] + after, before + byte + after];
      expect(damaged.filter((text) => text !== line && unseal(text) !== undefined)).toEqual([]);
    }
  }
});

test('a word survives its encoding', () => {
  const column = fc.tuple(fc.integer({ min: -1, max: 31 }), fc.integer());
  const property = fc.property(
    fc.array(column, { minLength: 2 }),
    fc.integer({ min: 2, max: 65_536 }),
    fc.boolean(),
    (columns, slots, rotates) => {
      const word = {
        inputs: columns.map(([input]) => input),
        cells: columns.map(([, set]) => set),
        slots,
        rotates,
      };
      expect(decodeWord(encodeWord(word))).toEqual(word);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('lines come out the same however the bytes are cut', () => {
  const bytes = Buffer.from('one\r\n\ntw\xc3\nthree\n', 'latin1');
  for (let cut = 0; cut <= bytes.length; cut++) {
    const reader = new LineReader();
    const lines = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((part) => reader.push(part));
    expect(lines).toEqual(['one', 'tw\xc3', 'three']);
  }
});

test('the longest report, the arrivals of 32 ports, comes whole byte by byte', () => {
  const line = seal(`A 0000 ${'F'.repeat(256)}`);
  const reader = new LineReader();
  expect([...Buffer.from(`${line}\n`)].flatMap((byte) => reader.push(Buffer.of(byte)))).toEqual([line]);
});

test('an endless line comes out in bounded pieces', () => {
  const lines = new LineReader().push(Buffer.from(`${'x'.repeat(1 << 20)}\nnext\n`));
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(512);
  expect(lines.at(-1)).toBe('next');
});

test('counts carry on past 2^32', () => {
  const before = { slot: 2 ** 32 - 2, cycle: 3 * 2 ** 32 - 10, waits: 0, arrived: 5, served: 5, dropped: 0 };
  const raw = { ...before, slot: 3, cycle: 90, lateSlot: 2 ** 32 - 1 };
  expect(unwrapStatus(raw, before)).toMatchObject({
    slot: 2 ** 32 + 3,
    cycle: 3 * 2 ** 32 + 90,
    lateSlot: 2 ** 32 - 1,
  });
});

test("the model answers the protocol page's example as printed", async () => {
  const example = readFileSync(packagePath('docs/protocol.md'), 'utf8').match(/^[<>] \S.*\*[0-9A-F]{8}$/gm);
  const engine = new ModelEngine({
    parameters: deviceParameters({ ports: 4 }),
    hostBaud: 1e6,
    probe: 'none',
  });
  const turns = example.join('\n').match(/(> .*\n)+(< .*\n?)+/g);
  expect(turns.length).toBeGreaterThan(2);
  for (const turn of turns) {
    const side = (mark) => turn.match(new RegExp(`(?<=^${mark} ).*`, 'gm'));
    const { bytes } = await engine.run({ clocks: 240_000, bytes: Buffer.from(`${side('>').join('\n')}\n`) });
    expect(Buffer.from(bytes).toString().trim().split('\n')).toEqual(side('<'));
  }
});
