import { describe, expect, test } from 'vitest';
import { missing } from '../../support/tools.js';
import { here, runBench } from './bench.js';
import { written } from './written.js';

const FRAMES = 4;

/** Frame `number` of packets_bench.v, as it is printed. */
function benchFrame(number) {
  const destinations = (7 * number + 3) & 15;
  const byte = (k) => (k === 0 ? 16 * number + destinations : (37 * k + number) & 255);
  const text = Array.from({ length: number + 4 }, (_, k) => `${byte(k)} ${Number(k === number + 3)}\n`).join(
    '',
  );
  return { input: number % 4, destinations, text };
}

describe.skipIf(missing('iverilog'))("the HX8K's packet switch, as bitstream builds it", () => {
  test.for([
    { ports: 4, wired: 4 },
    { ports: 3, wired: 2 },
  ])('with $wired of $ports ports wired sends each frame where its first byte says', ({ ports, wired }) => {
    const { files } = written({ board: 'hx8k', packets: true, ports, baud: 3e6 });
    const script = ['H000CAFE', 'M0002', `W001${'0123'.slice(0, ports)}/FFF`, 'R002', 90];
    const { printed, lines } = runBench([...files, here('packets_bench.v')], script, {
      WIRED: wired,
      FRAMES,
    });

    const sent = Array.from({ length: 4 * FRAMES }, (_, number) => benchFrame(number)).filter(
      ({ input }) => input < wired,
    );
    for (const output of [0, 1, 2, 3]) {
      const bytes = printed.match(new RegExp(`(?<=^left ${output} ).*\\n`, 'gm')) ?? [];
      const wanted = sent.filter(({ destinations }) => output < ports && destinations & (1 << output));
      // Inputs may take turns in any order, but with whole frames.
      const frames = bytes.length > 0 ? bytes.join('').split(/(?<= 1\n)/) : [];
      expect(frames.sort()).toEqual(wanted.map(({ text }) => text).sort());
    }
    expect(lines[0]).toMatch(/^I 00000001 0000CAFE/);
    // Dark in the reset, lit, dark again as the first byte makes it blink, and then the run.
    expect(printed.match(/(?<=^lights )[01]+/gm)).toEqual(['00', '10', '00', '01']);
  });
});
