import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/support/package.js';

const DOCS = readdirSync(packagePath('docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'fixtures/README.md', ...DOCS.map((name) => `docs/${name}`)].map(packagePath);

const proseOf = (path) => readFileSync(path, 'utf8').replace(/```.*?```/gs, '');

/** As GitHub makes them from the headings. */
const anchorsOf = (path) =>
  (proseOf(path).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link in the manual leads somewhere, and every page is linked', () => {
  const links = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !links.some(({ target }) => target === page))).toEqual([]);
});
