import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/support/package.js';

/** From the top down, as the architecture page lists them. */
const LAYERS = [
  ...readFileSync(packagePath('docs/architecture.md'), 'utf8').matchAll(/^\| (`src\/.*?) \|/gm),
].map(([, folders]) => folders.match(/(?<=src\/)\w+/g));

function imports(root) {
  const files = readdirSync(packagePath(root), { recursive: true }).filter((file) => file.endsWith('.ts'));
  return files.flatMap((file) => {
    const specifiers = readFileSync(join(packagePath(root), file), 'utf8').matchAll(
      /(?:from |import\()'(\..*?)'/g,
    );
    return [...specifiers].map(([, specifier]) => [join(root, file), join(root, dirname(file), specifier)]);
  });
}

/** The library's entry is above every layer, and hdl-model/ below. */
function depth(path) {
  const [root, folder] = path.split(sep);
  if (folder === 'index.ts') return 0;
  if (root !== 'src') return LAYERS.length;
  const found = LAYERS.findIndex((layer) => layer.includes(folder));
  if (found < 0) throw new Error(`docs/architecture.md does not list src/${folder}`);
  return found;
}

test('imports in src/ point down', () => {
  expect(imports('src').filter(([from, to]) => depth(to) < depth(from))).toEqual([]);
});

test('hdl-model/ imports nothing from outside itself', () => {
  expect(imports('hdl-model').filter(([, to]) => !to.startsWith('hdl-model'))).toEqual([]);
});

/** Each circle that a walk of the imports meets, as the files along it. Type imports count. */
function circles(edges) {
  const found = [];
  const seen = new Set();
  const walk = (file, trail) => {
    if (trail.includes(file)) found.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const [from, to] of edges) if (from === file) walk(to.replace(/\.js$/, '.ts'), [...trail, file]);
  };
  for (const [from] of edges) walk(from, []);
  return found;
}

test.each(['src', 'hdl-model'])('imports in %s/ form no circle', (root) => {
  expect(circles(imports(root))).toEqual([]);
});
