import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The timeout only catches hangs: no test measures speed.
export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Some suites mostly wait for a pty or a timer, so even two cores have room for three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
