import { EVERY_OTHER_PORT, type HostKey, hashedPort } from './hosts.js';

/** Hosts past this many are hashed: so many spread evenly by themselves. */
const MOST_BALANCED = 1 << 16;
const MOST_WEIGHED = 1 << 20;

export type PortOf = (host: HostKey) => number;

interface Load {
  sent: number;
  received: number;
}

/** What each host sends and receives. */
export class HostLoads {
  private readonly hosts = new Map<HostKey, Load>();

  /** False if there is one sender and one receiver, whom no choice of ports can give a second VOQ. */
  get hasSeveralPairs(): boolean {
    const loads = [...this.hosts.values()];
    return (
      loads.filter(({ sent }) => sent > 0).length + loads.filter(({ received }) => received > 0).length > 2
    );
  }

  add(source: HostKey, destination: HostKey, amount: number): void {
    this.loadOf(source).sent += amount;
    if (destination !== EVERY_OTHER_PORT) this.loadOf(destination).received += amount;
  }

  /** Takes the hosts from the heaviest down, and gives each the port that it leaves least busy. */
  balanced(ports: number): PortOf {
    const heaviestFirst = [...this.hosts].sort(([, a], [, b]) => peakOf(b) - peakOf(a));
    const loads = portLoads(heaviestFirst.splice(MOST_BALANCED), ports, (host) => hashedPort(host, ports));
    const chosen = new Map<HostKey, number>();
    for (const [host, load] of heaviestFirst) {
      const port = leastBusy(loads, load);
      loads[port].sent += load.sent;
      loads[port].received += load.received;
      chosen.set(host, port);
    }
    return (host) => chosen.get(host) ?? hashedPort(host, ports);
  }

  busiestPort(ports: number, portOf: PortOf): number {
    return Math.max(...portLoads(this.hosts, ports, portOf).map(peakOf));
  }

  private loadOf(host: HostKey): Load {
    const load = this.hosts.get(host) ?? { sent: 0, received: 0 };
    if (this.hosts.size < MOST_WEIGHED) this.hosts.set(host, load);
    return load;
  }
}

function peakOf({ sent, received }: Load): number {
  return Math.max(sent, received);
}

function portLoads(hosts: Iterable<[HostKey, Load]>, ports: number, portOf: PortOf): Load[] {
  const loads = Array.from({ length: ports }, () => ({ sent: 0, received: 0 }));
  for (const [host, { sent, received }] of hosts) {
    loads[portOf(host)].sent += sent;
    loads[portOf(host)].received += received;
  }
  return loads;
}

/** A tie goes to the port with less in all, so that a sender and its receiver do not share one needlessly. */
function leastBusy(ports: Load[], host: Load): number {
  let [best, leastPeak, leastTotal] = [0, Infinity, Infinity];
  for (let port = 0; port < ports.length; port++) {
    const { sent, received } = ports[port];
    const peak = Math.max(sent + host.sent, received + host.received);
    if (peak < leastPeak || (peak === leastPeak && sent + received < leastTotal)) {
      [best, leastPeak, leastTotal] = [port, peak, sent + received];
    }
  }
  return best;
}
