import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { run } from '../../src/commands/device/run.js';
import { simulate } from '../../src/commands/simulate.js';
import { scratch } from './cli.js';

/** Runs a job on a device and in the engine alone, which must agree in every cell and every figure. */
export async function expectRunEqualsSimulation(job, deviceOptions = {}) {
  const folder = scratch();
  const files = (name) => ({
    arrivals: join(folder, `${name}-in.csv`),
    departures: join(folder, `${name}-out.csv`),
  });
  const result = await run({ ...job, ...deviceOptions, ...files('run') });
  expect(result.failure).toBeUndefined();
  expect(result).toMatchObject(await simulate({ ...job, ports: result.ports, ...files('simulate') }));
  for (const log of ['arrivals', 'departures']) {
    expect(readFileSync(files('run')[log], 'utf8')).toBe(readFileSync(files('simulate')[log], 'utf8'));
  }
  expect(result.device).toMatchObject({ agreed: true, served: result.served });
  return result;
}
