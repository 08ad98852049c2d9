import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/support/package.js';
import { scratch } from '../../support/cli.js';
import { shortOrFull } from '../../support/length.js';
import { missing } from '../../support/tools.js';

// The short form plants only the second.
const BUGS = [
  ['valid waits for ready', 'frame_sender.v', 'valid_q && !rst', 'valid_q && !rst && ready_i'],
  ['valid stays high in a reset', 'frame_sender.v', 'valid_q && !rst', 'valid_q'],
  ['a stalled beat gives way to the next', 'packet_output.v', '.show_i(show)', ".show_i(1'b1)"],
  [
    'frames are interleaved',
    'frame_sender.v',
    '(valid_q && last_i)',
    '(valid_q && (last_i || (waiting_i & ~ring_q) != 0))',
  ],
  ['a full buffer blocks its input', 'packet_input.v', 'filled && queued', 'filled && queued && any_free'],
];

function prove(folder, ...parameters) {
  const { stdout, stderr } = spawnSync(join(folder, 'packets/formal/prove'), parameters, {
    encoding: 'utf8',
  });
  return stdout + stderr;
}

describe.skipIf(missing('yosys'))('the proofs of the handshakes', () => {
  test.each(['PORTS=2 WIDTH=8', ...shortOrFull([], ['PORTS=3 WIDTH=16'])])('hold for %s', (parameters) => {
    expect(prove(packagePath('hdl-model'), ...parameters.split(' '))).toBe(`proved ${parameters}\n`);
  });

  test.each(shortOrFull(BUGS.slice(1, 2), BUGS))('fail when %s', (_, file, right, wrong) => {
    const folder = scratch();
    for (const part of ['rtl', 'packets']) {
      cpSync(packagePath(`hdl-model/${part}`), join(folder, part), { recursive: true });
    }
    const path = join(folder, 'packets/rtl', file);
    const source = readFileSync(path, 'utf8');
    expect(source).toContain(right);
    writeFileSync(path, source.replace(right, wrong));
    expect(prove(folder, 'BUFFER_CELLS=2')).toContain('proof did fail');
  });
});
