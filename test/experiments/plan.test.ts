import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan } from '../../src/commands/plan.js';

test.each([
  [8, { cb: 81, cd: 228, cs: 30 }, { b: 10_780, d: 10_728, s: 10_253 }, 71_200],
  [16, { cb: 41, cd: 162, cs: 30 }, { b: 29_102, d: 28_747, s: 28_839 }, 420_400],
  [32, { cb: 31, cd: 141, cs: 30 }, { b: 110_017, d: 88_459, s: 109_962 }, 2_699_000],
])("the proof's constants on %i ports", (ports, constants, phases, measuredQueue) => {
  const result = plan({ ports, constants: 'proof' });
  expect(result).toMatchObject({
    constants,
    phases,
    queueBound: 2 * ports * phases.d + 2,
    conditionsHold: true,
  });
  expect(result.expectedQueue / measuredQueue).toBeCloseTo(1, 2);
  expect(plan({ ports, phases }).conditionsHold).toBe(true);
});

test('both named choices give three phases that fill a period, at any size and load', () => {
  const load = fc.integer({ min: 1, max: 999 }).map((thousandths) => thousandths / 1000);
  const choice = fc.constantFrom('proof', 'practical');
  const ports = fc.oneof(fc.integer({ min: 2, max: 12 }), fc.integer({ min: 2, max: 1024 }));
  fc.assert(
    fc.property(ports, load, choice, (ports, load, constants) => {
      const {
        phases,
        phaseSlots: { roundRobin, normalClearing, backlogClearing },
      } = plan({ ports, load, constants });
      expect(Math.min(roundRobin, normalClearing, backlogClearing)).toBeGreaterThanOrEqual(1);
      expect(roundRobin + normalClearing + backlogClearing).toBe(phases.b);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('the theorem does not cover small constants, two ports or a light load', () => {
  const unmet = (options) =>
    plan(options).conditions.flatMap(({ condition, holds }) => (holds ? [] : [condition]));
  expect(unmet({})).toEqual(['c_s ≥ 30', 'c_d > c_b', 'c_d² ≥ 640 c_b']);
  expect(unmet({ constants: 'proof', ports: 2, load: 0.9 })).toEqual(['n ≥ 3']);
  expect(unmet({ constants: 'proof', load: 0.5 })).toEqual(['load = 1 - 1/f with f ≥ n']);
});

test("the paper's least constants are refused up to 20 ports, with some that work", () => {
  expect(() => plan({ ports: 20, constants: '31,141,30' })).toThrow(
    /no round-robin phase.* \(proof\) or 4,2,2.25/,
  );
  expect(plan({ ports: 21, constants: '31,141,30' }).conditionsHold).toBe(true);
});

test('lengths that leave a phase empty are refused, with some that work', () => {
  const length = fc.integer({ min: 1, max: 12 });
  fc.assert(
    fc.property(length, length, length, (b, d, s) => {
      let offered = '';
      try {
        plan({ phases: { b, d, s } });
      } catch (error) {
        offered = /; (\S+) would work$/.exec(error.message)[1];
        plan({ phases: offered });
      }
      expect(offered === '').toBe(d < b && s < b && d + s > b);
    }),
    { seed: 2, numRuns: 300 },
  );
});
