import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stz } from '../../src/scheduling/policies/stz.js';
import { DeviceFill } from '../../src/switch/device-fill.js';
import { expectRunEqualsSimulation } from '../support/runs.js';
import { anyScript, isMatching, queuesOf, range, runEngine, scripted, voqsOf } from '../support/switch.js';

const anyPorts = fc.integer({ min: 2, max: 5 });
const anyRun = anyPorts.chain((ports) =>
  fc.record({
    ports: fc.constant(ports),
    script: anyScript(ports, 120, 40),
    lengths: fc.constantFrom({ b: 12, d: 5, s: 10 }, { b: 40, d: 25, s: 32 }),
    lag: fc.constantFrom(0, 0, 3),
  }),
);

function runStz({ ports, script, lengths, lag }, setup) {
  return runEngine({ ports, lag, scheduler: new Stz(ports, lengths), traffic: scripted(script), ...setup })
    .records;
}

/** The VOQs after each slot. */
function lengthsOf(records, ports) {
  const lengths = Array(ports * ports).fill(0);
  return records.map(({ departures, admitted }) => {
    for (const voq of departures) expect(lengths[voq]--).toBeGreaterThan(0);
    for (const voq of admitted) lengths[voq]++;
    return [...lengths];
  });
}

test('no VOQ is ever longer than under plain stz, and each slot is a matching', () => {
  let shorter = 0;
  fc.assert(
    fc.property(anyRun, fc.constantFrom(undefined, 4), (run, capacity) => {
      const records = runStz(run, { slots: 300, deviceFill: true, capacity });
      const [filled, plain] = [records, runStz(run, { slots: 300 })].map((each) =>
        lengthsOf(each, run.ports).flat(),
      );
      expect(filled.every((length, k) => length <= Math.min(plain[k], capacity ?? Infinity))).toBe(true);
      expect(records.every(({ departures }) => isMatching(departures, run.ports))).toBe(true);
      if (filled.some((length, k) => length < plain[k])) shorter++;
    }),
    { seed: 11, numRuns: 60 },
  );
  expect(shorter).toBeGreaterThan(50);
});

test('skipping idle slots changes nothing that is filled', () => {
  fc.assert(
    fc.property(anyRun, (run) => {
      const busy = (skip) =>
        runStz(run, { deviceFill: true, skip }).filter(({ departures }) => departures.length > 0);
      expect(busy(true)).toEqual(busy(false));
    }),
    { seed: 12, numRuns: 40 },
  );
});

test.for([3, 32, 33, 70])('on %i ports each idle output takes its next idle input, round robin', (ports) => {
  const fill = new DeviceFill(ports);
  const pointers = Array(ports).fill(0);
  const from = (first) => range(ports).map((k) => (first + k) % ports);
  let start = 0;
  for (const seed of range(40)) {
    const lengths = fc.sample(fc.nat(ports), { seed, numRuns: ports * ports }).map((draw) => +(draw === 1));
    const word = from(seed).map((input) => (input % 3 ? input : -1));
    const kept = word.map((input, output) => (lengths[input * ports + output] ? input : -1));
    const expected = [...kept];
    for (const output of from(start).filter((output) => kept[output] < 0)) {
      const input = from(pointers[output]).find(
        (each) => lengths[each * ports + output] && !expected.includes(each),
      );
      if (input !== undefined) [expected[output], pointers[output]] = [input, input + 1];
    }
    if (voqsOf(expected).length > voqsOf(kept).length) start++;
    const schedule = Int32Array.from(word);
    fill.complete(queuesOf(lengths), schedule);
    expect([...schedule]).toEqual(expected);
  }
});

test.for([
  { source: 'host' },
  { source: 'onboard', slots: 20_000, slotRate: 20_000 },
  { source: 'ports', lag: 9 },
  { policy: 'round-robin', traffic: 'diagonal' },
])('a run with %j equals its simulation', async ({ slotRate, ...job }) => {
  await expectRunEqualsSimulation(
    { ports: 5, slots: 1500, deviceFill: true, ...job },
    { baud: 3e6, slotRate },
  );
});
