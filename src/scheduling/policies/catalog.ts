import { AdaptiveMaxWeight } from './adaptive-maxweight.js';
import { Batching } from './batch.js';
import { Birkhoff } from './birkhoff.js';
import { Eclipse } from './eclipse.js';
import type { PolicyEntry } from './entry.js';
import { Ilqf } from './ilqf.js';
import { Islip } from './islip.js';
import { Lpf } from './lpf.js';
import { MaxSize } from './max-size.js';
import { MaxWeight, MaxWeightAlpha } from './maxweight.js';
import { Ocf } from './ocf.js';
import { OutputQueued } from './output-queued.js';
import { resolvePhases } from './phase-options.js';
import { Pim } from './pim.js';
import { QpsSerena } from './qps-serena.js';
import { RoundRobin, rotorHold } from './round-robin.js';
import { Serena } from './serena.js';
import { iterationsFor, MAX_SPAN, SETTING_NAMES, type SettingName } from './settings.js';
import { periodSlots } from './slow-switch.js';
import { Solstice } from './solstice.js';
import { Stz } from './stz.js';
import { MAX_TABLE_WORDS } from './table-sizes.js';
import { Wavefront } from './wavefront.js';

/** Help, checks, sweeps and warnings all follow from this table. */
export const POLICIES: readonly PolicyEntry[] = [
  {
    name: 'stz',
    settings: ['constants', 'phases', 'fill'],
    needs: { evenTraffic: ({ fill }) => !fill },
    snapshots: true,
    create: ({ ports, load }, settings) =>
      new Stz(ports, resolvePhases(ports, load, settings).phases, settings.fill),
  },
  {
    name: 'batch',
    settings: ['constants', 'phases'],
    snapshots: true,
    create: ({ ports, load }, settings) => new Batching(ports, resolvePhases(ports, load, settings).phases.b),
  },
  {
    name: 'birkhoff',
    settings: [],
    numbers: { table: { least: 1, most: MAX_TABLE_WORDS, whole: true } },
    needs: { tables: true },
    tables: true,
    snapshots: true,
    create: ({ ports }, _, { table }) => new Birkhoff(ports, table),
  },
  {
    name: 'maxweight',
    settings: [],
    numbers: { alpha: { least: 0, most: 10 } },
    create: ({ ports }, _, { alpha = 1 }) =>
      alpha === 1 ? new MaxWeight() : new MaxWeightAlpha(ports, alpha),
  },
  { name: 'lpf', settings: [], create: ({ ports }) => new Lpf(ports) },
  { name: 'ocf', settings: [], create: ({ ports }) => new Ocf(ports) },
  { name: 'max-size', settings: [], create: ({ ports, random }) => new MaxSize(ports, random) },
  {
    name: 'islip',
    settings: ['iterations'],
    create: ({ ports }, settings) => new Islip(ports, iterationsFor(ports, settings)),
  },
  {
    name: 'pim',
    settings: ['iterations'],
    create: ({ ports, random }, settings) => new Pim(ports, iterationsFor(ports, settings), random),
  },
  {
    name: 'ilqf',
    settings: ['iterations'],
    create: ({ ports, random }, settings) => new Ilqf(ports, iterationsFor(ports, settings), random),
  },
  { name: 'wavefront', settings: [], create: ({ ports }) => new Wavefront(ports) },
  { name: 'serena', settings: [], create: ({ ports }) => new Serena(ports) },
  { name: 'qps-serena', settings: [], create: ({ ports, random }) => new QpsSerena(ports, random) },
  {
    name: 'solstice',
    settings: [],
    snapshots: true,
    adaptsToReconfig: true,
    create: ({ ports, load, reconfig }) => new Solstice(ports, periodSlots(ports, load, reconfig)),
  },
  {
    name: 'eclipse',
    settings: [],
    snapshots: true,
    adaptsToReconfig: true,
    create: ({ ports, load, reconfig }) => new Eclipse(ports, periodSlots(ports, load, reconfig)),
  },
  {
    name: 'adaptive-maxweight',
    settings: [],
    numbers: { gamma: { least: 0.001, most: 1 }, eta: { least: 0, most: 1 } },
    adaptsToReconfig: true,
    create: ({ ports }, _, { gamma, eta }) => new AdaptiveMaxWeight(ports, gamma, eta),
  },
  {
    name: 'round-robin',
    settings: [],
    numbers: { hold: { least: 1, most: MAX_SPAN, whole: true } },
    snapshots: true,
    tables: true,
    create: ({ load, reconfig }, _, { hold = rotorHold(load, reconfig) }) => new RoundRobin(hold, reconfig),
  },
  {
    name: 'output-queued',
    settings: [],
    needs: { moreThanCrossbar: true },
    create: ({ ports }) => new OutputQueued(ports),
  },
];

export const POLICY_NAMES = policiesThat(() => true);
export const SNAPSHOT_POLICY_NAMES = policiesThat(({ snapshots }) => snapshots);

export function findPolicy(name: string): PolicyEntry | undefined {
  return POLICIES.find((entry) => entry.name === name);
}

export function policiesThat(qualifies: (entry: PolicyEntry) => boolean | undefined): string[] {
  return POLICIES.filter(qualifies).map(({ name }) => name);
}

export function policiesTaking(setting: SettingName): string[] {
  return policiesThat((entry) => settingsTaken(entry).includes(setting));
}

/** The flags that apply to a row, or without one to a user's policy, in the order in which labels spell them. */
export function settingsTaken(entry: PolicyEntry | undefined, bounded = false): SettingName[] {
  if (entry?.needs?.moreThanCrossbar) return [...entry.settings];
  const taken: SettingName[] = [...(entry?.settings ?? ['period']), 'bounded'];
  if (entry?.snapshots) taken.push('period');
  if (bounded) taken.push('constants', 'phases');
  return SETTING_NAMES.filter((name) => taken.includes(name));
}
