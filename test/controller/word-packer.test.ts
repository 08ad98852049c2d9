import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WordPacker } from '../../src/control/controller/word-packer.js';
import { decodeWord, encodeWord, inputAt } from '../../src/wire/protocol/words.js';

function pack(ports, slots) {
  const words = [];
  const packer = new WordPacker(ports, (word) => words.push(decodeWord(encodeWord(word))));
  for (const { schedule, waiting } of slots) packer.add(Int32Array.from(schedule), Int32Array.from(waiting));
  packer.flush();
  return words;
}

test('words are matchings that serve exactly the scheduled cells', () => {
  const slots = (ports) => {
    const sets = fc.array(fc.nat(2 ** ports - 1), { minLength: ports, maxLength: ports });
    return fc.array(fc.record({ turn: fc.nat(2), waiting: sets, idle: fc.nat(2 ** ports - 1) }), {
      maxLength: 40,
    });
  };
  const cases = fc.integer({ min: 2, max: 5 }).chain((ports) => fc.tuple(fc.constant(ports), slots(ports)));
  const property = fc.property(cases, ([ports, draws]) => {
    let shift = 0;
    const planned = draws.map(({ turn, waiting, idle }) => {
      shift = (shift + ports - turn) % ports;
      const schedule = waiting.map((set, output) => {
        const input = (output + shift) % ports;
        return (set >> input) & (~idle >> output) & 1 ? input : -1;
      });
      return { schedule, waiting };
    });

    const closed = pack(ports, planned).flatMap((word) =>
      Array.from({ length: word.slots }, (_, step) =>
        word.inputs.map((_, output) => inputAt(word, step, output)),
      ),
    );
    const served = closed.map((inputs, slot) => {
      const used = inputs.filter((input) => input >= 0);
      expect(new Set(used).size).toBe(used.length);
      return inputs.map((input, output) =>
        input >= 0 && (planned[slot].waiting[output] >> input) & 1 ? input : -1,
      );
    });
    expect(served).toEqual(planned.map(({ schedule }) => schedule));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a round-robin over queues that run dry is one word', () => {
  const slots = Array.from({ length: 1000 }, (_, slot) => {
    const schedule = [0, 1, 2].map((output) => ((slot + output) % 7 < 3 ? -1 : (output + 3000 - slot) % 3));
    return { schedule, waiting: schedule.map((input) => (input < 0 ? 0 : 7)) };
  });
  expect(pack(3, slots)).toMatchObject([{ inputs: [0, 1, 2], slots: 1000, rotates: true }]);
});

test('a word ends at 65,536 slots', () => {
  const words = pack(2, Array(70_000).fill({ schedule: [1, -1], waiting: [3, 3] }));
  expect(words.map(({ slots }) => slots)).toEqual([65_536, 4464]);
});
