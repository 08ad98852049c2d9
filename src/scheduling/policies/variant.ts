import { existsSync } from 'node:fs';
import { checkRange, checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { pick } from '../../support/pick.js';
import { findPolicy, settingsTaken } from './catalog.js';
import { type OwnSettings, type PolicySettings, SETTING_SYNTAX, type SettingName } from './settings.js';

/** The setting `period` was released under this name, and stored sweeps know their runs by it. */
const STORED_PERIOD = 'frame';

/** A policy with its settings. Its label is `stz:fill`, `islip:iterations=1` or `mine.ts:hold=50:bounded`. */
export interface Variant {
  /** A built-in policy's name, or a path. */
  policy: string;
  settings: PolicySettings;
  own: OwnSettings;
}

/** The file that a label names, unless its policy is built in. */
export function policyFileOf(label: string): string | undefined {
  const policy = policyOf(label);
  return findPolicy(policy) ? undefined : policy;
}

/** `bounded` is the flag, under which any policy takes the lengths of `stz`. */
export function parseVariant(label: string, bounded = false): Variant {
  const policy = policyOf(label);
  const parts = label.slice(policy.length).split(':').slice(1);
  const entry = findPolicy(policy);
  const taken = settingsTaken(entry, bounded || parts.includes('bounded'));
  const numbers = new Map(Object.entries(entry?.numbers ?? {}));
  const settings = new Map<string, OwnSettings[string]>();
  const own = new Map<string, OwnSettings[string]>();
  const refuse = (cause: string): never => {
    throw new InputError(`--policy ${label}: ${cause}`);
  };

  for (const part of parts) {
    const [, spelling, text] =
      /^([A-Za-z][\w-]*)(?:=(.+))?$/.exec(part) ?? refuse(`"${part}" is not KEY=VALUE`);
    const key = spelling === STORED_PERIOD ? 'period' : spelling;
    // After a user's file, `period=` has always been the module's own.
    const isFlag = taken.includes(key as SettingName) && (entry || spelling !== 'period');
    if ((isFlag ? settings : own).has(key)) refuse(`${key} is given twice`);
    const value = parseValue(text);
    const range = numbers.get(key);
    if (isFlag) {
      if (!fitsSyntax(key as SettingName, value)) refuse(`write ${SETTING_SYNTAX[key as SettingName]}`);
      settings.set(key, value);
    } else if (range && typeof value === 'number') {
      const check = range.whole ? checkWhole : checkRange;
      own.set(key, check(`--policy ${label}: ${key}`, value, range.least, range.most));
    } else if (entry) {
      const known = [
        ...entry.settings.map((name) => SETTING_SYNTAX[name]),
        ...[...numbers.keys()].map((name) => `${name}=NUMBER`),
      ];
      refuse(`${policy} takes ${known.join(' or ') || 'no settings'}, not "${part}"`);
    } else {
      own.set(key, value);
    }
  }
  return { policy, settings: Object.fromEntries(settings), own: Object.fromEntries(own) };
}

/** The variant's settings, with those of `flags` that its policy takes and it leaves open. */
export function withFlags({ policy, settings }: Variant, flags: PolicySettings): PolicySettings {
  const sized = settings.constants !== undefined || settings.phases !== undefined;
  const merged = { ...flags, ...(sized && { constants: undefined, phases: undefined }), ...settings };
  return pick(merged, settingsTaken(findPolicy(policy), merged.bounded));
}

/** The one spelling of each label, with the flags worked in. Stored sweeps know their runs by it. */
export function canonicalLabels(labels: string[], flags: PolicySettings): string[] {
  const variants = labels.map((label) => parseVariant(label, flags.bounded));
  const taken: string[] = variants.flatMap(({ policy, settings }) =>
    settingsTaken(findPolicy(policy), flags.bounded || settings.bounded),
  );
  for (const [name, value] of Object.entries(flags)) {
    if (value === undefined || value === false || taken.includes(name)) continue;
    throw new InputError(`--${name} applies to none of ${labels.join(', ')}`);
  }
  const spell = (variant: Variant): string => {
    const given = Object.entries(withFlags(variant, flags)).filter(([, value]) => value !== false);
    const stored = given.map(([key, value]) => [key === 'period' ? STORED_PERIOD : key, value]);
    return variant.policy + spellSettings(variant.own, true) + spellSettings(Object.fromEntries(stored));
  };
  return [...new Set(variants.map(spell))];
}

/** Settings as they follow a name, such as ":hold=50:bounded". */
export function spellSettings(settings: object, sorted = false): string {
  const parts = Object.entries(settings).map(([key, value]) => {
    // A program may give constants or phases as an object.
    const { cb, cd, cs, b = cb, d = cd, s = cs } = value;
    return value === true ? `:${key}` : `:${key}=${typeof value === 'object' ? [b, d, s] : value}`;
  });
  return (sorted ? parts.sort() : parts).join('');
}

/** A path may have colons of its own, so a file's settings begin after its extension. */
function policyOf(label: string): string {
  const parts = label.split(':');
  const files = parts
    .map((_, last) => parts.slice(0, last + 1).join(':'))
    .filter((path) => /\.([cm]?[jt]s|s?v)$/.test(path));
  const found = files.findLast((path) => existsSync(path));
  if (found) return found;
  if (findPolicy(parts[0])) return parts[0];
  return files[0] ?? label;
}

function parseValue(text = 'true'): OwnSettings[string] {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
}

function fitsSyntax(name: SettingName, value: OwnSettings[string]): boolean {
  if (name === 'fill' || name === 'bounded') return value === true;
  return typeof value === (name === 'constants' || name === 'phases' ? 'string' : 'number');
}
