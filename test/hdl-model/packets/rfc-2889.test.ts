import { describe, expect, test } from 'vitest';
import { FABRIC_TESTS } from '../../../bench/packet-fabric-traffic.js';
import { FILL_ALONE, runTrial } from '../../../bench/packet-fabric-trial.js';

// Long enough for the congested output's frames to fill any input's buffer several times over.
const MILLIS = 1;

const trial = (name) =>
  runTrial(
    FABRIC_TESTS.find((test) => test.name === name),
    { device: 'model', policy: FILL_ALONE, millis: MILLIS },
  );

describe("the model of SUME's switch, with outputs paced as MACs", () => {
  test.each(['congestion-64', 'congestion-imix', 'congestion-1518'])(
    'loses nothing at the uncongested port in %s',
    async (name) => {
      const { offered, lost } = await trial(name);
      expect(offered).toBeGreaterThan(400);
      expect(lost).toBe(0);
    },
  );
});
