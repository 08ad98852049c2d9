import { blank, findExpressions, findWidths } from './expressions.js';
import { isTop, mutated } from './tops.js';

export const SWITCH = 'XBARCTL_MUTANT';

const SWAPS = {
  ...{ '&&': '||', '||': '&&', '&': '|', '|': '&', '^': '|', '!': '', '~': '' },
  ...{ '==': '!=', '!=': '==', '<': '<=', '<=': '<', '>': '>=', '>=': '>' },
  ...{ '+': '-', '-': '+', '<<': '>>', '>>': '<<' },
};
const TOKEN = /\d+'[bdh]\w+|\w+\[?|&&|\|\||[=!<>]=|<<|>>|\S/g;
/** Strings, selections of bits and counts of a replication, which must stay as they are. */
const FIXED = /".*?"|(?<=\[)[^[\]]*(?:\[[^\]]*\][^[\]]*)*(?=\])|(?<=\{)\([^{}]*\) ?(?=\{)/g;

/** What a token might be by mistake: another operator, a number off by one, a stuck signal, or too few bits of one. */
function mistake(token, widths, { below }) {
  if (Object.hasOwn(SWAPS, token)) return SWAPS[token];
  const [, size, base, digits] = /^(\d+)'([bdh])(\w+)$/.exec(token) ?? [];
  if (size) return `${size}'d${(Number.parseInt(digits, { b: 2, d: 10, h: 16 }[base]) ^ 1) >>> 0}`;
  const width = widths.get(token);
  if (width === 1) return `1'b${below(2)}`;
  if (!width) return undefined;
  const kept = 1 + below(width - 1);
  return `{${width - kept}'d0, ${token}[${kept - 1}:0]}`;
}

function slipsInExpressions(source, random) {
  const widths = findWidths(source);
  return findExpressions(source).flatMap(({ start, end, code }) =>
    [...code.replace(FIXED, blank).matchAll(TOKEN)].flatMap(({ 0: right, index }) => {
      const wrong = mistake(right, widths, random);
      if (wrong === undefined) return [];
      return [{ start, end, code: code.slice(0, index) + wrong + code.slice(index + right.length) }];
    }),
  );
}

/** A connection of a port or a parameter: left open, swapped with the next, reordered, or all from its lowest bit. */
function slipsInConnections(source) {
  const connections = [...source.matchAll(/(?<=\.\w+\()(?:[^()]|\([^()]*\))+(?=\))/g)];
  return connections.flatMap(({ 0: right, index: start }, k) => {
    if (right.startsWith('unused')) return [];
    const end = start + right.length;
    const slips = [
      '',
      right.replace(/^\{(\w+), (\w+)/, '{$2, $1'),
      right.replace(/(\w+)\[(\w+)-1:0\]/, '{$2{$1[0]}}'),
    ]
      .filter((code) => code !== right)
      .map((code) => ({ start, end, code }));
    const next = connections[k + 1];
    const between = next ? source.slice(end, next.index) : '';
    if (!/^\),\s+\.\w+\($/.test(between) || next[0] === right) return slips;
    return [...slips, { start, end: next.index + next[0].length, code: next[0] + between + right }];
  });
}

function possibleMutants(file, source, random) {
  const slips = [...slipsInExpressions(source, random), ...(isTop(file) ? slipsInConnections(source) : [])];
  const before = source.split('\n');
  return slips.flatMap((slip) => {
    const after = mutated(source, slip).split('\n');
    const at = after.findIndex((text, k) => text !== before[k]);
    return at < 0 ? [] : [{ file, line: at + 1, was: before[at].trim(), now: after[at].trim(), ...slip }];
  });
}

/** Draws from each file in turn, so that no small module is left out. `sources` maps files to their text. */
export function drawMutants(sources, count, random) {
  const pools = [...sources].map(([file, source]) => possibleMutants(file, source, random));
  const drawn = [];
  for (
    let turn = random.below(pools.length);
    drawn.length < count && pools.some((pool) => pool.length > 0);
    turn++
  ) {
    const pool = pools[turn % pools.length];
    if (pool.length > 0)
      drawn.push({ ...pool.splice(random.below(pool.length), 1)[0], id: drawn.length + 1 });
  }
  return drawn;
}

/** A module with all of its mutants, of which an environment variable picks one. So one build serves them all. */
export function plant(source, mutants) {
  let planted = source;
  const places = new Map(mutants.map(({ start, end }) => [start, end]));
  for (const [start, end] of [...places].sort(([a], [b]) => b - a)) {
    const choices = mutants
      .filter((mutant) => mutant.start === start)
      .map(({ id, code }) => `mutant == ${id} ? (${code}) : `);
    planted = `${planted.slice(0, start)} ${choices.join('')}(${planted.slice(start, end)})${planted.slice(end)}`;
  }
  return planted.replace(/^\);/m, () => `); integer mutant = $c32("atoi(getenv(\\"${SWITCH}\\"))");`);
}
