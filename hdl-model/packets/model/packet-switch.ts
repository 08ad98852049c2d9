import type { XbarDevice } from '../../model/xbar-device.js';
import type { FabricParameters } from '../parameters.js';
import { PacketFabric } from './packet-fabric.js';

/** Mirrors rtl/packet_switch.v, around a device that has just been reset. */
export class PacketSwitch {
  readonly fabric: PacketFabric;

  constructor(
    readonly device: XbarDevice,
    parameters: FabricParameters,
  ) {
    this.fabric = new PacketFabric(device.parameters.ports, parameters);
    this.fabric.tick(true, 0, false);
  }

  /** One rising edge of the clock. */
  tick(rst: boolean, rx: number): void {
    const { device, fabric } = this;
    const { strobe, fetchColumn } = device.sequencer;
    const restart = device.session.clear;
    const ingress = device.ingressTake ? fabric.ingress(fetchColumn) : 0;
    const counting = rst || !fabric.counters.quiet;
    if (strobe) fabric.strobe(device.control);
    device.tick(rst, rx, ingress);
    fabric.tick(rst, ingress === 0 ? 0 : 1 << fetchColumn, restart);
    if (counting) device.frameCounts.set(fabric.counters.counts);
  }
}
