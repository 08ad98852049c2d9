import type { CellList } from '../../switch/cells.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { type Weight, WeightedMatching } from '../matching/weighted.js';
import { HeadAges } from './head-ages.js';

/** Oldest cell first, by McKeown, Mekkittikul, Anantharam and Walrand: the matching whose head cells are oldest in sum. */
export class Ocf implements Scheduler {
  private readonly ages: HeadAges;
  private readonly matching: WeightedMatching;

  constructor(private readonly ports: number) {
    this.ages = new HeadAges(ports);
    this.matching = new WeightedMatching(ports);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    this.ages.look(slot, queues);
    schedule.set(this.matching.solve(queues.requests, this.age, (slot % this.ports) | 0));
  }

  arrived(slot: number, cells: CellList): void {
    this.ages.arrived(slot, cells);
  }

  private readonly age: Weight = (input, output) => this.ages.of(input * this.ports + output);
}
