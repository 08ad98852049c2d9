import { dice } from './dice.js';
import { hostileLines } from './hostile-lines.js';
import { leaps } from './leaps.js';

/** An endless, seeded series of stimuli: sound lines, every kind of abuse, and leaps ahead in a long run. */
export function* hostileHost(bench, seed) {
  const { device } = bench;
  const { watchdogClocks, snapshots } = device.parameters;
  const random = dice(seed);
  const { below, chance, pick } = random;
  const { portSet, command, word, settings, commands, hello, damage } = hostileLines(device, random);
  const drawLeap = leaps(device, random);
  let markRate = 0;

  function* send(line, ending = '\n') {
    let bytes = Buffer.from((chance(0.08) ? damage(line) : line) + ending, 'latin1');
    do {
      const clocks = 1 + below(600);
      const ingress = Int32Array.from({ length: Math.max(clocks - bench.ingressLeft, 0) }, portSet);
      yield { clocks, bytes, ingress, leap: chance(0.2) ? drawLeap() : undefined };
      bytes = undefined;
      if (chance(0.002)) yield { clocks: 1 + below(3), reset: true };
    } while (!bench.transmitter.idle);
  }

  for (;;) {
    const { greeted, ending, running, guard } = device.session;
    if (!greeted || chance(ending ? 0.1 : 0.015)) {
      markRate = snapshots ? pick([0.02, 0.15, 0.6]) : 0.01;
      yield* send(chance(0.1) ? command('R') : hello());
      for (const setting of settings) yield* send(setting());
    } else if (chance(0.01)) {
      for (let left = watchdogClocks * 1.3; left > 0; left -= 1000) yield { clocks: 1000 };
    } else if (!running && chance(0.2)) {
      yield* send(command(pick(['Q', 'R'])));
    } else if (guard > 1000 && chance(0.15)) {
      yield* send(command('G'));
    } else {
      yield* send(
        chance(0.6) ? word(chance(markRate)) : pick(commands)(),
        pick(['\n', '\n', '\r\n', '\n\n']),
      );
    }
  }
}
