import { InputError } from '../../support/errors.js';
import { readCdf } from './formats/cdf.js';
import { readCoflows } from './formats/coflow.js';
import { isSndlib, readDemandCsv, readSndlib } from './formats/demands.js';
import { detect } from './formats/detect.js';
import { readHtsim } from './formats/htsim.js';
import { readMatrices } from './formats/matrix.js';
import { isNpy, readNpy } from './formats/npy.js';
import { readNs3 } from './formats/ns3.js';
import { readOpera } from './formats/opera.js';
import { readPacketCsv } from './formats/packet-csv.js';
import type { Reading } from './formats/reading.js';
import { readSlotCsv } from './formats/slot-csv.js';
import { matrixSeries } from './generators/matrix-series.js';
import { poissonFlows } from './generators/poisson-flows.js';
import type { Source } from './input/source.js';
import type { Settings, TraceFormat } from './options.js';
import type { Recording } from './recording.js';
import { replayOf } from './replay/replay.js';
import { isText } from './text/decode.js';
import { columnsUsed, type Header } from './text/header.js';
import { TextFile } from './text/text-file.js';
import type { Workload } from './workload.js';

const RECORD_KINDS = { 'slot-csv': 'cell', 'packet-csv': 'packet', 'flow-csv': 'flow' } as const;

/** Reads all that is no capture. */
export async function readText(source: Source, recording: Recording, settings: Settings): Promise<Workload> {
  const { name } = source;
  if (isNpy(source.head)) return matrixSeries(await readNpy(source, settings), name, recording, settings);
  if (!isText(source.head)) {
    throw new InputError(
      `${name} is not pcap, pcapng or text; if Wireshark opens it, save it there as pcapng`,
    );
  }
  const file = await TextFile.open(source);
  if (isSndlib(file)) return matrixSeries(await readSndlib(file), name, recording, settings);
  const layout = detect(file, settings);
  const note = (message: string): void => settings.warn(`${name}: ${message}`);
  const reading = { file, layout, recording, settings, note };
  const flowsAs = (format: TraceFormat): Workload =>
    replayOf(recording, { name, format, kind: 'flow' }, settings);
  if ('columns' in layout) {
    const workload = await readTable({ ...reading, layout });
    workload.summary.columns = columnsUsed(layout);
    return workload;
  }
  const { format } = layout;
  switch (format) {
    case 'cdf':
      return { ...poissonFlows(await readCdf(reading), settings), advice: recording.advice };
    case 'matrix':
    case 'matrix-series':
      return matrixSeries(await readMatrices(reading), name, recording, settings);
    case 'ns3':
    case 'ns3-rdma':
      return flowsAs(await readNs3(reading));
    case 'htsim':
      await readHtsim(reading);
      return flowsAs(format);
    case 'opera':
      await readOpera(reading);
      return flowsAs(format);
    default:
      await readCoflows(reading, format);
      return flowsAs(format);
  }
}

async function readTable(reading: Reading<Header>): Promise<Workload> {
  const { file, layout, recording, settings } = reading;
  const { name } = file;
  const { format } = layout;
  if (format === 'demand-csv') return matrixSeries(await readDemandCsv(reading), name, recording, settings);
  await (format === 'slot-csv' ? readSlotCsv : readPacketCsv)(reading);
  return replayOf(recording, { name, format, kind: RECORD_KINDS[format] }, settings);
}
