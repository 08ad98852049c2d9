import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LongestQueueFirst } from '../../src/scheduling/matching/longest-first.js';
import { OPEN } from '../../src/switch/schedule.js';
import { anyMatrix, isMatching, queuesOf, voqsOf } from '../support/switch.js';

test('each queue that it joins is the longest between idle ports, until none is left', () => {
  fc.assert(
    fc.property(anyMatrix(fc.constantFrom(2, 3, 6, 34), 4), fc.nat(), fc.nat(), (lengths, given, turn) => {
      const queues = queuesOf(lengths);
      const { ports } = queues;
      const schedule = new Int32Array(ports).map((_, output) =>
        (given >> output) & 1 ? ports - 1 - output : OPEN,
      );
      const joined = voqsOf(schedule);
      const longestIdle = () => {
        const inputs = new Set(joined.map((voq) => Math.floor(voq / ports)));
        const outputs = new Set(joined.map((voq) => voq % ports));
        const idle = lengths.filter(
          (_, voq) => !inputs.has(Math.floor(voq / ports)) && !outputs.has(voq % ports),
        );
        return Math.max(0, ...idle);
      };
      new LongestQueueFirst(ports).complete(queues, schedule, turn % ports, (voq) => {
        expect(lengths[voq]).toBe(Math.max(1, longestIdle()));
        joined.push(voq);
      });
      expect(longestIdle()).toBe(0);
      expect(isMatching(joined, ports)).toBe(true);
      expect(new Set(voqsOf(schedule))).toEqual(new Set(joined));
    }),
    { seed: 1 },
  );
});
