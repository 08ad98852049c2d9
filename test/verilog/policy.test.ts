import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { choosePolicy, createScheduler } from '../../src/scheduling/policies/choice.js';
import { designOf, topOf } from '../../src/scheduling/policies/verilog/design.js';
import { VoqMatrix } from '../../src/switch/queues.js';
import { scratch, start } from '../support/cli.js';
import { IS_SHORT, sampled } from '../support/length.js';
import { design, EXAMPLE, INCLUDING, NO_VERILATOR, write } from './support.js';

const TRAFFIC = { ports: 4, traffic: 'uniform', load: 0.9, slots: 3000 };
const figuresOf = ({ served, queued, meanDelay, maxDelay }) => ({ served, queued, meanDelay, maxDelay });

/** designs/diagonals.v, worked out from the number of the slot. */
const diagonals = ({ ports }) => ({
  schedule(slot, queues) {
    const inputs = Array(ports).fill(-1);
    for (let sweep = 0; sweep < ports; sweep++) {
      for (let input = 0; input < ports; input++) {
        const output = (input + slot + sweep) % ports;
        if (queues.length(input, output) && inputs[output] < 0 && !inputs.includes(input))
          inputs[output] = input;
      }
    }
    return inputs;
  },
});

/** After each gap, two inputs want one output. Which goes first decides how long the cells behind them wait. */
function contests(gaps) {
  let slot = 0;
  const rows = gaps.flatMap((gap) => {
    slot += gap;
    return [`${slot},0,0`, `${slot},1,0`, `${slot + 1},0,1`];
  });
  return write(scratch(), 'cells.csv', `slot,input,output\n${rows.join('\n')}\n`);
}

describe.skipIf(NO_VERILATOR)('Verilog as a policy', () => {
  test.each([{}, { bounded: true }, { reconfig: 2, load: 0.2 }, { lag: 5 }])(
    'the example serves what islip:iterations=1 does, with %o',
    async (more) => {
      const expected = await simulate({ ...TRAFFIC, ...more, policy: 'islip:iterations=1' });
      expect(figuresOf(await simulate({ ...TRAFFIC, ...more, policy: EXAMPLE }))).toEqual(
        figuresOf(expected),
      );
    },
  );

  test('it is clocked through the idle slots that the engine skips', async () => {
    const trace = contests([3, 10, 11, 12, 13, 1029, 1e12 + 1, 1e12 + 2, 77]);
    const served = async (policy) => figuresOf(await simulate({ ports: 4, trace, policy, warmup: 0 }));
    const expected = await served(diagonals);
    expect(await served(design('diagonals.v'))).toEqual(expected);

    let asked = 0;
    const unclocked = (setup) => ({
      schedule: (_slot, queues) => diagonals(setup).schedule(asked++, queues),
    });
    expect(await served(unclocked)).not.toEqual(expected);
  });

  test('run serves what simulate does, though it skips other slots', async () => {
    const options = { ports: 4, trace: contests([3, 10, 11, 12, 13, 5001, 77]), warmup: 0 };
    const result = await run({ ...options, policy: design('diagonals.v') });
    expect(result.failure).toBeUndefined();
    expect(figuresOf(result)).toEqual(figuresOf(await simulate({ ...options, policy: diagonals })));
  });

  test('lengths are in the order of the requests, and stop at 16 bits with a warning', async () => {
    const longest = ({ ports }) => ({
      schedule(_slot, queues) {
        const lengths = Array.from({ length: ports ** 2 }, (_, voq) =>
          Math.min(queues.length(Math.floor(voq / ports), voq % ports), 65535),
        );
        const best = lengths.indexOf(Math.max(...lengths));
        return Array.from({ length: ports }, (_, output) =>
          output === best % ports ? Math.floor(best / ports) : -1,
        );
      },
    });
    const policy = design('longest.sv');
    const light = { ports: 3, traffic: 'log-diagonal', load: 0.3, slots: 3000 };
    expect(figuresOf(await simulate({ ...light, policy }))).toEqual(
      figuresOf(await simulate({ ...light, policy: longest })),
    );

    const warnings = [];
    const warn = (message) => warnings.push(message);
    const context = { ports: 3, load: 1, seed: 1, mustDrain: false, warn, atClose: onTestFinished };
    const scheduler = await createScheduler(choosePolicy({ policy }), context);
    const queues = Object.assign(new VoqMatrix(3), { total: 100_000 + 65_537 });
    queues.lengths.set([0, 0, 50_000, 0, 0, 65_537, 50_000, 0, 0]);
    const schedule = new Int32Array(3);
    scheduler.schedule(0, queues, schedule);
    expect([...schedule]).toEqual([-1, -1, 1]);
    expect(warnings).toEqual([expect.stringContaining('is told 65,535 for any VOQ that is longer')]);
  });

  test('no process or pipe outlasts a run, even one that is refused late', async () => {
    const open = () => readdirSync('/dev/fd').length;
    await simulate({ ...TRAFFIC, policy: EXAMPLE });
    const before = open();
    await simulate({ ...TRAFFIC, policy: EXAMPLE });
    await expect(simulate({ ...TRAFFIC, policy: EXAMPLE, warmup: 4000 })).rejects.toThrow('--warmup');
    expect(open()).toBeLessThanOrEqual(before);
  });

  test('it is compiled again when an include changes or another is found first, and only then', async () => {
    const folder = scratch();
    const [near, far] = ['my near', 'far'].map((name) => join(folder, name));
    for (const path of [near, far]) mkdirSync(path);
    const options = {
      ...TRAFFIC,
      policy: write(folder, 'including.sv', INCLUDING),
      hdl: [near, far, design('diagonals.v')],
    };
    const attempt = async () => {
      let compiled = false;
      const { meanDelay } = await simulate(options, { notify: () => (compiled = true) });
      return { compiled, meanDelay };
    };
    const delayAt = async (step) =>
      (await simulate({ ...TRAFFIC, policy: design(`diagonals.v${step}`) })).meanDelay;
    const [moving, fixed] = [await delayAt(''), await delayAt(':STEP=0')];
    expect(moving).not.toBe(fixed);

    write(far, 'step.vh', '`define STEP 1');
    expect(await attempt()).toEqual({ compiled: true, meanDelay: moving });
    expect(await attempt()).toEqual({ compiled: false, meanDelay: moving });
    write(far, 'step.vh', '`define STEP 0');
    expect(await attempt()).toEqual({ compiled: true, meanDelay: fixed });
    write(near, 'step.vh', '`define STEP 1');
    expect(await attempt()).toEqual({ compiled: true, meanDelay: moving });
  });

  test.skipIf(IS_SHORT)('a sweep compiles once, resumes, and refuses a changed include', async () => {
    const cwd = scratch();
    write(cwd, 'including.sv', INCLUDING);
    write(cwd, 'step.vh', '`define STEP 1');
    const sweep = (...more) =>
      start(
        [
          'sweep',
          '--ports',
          4,
          '--policy',
          'including.sv,islip',
          '--hdl',
          design(''),
          '--traffic',
          'uniform',
          '--load',
          0.9,
          '--slots',
          3000,
          '--out',
          'out',
          '--json',
          ...more,
        ],
        { cwd },
      ).done;
    const first = await sweep();
    expect(first.stderr.match(/compiling/g)).toHaveLength(1);
    const { grid, runs, warnings } = JSON.parse(first.stdout);
    expect(grid.sources['including.sv'].sort()).toEqual([design('diagonals.v'), 'including.sv', 'step.vh']);
    expect(warnings).toEqual([]);
    expect(runs[0].meanDelay).toBe((await simulate({ ...TRAFFIC, policy: diagonals })).meanDelay);
    expect(await sweep('--seed', '1..3')).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('compiling'),
    });
    write(cwd, 'step.vh', '`define STEP 1 // the same');
    expect(await sweep('--seed', '1..3')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('other contents of step.vh'),
    });
  });

  test.each(
    sampled([
      [
        'no_reset',
        'it lacks the port rst. A scheduler needs clk, rst, request and grant, and this has clk, reset,',
      ],
      ['narrow', 'module narrow: grant must have 16 bits on 4 ports, not 4'],
      ['unpacked', 'request must have 16 bits on 4 ports, as one packed vector and not an unpacked array'],
      ['backward', 'grant must be an output, not an input'],
      ['half_handshake', 'it has start but no done'],
      ['short_lengths', 'lengths must have 256 bits on 4 ports, not 128'],
      ['refuses', /does not compile:\n.*ports.sv:\d+:\d+: too few ports/],
      ['absent', 'there is no module absent'],
      ['narrow:DEPTH=2', 'its top module has no parameter DEPTH'],
    ]),
  )('refuses the module %s', async (top, message) => {
    await expect(simulate({ ...TRAFFIC, policy: design(`ports.sv:top=${top}`) })).rejects.toThrow(message);
  });

  test('a module of one size says which', async () => {
    await expect(simulate({ policy: design('faults.sv:top=behind') })).rejects.toThrow(
      'request must have 64 bits on 8 ports, not 16; give --ports 4',
    );
  });

  test.each([
    [
      'module broken (input clk);\n  wire a = ;\nendmodule\n',
      /^error: broken.v does not compile:\n {2}broken.v:2:12: syntax error.*\n.* wire a = ;\n/,
    ],
    [INCLUDING, /Cannot find include file: '?step.vh[\s\S]*Add its file or folder with --hdl/],
  ])('a compile error shows its place', async (text, message) => {
    const cwd = scratch();
    write(cwd, 'broken.v', text);
    expect(await start(['check', 'broken.v'], { cwd }).done).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('once it is in the cache it needs no Verilator', async () => {
    await simulate({ ...TRAFFIC, policy: EXAMPLE });
    const folder = scratch();
    const stub = '#!/bin/sh\nexit 1\n';
    writeFileSync(join(folder, 'verilator'), stub, { mode: 0o755 });
    const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
    const { code } = await start(['simulate', '--policy', EXAMPLE, '--ports', 4, '--slots', 100], { env })
      .done;
    expect(code).toBe(0);
  });
});

test('without Verilator it says how to get it', async () => {
  const env = { ...process.env, PATH: scratch(), XBARCTL_CACHE: scratch() };
  expect(await start(['check', EXAMPLE], { env }).done).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: .*islip.v needs Verilator 5; install it with/),
  });
});

test.each([
  [{ policy: 'absent.v' }, 'cannot read absent.v: no such file'],
  [{ policy: EXAMPLE, hdl: ['absent'] }, 'cannot read absent: no such file'],
  [{ policy: `${EXAMPLE}:iterations=2` }, 'parameters in capitals such as ITERATIONS=2, not "iterations"'],
  [{ policy: `${EXAMPLE}:PORTS=4` }, 'PORTS is set by --ports'],
  [{ policy: EXAMPLE, ports: 129 }, 'at most 128 ports'],
  [{ policy: EXAMPLE, snapshots: true }, 'needs the queues in every slot'],
  [{ policy: design('handshakes.sv') }, 'has the modules at_once and held; name the scheduler'],
])('refuses %o', async (options, message) => {
  await expect(simulate(options)).rejects.toThrow(message);
});

test('--hdl without Verilog gets a warning', async () => {
  const { warnings } = await simulate({ ...TRAFFIC, policy: 'islip', hdl: [EXAMPLE] });
  expect(warnings).toContain('--hdl does nothing for islip; it is for a policy in Verilog');
});

test.each([
  ['/* module a; */ module b; // module c\n initial $display("module d"); endmodule : b', 'b'],
  ['module a #(P = 1) (); endmodule module b; a #(2) x (); endmodule', 'b'],
  ['module a; if (1) begin : g b x[1:0] (); end endmodule : a module b; endmodule', 'a'],
  ['module bench; endmodule module mine; endmodule', 'mine'],
])('the top of %s is %s', (text, top) => {
  expect(topOf(designOf(write(scratch(), 'mine.v', text), {}))).toBe(top);
});

test('a parameter is written as Verilog takes it', () => {
  const { parameters } = designOf('a.v', { A: 2, B: true, C: "8'hff", D: 'FAST', E: 2 ** 40, F: -0.5 });
  expect(parameters).toEqual({ A: '2', B: '1', C: "8'hff", D: '"FAST"', E: "64'd1099511627776", F: '-0.5' });
});
