import type { FrameStore } from './capture/frame-store.js';
import { isPcap, PcapReader } from './capture/pcap.js';
import { isPcapng, PcapngReader } from './capture/pcapng.js';
import { placesStations } from './capture/stations.js';
import { Hosts } from './hosts/hosts.js';
import { refuseForeign } from './input/foreign-formats.js';
import { openSource, type Source } from './input/source.js';
import { isUrl, publicName } from './input/url.js';
import type { Settings } from './options.js';
import { Recording } from './recording.js';
import { replayOf } from './replay/replay.js';
import type { Workload } from './workload.js';

/** Reads a trace to its end, finding its format from its content. What a file does not need is not loaded. */
export async function readTrace(settings: Settings, frames?: FrameStore): Promise<Workload> {
  const { trace, hostMap, ports } = settings;
  const map =
    hostMap === undefined
      ? undefined
      : await (await import('./hosts/host-map.js')).readHostMap(hostMap, ports);
  const recording = new Recording(new Hosts(map));
  recording.frames = frames;
  const label = isUrl(trace) ? publicName(trace) : trace;
  const copy = isUrl(trace)
    ? await (await import('./input/download.js')).download(trace, settings)
    : undefined;
  const path = copy?.path ?? trace;
  const source = await openSource(path, copy ? { progress: settings.progress } : settings, label);
  try {
    refuseForeign(source, path);
    const read =
      isPcap(source.head) || isPcapng(source.head) ? readCapture : (await import('./read-text.js')).readText;
    return await read(source, recording, settings).catch((error) => {
      copy?.doubt();
      throw error;
    });
  } catch (error) {
    recording.spool.close();
    throw error;
  } finally {
    source.close();
  }
}

async function readCapture(source: Source, recording: Recording, settings: Settings): Promise<Workload> {
  const format = isPcap(source.head) ? 'pcap' : 'pcapng';
  await new (format === 'pcap' ? PcapReader : PcapngReader)(source, recording, settings).read();
  // A hash could put two stations on one port while others stay free, which no cabling of a switch would.
  const assign = settings.assign ?? (placesStations(settings) ? 'balanced' : undefined);
  return replayOf(recording, { name: source.name, format, kind: 'packet' }, { ...settings, assign });
}
