import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { missing } from './tools.js';

/** For `skipIf`, as `missing` is. */
export function lacksNamespaces() {
  if (missing('ip', 'iproute2') || missing('ping', 'iputils-ping') || missing('socat')) return true;
  if (existsSync('/dev/net/tun') && spawnSync('unshare', ['--net', '--mount', 'true']).status === 0)
    return false;
  const message = 'network namespaces and TAP devices need root on Linux';
  if (process.env.CI) throw new Error(message);
  console.warn(`Skipping: ${message}`);
  return true;
}
