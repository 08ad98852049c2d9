import FlatQueue from 'flatqueue';

export interface ChainedFlow {
  /** Seconds. Undefined until its trigger fires. */
  start?: number;
  /** The trigger that it waits for. */
  trigger?: number;
  /** The triggers that its end activates. */
  activates: number[];
  bytes: number;
}

/** `oneshot` starts all of its flows at once, `multishot` one each time, and `barrier` all on activation `count`. */
export interface Trigger {
  type: 'oneshot' | 'multishot' | 'barrier';
  count: number;
}

/** Gives a start to each flow whose trigger fires, by playing the flows' ends in order of time. */
export function fireTriggers(
  flows: readonly ChainedFlow[],
  triggers: ReadonlyMap<number, Trigger>,
  durationOf: (bytes: number) => number,
): void {
  const states = new Map(
    [...triggers].map(([id, trigger]) => [id, { ...trigger, activations: 0, waiting: [] as ChainedFlow[] }]),
  );
  const running = new FlatQueue<ChainedFlow>();
  const begin = (flow: ChainedFlow, time: number): void => {
    flow.start = time;
    running.push(flow, time + durationOf(flow.bytes));
  };
  for (const flow of flows) {
    if (flow.trigger === undefined) begin(flow, flow.start as number);
    else states.get(flow.trigger)?.waiting.push(flow);
  }

  while (running.length > 0) {
    const now = running.peekValue() as number;
    for (const id of (running.pop() as ChainedFlow).activates) {
      const state = states.get(id);
      if (!state) continue;
      const turn = state.activations++;
      if (state.type === 'multishot') {
        if (turn < state.waiting.length) begin(state.waiting[turn], now);
      } else if (state.activations === (state.type === 'barrier' ? state.count : 1)) {
        for (const flow of state.waiting) begin(flow, now);
      }
    }
  }
}
