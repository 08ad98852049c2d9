import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';

const ROOT = import.meta.dirname;

/** Tests get the built code, loaded by Node itself. Through Vitest's loader, the model's loops are far slower. */
const builtCode: Plugin = {
  name: 'built-code',
  enforce: 'pre',
  resolveId(source, importer = ROOT) {
    const path = relative(ROOT, join(importer, '..', source));
    return source.startsWith('.') && /^(src|hdl-model|bench)\b/.test(path) ? join(ROOT, 'dist', path) : null;
  },
};

// The timeout only catches hangs: no test measures speed.
export default defineConfig({
  plugins: [builtCode],
  test: {
    include: ['test/**/*.test.ts'],
    // The slot clock's test mocks its timers, which only Vitest's loader can do.
    server: { deps: { external: [/\/dist\/(src|hdl-model|bench)\//], inline: [/slot-clock\.js$/] } },
    // Some suites mostly wait for a pty or a timer, so even two cores have room for three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Files share a worker, and so its compiled code. A test must undo what it changes in the process.
    isolate: false,
    unstubEnvs: true,
    // No test needs certificates, and reading them doubles the time that Node takes to start.
    env: { NODE_EXTRA_CA_CERTS: '' },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
