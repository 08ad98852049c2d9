import { describe, expect, test } from 'vitest';
import { Hosts, hashedPort } from '../../src/traffic/traces/hosts/hosts.js';
import { infoOf, ONE_SLOT_A_SECOND, play, saved, tally } from './support/traces.js';

const sentBy = (hosts) =>
  ['time,src,dst,bytes', ...hosts.map((host, time) => `${time},${host},${host},64`)].join('\n');
const portsOf = async (hosts, options) =>
  (await play(sentBy(hosts), { lineRate: ONE_SLOT_A_SECOND, ...options })).cells.map(([, input]) => input);
const upTo = (count) => [...Array(count).keys()];

describe('the hash', () => {
  test('never changes, since results depend on it', async () => {
    const hosts = ['10.0.0.1', '2001:db8::1', '02:00:00:00:00:01', 'web-1', '5000'];
    expect(await portsOf(hosts, { ports: 1000 })).toEqual([465, 238, 856, 665, 863]);
  });

  test('sees one host in each of its spellings', async () => {
    const info = await infoOf(
      sentBy(['2001:DB8::1', '2001:db8:0:0:0:0:0:1', '0A-00-00-00-00-01', '0a:00:00:00:00:01', 'Web', 'WEB']),
    );
    expect(info.hosts).toBe(3);
  });

  test('spreads neighbouring addresses evenly', () => {
    const hosts = new Hosts();
    const ports = upTo(65_536).map((n) =>
      hashedPort(hosts.address(Uint8Array.of(10, 0, n >> 8, n), 0, 4), 8),
    );
    const chiSquare = Object.values(tally(ports, String)).reduce(
      (sum, count) => sum + (count - 8192) ** 2 / 8192,
      0,
    );
    expect(chiSquare).toBeLessThan(24.3); // 99.9% at 7 degrees of freedom
  });
});

test('hosts are counted exactly up to a million, and closely beyond', () => {
  const hosts = new Hosts();
  const address = new Uint32Array(1);
  const bytes = new Uint8Array(address.buffer);
  const meet = (count) => {
    for (address[0] = 0; address[0] < count; address[0]++) hosts.address(bytes, 0, 4);
    return hosts.distinct;
  };
  expect(meet(1e6)).toMatchObject({ count: 1e6, exact: true });
  expect(meet(2.5e6).exact).toBe(false);
  expect(hosts.distinct.count / 2.5e6).toBeCloseTo(1, 2);
});

describe('numbered hosts', () => {
  test('keep their numbers when they fit', async () => {
    expect(await portsOf([7, 0, 3])).toEqual([7, 0, 3]);
  });

  test('set the port count when they fill it', async () => {
    expect(await infoOf(sentBy(upTo(20)))).toMatchObject({ ports: 20, hostMapping: 'number' });
  });

  test('are hashed when they do not fit, with the count that would', async () => {
    const info = await infoOf(sentBy(upTo(20)), { ports: 4 });
    expect(info).toMatchObject({
      ports: 4,
      hostMapping: 'hash',
      warnings: [expect.stringContaining('--ports 20')],
    });
  });
});

describe('a host map', () => {
  test('takes the longest prefix, in any order', async () => {
    const hostMap = saved(
      '10.0.0.0/8 1\n10.1.2.3 4\n10.1.0.0/17 2 # a pod\n2001:db8::/32 3\nWeb 5\n900 6\n* 7\n',
    );
    const hosts = [
      '10.9.9.9',
      '10.1.127.1',
      '10.1.128.1',
      '10.1.2.3',
      '2001:db8:1::1',
      'web',
      '900',
      '11.0.0.1',
      'db',
    ];
    expect(await portsOf(hosts, { hostMap })).toEqual([1, 2, 1, 4, 3, 5, 6, 7, 7]);
  });

  test('may have a title, and its columns the other way round', async () => {
    expect(await portsOf(['10.0.0.1'], { hostMap: saved('Lab hosts\nPort;Host\n11;10.0.0.0/24\n') })).toEqual(
      [11],
    );
  });

  test('that leaves a host out has its packets counted', async () => {
    const info = await infoOf(sentBy(['10.0.0.1', '::1']), { hostMap: saved('0.0.0.0/0,2') });
    expect(info).toMatchObject({ cells: 1, hosts: 2, skippedByReason: { unmappedHost: 1 } });
  });

  test.each([
    ['10.0.0.0/33,1', /line 1: "10.0.0.0\/33" is not a valid address or CIDR prefix/],
    ['10.0.0.256,1', /line 1: "10.0.0.256" is not a valid/],
    ['10.0.0.0/8,one\n11.0.0.0/8,2', /line 1: port "one" is not a number/],
    ['10.0.0.0/8,1\n10.9.0.0/8,2', /line 2: "10.9.0.0\/8" already has port 1/],
    ['host,port\na,4', /line 2: port 4 is not one of the 4 ports/],
    ['host,port\n', /has no rows/],
  ])('%j is refused', async (text, message) => {
    await expect(infoOf(sentBy([1]), { hostMap: saved(text), ports: 4 })).rejects.toThrow(message);
  });
});

describe('--assign balanced', () => {
  test('evens out the bytes of ports, where the hash does not', async () => {
    const sizes = [900, 500, 400, 300, 300, 300];
    const rows = sizes.map((cells, host) => `0,host-${host},host-${host},${64 * cells}`);
    const sentOn = async (assign) => {
      const { cells } = await play(['start,src,dst,bytes', ...rows].join('\n'), { ports: 3, assign });
      return Object.values(tally(cells, ([, input]) => input));
    };
    expect(await sentOn('balanced')).toEqual([900, 800, 1000]);
    expect(Math.max(...(await sentOn('hash')))).toBeGreaterThan(1000);
  });

  test('folds a matrix onto fewer ports', async () => {
    const matrix = '5 0 0 0 0\n0 4 0 0 0\n0 0 3 0 0\n0 0 0 1 0\n0 0 0 0 1';
    expect(await infoOf(matrix, { ports: 2, load: 0.7, assign: 'balanced' })).toMatchObject({
      inputLoads: [expect.closeTo(0.7), expect.closeTo(0.7)],
      warnings: [],
    });
  });

  test('says that it has no effect on hosts that are port numbers', async () => {
    const { warnings } = await infoOf(sentBy([0, 1]), { assign: 'balanced' });
    expect(warnings).toEqual([expect.stringContaining('--assign has no effect')]);
  });
});
