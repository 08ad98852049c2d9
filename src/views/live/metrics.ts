import type { RunStatus } from '../../commands/status.js';

/** A count that only rises has a name that ends in `_total`. A value may be split by the cause that it had. */
type Metric = [name: string, help: string, value: number | Record<string, number> | undefined];

/** A status in Prometheus's text format. */
export function metricsOf(status: RunStatus): string {
  const { frames } = status;
  const metrics: Metric[] = [
    ['up', '1 while the run goes on and its device answers.', Number(status.state === 'running')],
    ['status_timestamp_seconds', 'When the controller last gave a status.', Date.parse(status.time) / 1000],
    ['slots_total', 'Slots run.', status.slots],
    ['arrived_total', 'Cells that arrived.', status.arrived],
    ['served_total', 'Cells served.', status.served],
    ['dropped_total', 'Cells dropped.', status.dropped],
    ['queued', 'Cells waiting.', status.queued],
    ['underruns_total', 'Slots missed for want of a word.', status.underruns],
    ['coasted_slots_total', 'Slots run on an old table.', status.coastedSlots],
    ['reconnects_total', 'Times that the device was found again.', status.reconnects],
    ['retransmits_total', 'Lines sent again.', status.retransmits],
    ['damaged_lines_total', 'Lines from the device that failed their check.', status.damagedLines],
    ['frames_in_total', 'Frames that entered.', frames?.in],
    ['frames_copies_total', 'Extra copies of frames for several outputs.', frames?.copies],
    ['frames_out_total', 'Frames that left.', frames?.out],
    ['frames_dropped_total', 'Frames dropped.', frames?.droppedBy],
    ['frames_held', 'Frames inside the switch.', frames?.held],
  ];
  return metrics.map(describe).join('');
}

function describe([shortName, help, value]: Metric): string {
  if (value === undefined) return '';
  const name = `xbarctl_${shortName}`;
  const samples =
    typeof value === 'number'
      ? [`${name} ${value}`]
      : Object.entries(value).map(([cause, count]) => `${name}{cause="${cause}"} ${count}`);
  const type = name.endsWith('_total') ? 'counter' : 'gauge';
  return [`# HELP ${name} ${help}`, `# TYPE ${name} ${type}`, ...samples, ''].join('\n');
}
