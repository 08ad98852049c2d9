import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { scratch } from './cli.js';

/** A result without its `options`, to compare with one that was asked for in other words. */
export function figuresOf({ options: _, ...figures }) {
  return figures;
}

/** Runs a job on a device and in the engine alone, which must agree in every cell and every figure. */
export async function expectRunEqualsSimulation(job, deviceOptions = {}) {
  const folder = scratch();
  const files = (name) => ({
    arrivals: join(folder, `${name}-in.csv`),
    departures: join(folder, `${name}-out.csv`),
  });
  const result = await run({ ...job, ...deviceOptions, ...files('run') });
  expect(result.failure).toBeUndefined();
  const simulated = await simulate({ ...job, ports: result.ports, ...files('simulate') });
  expect(result).toMatchObject(figuresOf(simulated));
  for (const log of ['arrivals', 'departures']) {
    expect(readFileSync(files('run')[log], 'utf8')).toBe(readFileSync(files('simulate')[log], 'utf8'));
  }
  expect(result.device).toMatchObject({ agreed: true, served: result.served });
  return result;
}
