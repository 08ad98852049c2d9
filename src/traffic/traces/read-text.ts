import { InputError } from '../../support/errors.js';
import { readCdf } from './formats/cdf.js';
import { readCoflows } from './formats/coflow.js';
import { detect } from './formats/detect.js';
import { readHtsim } from './formats/htsim.js';
import { readMatrices } from './formats/matrix.js';
import { readNs3 } from './formats/ns3.js';
import { readPacketCsv } from './formats/packet-csv.js';
import { readSlotCsv } from './formats/slot-csv.js';
import { matrixSeries } from './generators/matrix-series.js';
import { poissonFlows } from './generators/poisson-flows.js';
import type { Source } from './input/source.js';
import type { Settings } from './options.js';
import type { Recording } from './recording.js';
import { replayOf } from './replay/replay.js';
import { isText } from './text/decode.js';
import { TextFile } from './text/text-file.js';
import type { Workload } from './workload.js';

export async function readText(source: Source, recording: Recording, settings: Settings): Promise<Workload> {
  const { name } = source;
  if (!isText(source.head)) {
    throw new InputError(
      `${name} is not pcap, pcapng or text; if Wireshark opens it, save it there as pcapng`,
    );
  }
  const file = await TextFile.open(source);
  const layout = detect(file, settings.traceFormat);
  const note = (message: string): void => settings.warn(`${name}: ${message}`);
  const reading = { file, layout, recording, settings, note };
  const { format } = layout;
  switch (format) {
    case 'slot-csv':
      await readSlotCsv({ ...reading, layout });
      return replayOf(recording, { name, format, kind: 'cell' }, settings);
    case 'packet-csv':
    case 'flow-csv':
      await readPacketCsv({ ...reading, layout });
      return replayOf(recording, { name, format, kind: format === 'flow-csv' ? 'flow' : 'packet' }, settings);
    case 'cdf':
      return { ...poissonFlows(await readCdf(reading), settings), advice: recording.advice };
    case 'matrix':
    case 'matrix-series':
      return matrixSeries(await readMatrices(reading), reading);
    case 'ns3':
    case 'ns3-rdma':
      return replayOf(recording, { name, format: await readNs3(reading), kind: 'flow' }, settings);
    default:
      await (format === 'htsim' ? readHtsim(reading) : readCoflows(reading, format));
      return replayOf(recording, { name, format, kind: 'flow' }, settings);
  }
}
