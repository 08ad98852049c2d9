import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { watch } from '../support/cli.js';
import { lacksNamespaces } from '../support/namespaces.js';
import { missing } from '../support/tools.js';

// A busy machine may be slow to resume and may miss slots, so this runs in lockstep and leaves the times to the soak.
const SHORT = [
  '--minutes=0',
  '--longest=2',
  '--limit=60',
  '--flags=--policy birkhoff --device-fill --lag auto',
];

test.skipIf(lacksNamespaces() || missing('ser2net'))(
  'every ping crosses, whatever befalls the link, the bridge and the host, and the totals are exact',
  { timeout: 600_000 },
  async () => {
    const { child, done } = watch(
      spawn(process.execPath, [packagePath('dist/bench/soak-unattended.js'), ...SHORT]),
    );
    onTestFinished(() => child.kill());
    const { code, stdout, stderr } = await done;
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/resumed 4 times.*had [1-9]\d* gaps.*frames out: [1-9]/s);
  },
);
