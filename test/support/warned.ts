import { expect } from 'vitest';

/** Matches a list of warnings of which one has the pattern. */
export const warned = (pattern) => expect.arrayContaining([expect.stringMatching(pattern)]);
