import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { scratch, xbarctlJson } from '../support/cli.js';

// The built one, since a sweep's threads load JavaScript.
const { plan, run, simulate, sweep, timing, writeReport } = await import(
  pathToFileURL(packagePath('dist/src/index.js')).href
);

test.each([simulate, run, plan])('an option that $name does not know gets a warning', async (experiment) => {
  const heard = [];
  const result = await experiment({ prots: 16, ports: 3 }, { warn: (message) => heard.push(message) });
  expect(heard).toEqual([`${experiment.name}() has no option "prots", so it was ignored`]);
  expect(result.warnings).toEqual(heard);
});

test('plan and sweep give what their commands give, and any result has a page', async () => {
  const folder = scratch();
  expect(plan({ ports: 16 })).toEqual(await xbarctlJson('plan', '--ports', 16));
  const swept = await sweep({
    ports: 4,
    load: [0.5, 0.8],
    policy: 'islip',
    slots: 2000,
    out: join(folder, 'a'),
  });
  const flags = '--ports 4 --load 0.5,0.8 --policy islip --slots 2000 --out'.split(' ');
  expect(swept).toEqual(await xbarctlJson('sweep', ...flags, join(folder, 'b')));
  await expect(sweep({ policy: () => ({}), out: folder })).rejects.toThrow('as a name or a file');

  const page = join(folder, 'page.html');
  await writeReport(page, swept);
  expect(readFileSync(page, 'utf8')).toContain('Delay against load');
  await writeReport(page, await timing({ ports: 2, policy: 'round-robin', source: 'onboard', slots: 500 }));
  expect(readFileSync(page, 'utf8')).toContain('Slots a second');
});
