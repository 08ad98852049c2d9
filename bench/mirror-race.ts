import { RunError } from '../src/support/errors.js';
import { packagePath } from '../src/support/package.js';
import { hasRelease, releasePath } from '../test/support/release.js';
import { measure } from './measure.js';
import type { Race } from './races.js';

const outcomes = new Set<string>();

function mirrorRate(release = ''): number {
  const script = packagePath('dist/bench/mirror.js');
  const { rate, ...outcome } = JSON.parse(measure(`"${process.execPath}" "${script}" "${release}"`).stdout);
  outcomes.add(JSON.stringify(outcome));
  if (outcomes.size > 1) throw new RunError(`the mirrors differ: ${[...outcomes].join(' and ')}`);
  return rate;
}

export const MIRROR_RACE: Race = {
  name: 'mirror of the onboard generator, 16 ports',
  unit: 'slots',
  ours: { name: 'xbarctl', rate: () => mirrorRate() },
  against: hasRelease()
    ? { name: 'the release', rate: () => mirrorRate(releasePath('')) }
    : { name: 'the release (git fetch --unshallow)' },
  target: 1,
};
