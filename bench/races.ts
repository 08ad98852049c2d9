import { packagePath } from '../src/support/package.js';
import { hasRelease, releasePath } from '../test/support/release.js';
import { measure, xbarctl } from './measure.js';

export interface Contender {
  name: string;
  /** Runs once, and returns the work done in a second of CPU time. Absent if it cannot run here. */
  rate?(): number;
}

/** Two contenders on the same work. To add a row to the table, add one to `RACES`. */
export interface Race {
  name: string;
  unit: string;
  ours: Contender;
  against: Contender;
  /** How many times as fast ours should be. */
  target: number;
}

function simulation(ports: number, policy: string, slots: number): string {
  return `simulate --ports ${ports} --policy ${policy} --traffic uniform --load 0.9 --slots ${slots} --json`;
}

function simulator(ports: number, policy: string, slots: number): Contender {
  return { name: policy, rate: () => slots / measure(xbarctl(simulation(ports, policy, slots))).cpuSeconds };
}

/** The C simulator for each policy. XBARCTL_<POLICY>_PEER holds its shell command, with {ports} and {slots} to fill in. */
const PEERS = {
  iSLIP: { peer: 'switch-simulator', target: 5 },
  MaxWeight: { peer: 'SIM', target: 3 },
  iLQF: { peer: 'SIM', target: 3 },
  OCF: { peer: 'SIM', target: 3 },
  SERENA: { peer: 'switch-simulator', target: 3 },
};

/** The peer runs a tenth of the slots, so that both sides take seconds. */
function againstPeer(policy: keyof typeof PEERS, ports: number, slots: number): Race {
  const { peer, target } = PEERS[policy];
  const variable = `XBARCTL_${policy.toUpperCase()}_PEER`;
  const command = process.env[variable]
    ?.replaceAll('{ports}', `${ports}`)
    .replaceAll('{slots}', `${slots / 10}`);
  return {
    name: `${policy}, ${ports} ports`,
    unit: 'slots',
    ours: simulator(ports, policy.toLowerCase(), slots),
    against: command
      ? { name: peer, rate: () => slots / 10 / measure(command).cpuSeconds }
      : { name: `${peer} (set ${variable})` },
    target,
  };
}

function againstRelease(policy: string, ports: number, slots: number): Race {
  const args = simulation(ports, policy.toLowerCase(), slots);
  const rate = (): number =>
    slots / measure(`"${process.execPath}" "${releasePath('dist/src/cli/main.js')}" ${args}`).cpuSeconds;
  return {
    name: `${policy} since the release, ${ports} ports`,
    unit: 'slots',
    ours: simulator(ports, policy.toLowerCase(), slots),
    against: hasRelease() ? { name: 'the release', rate } : { name: 'the release (git fetch --unshallow)' },
    target: 1,
  };
}

/** The time is that of xbarctl and the Verilog's simulator together. */
function verilogRace(slots: number): Race {
  const example = `"${packagePath('examples/islip.v')}"`;
  const rate = (): number => {
    // So that compiling the Verilog is not timed.
    measure(xbarctl(simulation(8, example, 1)));
    return slots / measure(xbarctl(simulation(8, example, slots))).cpuSeconds;
  };
  return {
    name: 'a Verilog scheduler, 8 ports',
    unit: 'slots',
    ours: { name: 'examples/islip.v', rate },
    against: { name: 'the least that will do', rate: () => 30_000 },
    target: 1,
  };
}

export const RACES: Race[] = [
  againstPeer('iSLIP', 32, 4_000_000),
  againstPeer('iSLIP', 64, 1_600_000),
  againstPeer('MaxWeight', 32, 1_200_000),
  againstPeer('MaxWeight', 64, 500_000),
  againstPeer('iLQF', 32, 1_600_000),
  againstPeer('OCF', 32, 800_000),
  againstPeer('SERENA', 32, 4_000_000),
  againstRelease('iSLIP', 32, 4_000_000),
  againstRelease('MaxWeight', 32, 1_200_000),
  verilogRace(300_000),
  {
    name: 'stz, proof constants, 32 ports',
    unit: 'slots',
    ours: simulator(32, 'stz --constants proof', 6_000_000),
    against: simulator(32, 'islip', 6_000_000),
    target: 2,
  },
];
