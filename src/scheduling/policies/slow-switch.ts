/** The share of the slots that a load leaves for reconfiguring. A full load is sized as 0.999. */
export function spareShare(load: number): number {
  return Math.max(1 - load, 1e-3);
}

/** The slots in which a switch can visit every VOQ, pay for each visit, and still carry the load. */
export function rotationSlots(ports: number, load: number, reconfig: number): number {
  return Math.ceil((ports * Math.max(reconfig, 1)) / spareShare(load));
}

/** In a period of just one rotation the queues settle slowly, and in a much longer one cells wait for their plan. */
export function periodSlots(ports: number, load: number, reconfig: number): number {
  return Math.ceil(1.25 * rotationSlots(ports, load, reconfig));
}
