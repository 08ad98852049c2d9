import { InputError } from '../../../support/errors.js';
import { DEFAULT_PORTS, MAX_PORTS } from '../../../switch/ports.js';
import type { HostLoads, PortOf } from '../hosts/balance.js';
import { hashedPort } from '../hosts/hosts.js';
import type { Settings } from '../options.js';
import type { Recording, RecordKind } from '../recording.js';
import type { TraceSummary } from '../summary.js';

export interface PortChoice extends Pick<TraceSummary, 'ports' | 'hostMapping'> {
  portOf: PortOf;
}

/** Settles the port count, and how hosts get their ports. */
export function choosePorts(
  recording: Recording,
  kind: RecordKind,
  name: string,
  settings: Settings,
  weighHosts: () => HostLoads,
): PortChoice {
  const { ports, hostMapping } = chooseMapping(recording, kind, name, settings);
  if (hostMapping === 'balanced') return { ports, hostMapping, portOf: weighHosts().balanced(ports) };
  if (hostMapping === 'hash') return { ports, hostMapping, portOf: (host) => hashedPort(host, ports) };
  if (settings.assign && kind !== 'cell') {
    const source =
      hostMapping === 'map' ? '--host-map gives the ports' : `the hosts of ${name} are port numbers`;
    settings.warn(`--assign has no effect, as ${source}`);
  }
  return { ports, hostMapping, portOf: (host) => host };
}

function chooseMapping(
  recording: Recording,
  kind: RecordKind,
  name: string,
  settings: Settings,
): Omit<PortChoice, 'portOf'> {
  const { map, allNumbered, highestNumber } = recording.hosts;
  if (map) {
    return { ports: settings.ports ?? Math.max(DEFAULT_PORTS, map.highestPort + 1), hostMapping: 'map' };
  }
  const ports = settings.ports ?? obviousPorts(recording) ?? DEFAULT_PORTS;
  if (!allNumbered) return { ports, hostMapping: settings.assign ?? 'hash' };
  if (highestNumber < ports) return { ports, hostMapping: 'number' };

  const enough = highestNumber < MAX_PORTS ? `--ports ${highestNumber + 1}` : undefined;
  if (kind === 'cell') {
    const cause = `port ${highestNumber} is not one of the ${ports} ports, 0 to ${ports - 1}`;
    throw new InputError(`${recording.highestPortPlace}: ${cause}; mend the row or give ${enough}`);
  }
  if (settings.assign === 'balanced') return { ports, hostMapping: 'balanced' };
  const advice = enough ? `; ${enough} would keep their numbers` : '';
  settings.warn(
    `${name} numbers its hosts up to ${highestNumber}, so they are hashed to ${ports} ports${advice}`,
  );
  return { ports, hostMapping: 'hash' };
}

/** The count that the file states, or that it shows by using most numbers up to its highest. */
function obviousPorts({ declaredPorts, hosts }: Recording): number | undefined {
  const used = hosts.highestNumber + 1;
  const dense = hosts.allNumbered && used > DEFAULT_PORTS && hosts.distinct.count > used / 2;
  const ports = declaredPorts ?? (dense ? used : undefined);
  return ports !== undefined && ports >= 2 && ports <= MAX_PORTS ? ports : undefined;
}
