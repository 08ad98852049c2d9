import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../src/support/package.js';
import { CellList } from '../../../src/switch/cells.js';
import { describeTrace, openTraceTraffic } from '../../../src/traffic/traces/index.js';
import { scratch } from '../../support/cli.js';

export const fixture = (name) => packagePath(`fixtures/${name}`);
export const fixtureText = (name) => readFileSync(fixture(name), 'utf8');

/** Saves a trace under a name that gives no hint of its format. */
export function saved(content, name = 'trace') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** What `trace info` finds in a file, with the warnings. */
export async function infoOfFile(trace, options = {}) {
  const warnings = [];
  const info = await describeTrace({ trace, ...options }, { warn: (message) => warnings.push(message) });
  return { ...info, warnings };
}

export const infoOf = (content, options) => infoOfFile(saved(content), options);

/** Plays a file for `slots` or to its end, and lists its cells as [slot, input, output]. */
export async function playFile(trace, options = {}) {
  const warnings = [];
  const opened = await openTraceTraffic({ trace, ...options }, { warn: (message) => warnings.push(message) });
  const { traffic, ports } = opened;
  const cells = [];
  const list = new CellList();
  for (
    let slot = traffic.nextSlot(0);
    slot < (options.slots ?? Infinity);
    slot = traffic.nextSlot(slot + 1)
  ) {
    list.clear();
    traffic.arrivals(slot, list);
    for (const voq of list.voqs.subarray(0, list.count)) {
      cells.push([slot, Math.floor(voq / ports), voq % ports]);
    }
  }
  opened.close();
  return { ...opened, cells, warnings };
}

export const play = (content, options) => playFile(saved(content), options);

/** The line rate at which a slot of 64-byte cells lasts a second. */
export const ONE_SLOT_A_SECOND = 512;

/** How often each key occurs. */
export function tally(items, keyOf) {
  const counts = {};
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}
