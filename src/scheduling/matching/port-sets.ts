// A set of ports is a run of 32-bit words in an Int32Array: port p is bit p % 32 of word p / 32.

export const NO_PORT = -1;

export function wordsFor(ports: number): number {
  return (ports + 31) >> 5;
}

/** The set of every port. */
export function allPorts(ports: number): Int32Array {
  return new Int32Array(wordsFor(ports)).map((_, word) => -1 >>> Math.max(0, 32 * (word + 1) - ports));
}

/** For each output, the set of every input. */
export function allPairs(ports: number): Int32Array {
  const inputs = allPorts(ports);
  return new Int32Array(ports * inputs.length).map((_, word) => inputs[word % inputs.length]);
}

/** The position of the lowest bit that is set, or -1 in zero. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** `start` is where the set begins, in an array of several. */
export function hasPort(set: Int32Array, port: number, start = 0): boolean {
  return (set[start + (port >> 5)] & (1 << port)) !== 0;
}

export function addPort(set: Int32Array, port: number, start = 0): void {
  set[start + (port >> 5)] |= 1 << port;
}

export function removePort(set: Int32Array, port: number, start = 0): void {
  set[start + (port >> 5)] &= ~(1 << port);
}

/** For sets this short, a loop beats the call into `TypedArray.set`. */
export function copySet(from: Int32Array, to: Int32Array): void {
  for (let word = 0; word < from.length; word++) to[word] = from[word];
}

/** The first bit that is set at or after `from`, going round. Rotating the word needs no branch. */
export function nextBit(bits: number, from: number): number {
  return (from + lowestBit((bits >>> from) | (bits << (32 - from)))) & 31;
}

/** The first port at or after `from`, going round, that is both in `mask` and in the set at `start`. */
export function nextPort(sets: Int32Array, start: number, mask: Int32Array, from: number): number {
  const words = mask.length;
  let word = from >> 5;
  const own = sets[start + word] & mask[word];
  if (words === 2) return nextOfTwoWords(own, sets[start + (word ^ 1)] & mask[word ^ 1], from);
  let bits = own & (-1 << from);
  for (let left = words; bits === 0; left--) {
    if (left === 0) return NO_PORT;
    if (++word === words) word = 0;
    bits = sets[start + word] & mask[word];
  }
  return (word << 5) + lowestBit(bits);
}

/** With two words, which one holds the answer is a toss-up, so masks choose and not branches. */
function nextOfTwoWords(own: number, other: number, from: number): number {
  const ahead = own & (-1 << from);
  const noneAhead = (Math.clz32(ahead) << 26) >> 31;
  const noOther = (Math.clz32(other) << 26) >> 31;
  const bits = ahead | (noneAhead & (other | (noOther & own)));
  // An empty set gives -1 as its lowest bit, and so NO_PORT.
  return ((from ^ (noneAhead & ~noOther)) & 32) | lowestBit(bits);
}
