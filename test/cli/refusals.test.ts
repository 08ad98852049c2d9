// Every rule on options, seen from outside. A row is a command, and then the words that its message must have.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { start } from '../support/cli.js';
import { sampled } from '../support/length.js';

const RANGES = `
simulate --ports 1 | --ports must be from 2 to
simulate --ports 2.5 | --ports must be a whole number
simulate --ports many | --ports | a number
simulate --load 1.5 | --load must be from 0.000001 to 1
simulate --traffic lumpy | --traffic | bernoulli, uniform
simulate --traffic bursty --burst 0.5 | --burst must be from 1 to 1,000,000
simulate --source moon | --source | host, onboard
simulate --seed -1 | --seed must be from 0 to 4,294,967,295
simulate --slots 0 | --slots must be from 1
simulate --warmup -1 | --warmup must be from 0
simulate --lag 100001 | --lag must be from 0 to 100,000
simulate --snapshots --lag 1G | --lag must be from 0
simulate --policy nobody | nobody | islip
simulate --policy islip --iterations 0 | --iterations must be from 1
simulate --policy solstice --frame 0 | must be from 1
simulate --reconfig -1 | --reconfig must be from 0
simulate --constants 1,2 | --constants | three positive numbers
simulate --phases 9.5,3,8 | --phases must be whole numbers
simulate --phases 100,1,1 | --phases 100,1,1 leave no | would work
plan --ports 1 | --ports must be from 2
plan --load 0.999999 | a period would pass the limit
plan --constants 1,9,1 | --constants 1,9,1 leave no | would work
run --ports 33 | at most 32 ports | simulate
run --slot-rate 0 | --slot-rate must be from 1
run --slots 50 --slot-rate 100M | --slot-rate 100,000,000 is more than | the most is
run --guard 65536 | --guard must be from 0 to 65,535
run --duration 0 | --duration | from 0.001
run --baud 1 | --baud must be from
run --baud 5M | cannot make 5,000,000 baud | the nearest is --baud
run --clock 1k | --clock must be from 1,000,000 to 500,000,000
run --fifo-words 2048 | --fifo-words must be from 2 to 1,024
run --fifo-words 100 | --fifo-words must be a power of two
run --latency -1 | --latency must be from 0
run --error-rate 0.6 | --error-rate must be from 0 to 0.5
run --vcd a.vcd --vcd-from -1 | --vcd-from must be from 0
run --vcd b.vcd --vcd-for 0 | --vcd-for must be from 0.001
run --fault loose | --fault must be stuck:INPUT,OUTPUT
run --fault stuck:0,8 | a port in --fault must be from 0 to 7
run --fault flip:0,0,99,1 | the bit in --fault
run --fault flip:0,0,0,0 | the slot in --fault
run --source ports --lag 64 --fifo-words 32 | --lag 64 | the most is 31
run --driver examples/text-driver.mjs --driver-timeout 0 | --driver-timeout must be from 1
run --source packets --width 12 | width must be a multiple of 8
run --device= | --device must not be empty
emulate --listen 65536 | --listen must be from 0 to 65,535
emulate --listen 0 --engine steam | --engine | model, rtl
emulate --listen 0 --udp 65535 | --udp | from 1 to 65,520
sweep --jobs 0 | --jobs must be from 1
sweep --periods 1 | --periods must be from 2
sweep --shard 3/2 | --shard | K from 1 to N
sweep --load 0.5..0.9 | --load | needs a step
sweep --ports 4,1 | --ports must be from 2
sweep --seed 1..1000 --ports 2..1000 | runs pass the limit
sweep paper --ports 2 | --ports must be from 3
bitstream --board breadboard --out x | --board | icebreaker, hx8k
bitstream --board arty --out= | --out must not be empty
bitstream --board hx8k --shift-clocks 0 --out x | --shift-clocks must be from 1
bitstream --board hx8k --ingress-clocks 0 --out x | --ingress-clocks must be from 1
bitstream --board hx8k --clock 47.1MHz --out x | PLL cannot make | the nearest is --clock
bitstream --board icebreaker --ports 32 --fifo-words 1024 --out x | block RAMs | fewer --ports
bitstream --board hx8k --packets --buffer-cells 32768 --out x | block RAMs | --buffer-cells
simulate --trace= | --trace must not be empty
simulate --trace fixtures/cells.csv --trace-format prose | --trace-format | slot-csv
trace info fixtures/packets.csv --time-unit weeks | --time-unit | ms, us
trace info fixtures/packets.csv --size-unit 0 | --size-unit must be from 1
trace info fixtures/racks.pcap --assign luck | --assign | hash, balanced
trace info fixtures/racks.pcap --addresses middle | --addresses | outer, inner
trace info fixtures/racks.pcap --sha256 abc | --sha256 must be 64 hexadecimal digits
trace info fixtures/racks.pcap --ports 1 | --ports must be from 2
trace info fixtures/racks.pcap --line-rate 0 | --line-rate must be from 1
trace info fixtures/racks.pcap --from -1 | --from must be from 0
trace info fixtures/racks.pcap --cell-bytes 0.5 | --cell-bytes must be a whole number
trace info fixtures/racks.pcap --from 5 --until 5 | --until must be later than 5
trace info fixtures/racks.pcap --cell-bytes 0 | --cell-bytes must be from 1
trace info fixtures/racks.pcap --max-packet-bytes 0 | --max-packet-bytes must be from 1
trace info fixtures/flows-htsim.cm --flow-bytes 0 | --flow-bytes must be from 1
trace info fixtures/matrix.csv --matrix-slots 0 | --matrix-slots must be from 1
trace convert fixtures/cells.csv --load 2 --out x | --load must be from
trace convert fixtures/cells.csv --slots 0 --out x | --slots must be from 1`;

const COMBINATIONS = `
simulate --slots 100 --warmup 100 | --warmup 100 leaves nothing to measure
simulate --trace fixtures/cells.csv --traffic uniform | --trace or --traffic, not both
simulate --source packets | --source packets is for run
simulate --source onboard --traffic uniform | --source onboard makes bernoulli traffic only
simulate --source onboard --trace fixtures/cells.csv | --source onboard makes bernoulli traffic only
simulate --source onboard --ports 33 | --source onboard | at most 32 ports
simulate --constants proof --phases 900,200,850 | --constants or --phases, not both
plan --constants proof --phases 900,200,850 | --constants or --phases, not both
simulate --policy islip:hold=3 | --policy islip:hold=3 | hold
simulate --snapshots --policy islip | islip needs the queues in every slot | --snapshots
simulate --snapshots --policy ./examples/oldest-port-first.mjs | needs the queues in every slot
simulate --snapshots --fill | --fill needs the queues in every slot | --device-fill
simulate --snapshots --policy solstice --bounded | --bounded needs the queues in every slot
simulate --policy output-queued --device-fill | --device-fill needs a crossbar
simulate --policy output-queued --schedule x | --schedule needs a crossbar
simulate --policy output-queued --reconfig 1 | --reconfig needs a crossbar
simulate --device-fill --reconfig 1 | --device-fill or --reconfig, not both
simulate --policy islip --bounded --reconfig 1 | --bounded or --reconfig, not both
simulate --policy solstice --frame 4 --reconfig 4 | would be all dark at --reconfig 4
simulate --arrivals x --departures x | two options would write x
simulate --departures x.html --report x.html | write x.html | choose another name
simulate --trace fixtures/cells.csv --departures fixtures/cells.csv | it is also an input
simulate --policy ./examples/oldest-port-first.mjs --schedule examples/oldest-port-first.mjs | it is also an input
simulate --departures - --json | --departures and --json would both write standard output
run --arrivals - --departures - | would both write standard output
run --record x --vcd x | two options would write x
run --policy output-queued | output-queued is a bound | simulate
run --duration 1s --slots 100 | --duration or --slots, not both
run --source ports | --source ports needs --lag
run --lag 5 | --lag goes with --source ports or --snapshots
run --source ports --snapshots --arrivals x | --arrivals needs every cell
run --source ports --snapshots --completions x | --completions needs every cell
run --source packets --snapshots --departures x | --departures needs every cell
run --source ports --lag 40 --trace - | --source ports reads the trace twice
run --source packets --trace - | --source packets reads the trace twice
run --source packets --completions x | --completions times cells | --capture
run --source packets --fault stuck:0,0 | --fault is for a device without a packet fabric
run --device rtl --fault stuck:0,0 | --fault is planted in the model
run --device ./no-board --clock 48MHz | --clock is for --device model or rtl
run --device ./no-board --fifo-words 64 | --fifo-words is for --device model or rtl
run --device ./no-board --latency 1 | --latency is for --device model or rtl
run --device ./no-board --error-rate 0.1 | --error-rate is for --device model or rtl
run --device ./no-board --vcd x | --vcd is for --device model or rtl
run --device ./no-board --fault stuck:0,0 | --fault is for --device model or rtl
run --device ./no-board --source packets --capture x | --capture is for --device model or rtl
run --device ./no-board --source packets --width 64 | --width is for --device model or rtl
run --device ./no-board --source packets --trace fixtures/racks.pcap | --trace is for --device model or rtl
run --driver examples/text-driver.mjs --source onboard | a driver reads no cells back | --source onboard
run --driver examples/text-driver.mjs --device-fill | --device-fill | a driver cannot use it
run --driver examples/text-driver.mjs --guard 2 | --guard | not for --driver | --reconfig
run --driver examples/text-driver.mjs --record x | --record | not for --driver | --schedule
run --driver examples/text-driver.mjs --latency 2 | --latency | not for --driver
run --driver examples/text-driver.mjs --schedule examples/text-driver.mjs | it is also an input
timing --trace - | timing reads the trace many times
timing --duration forever | give --duration a time
timing --source ports | --source ports needs --lag
probe --device ./no-board --latency 1 | --latency is for --device model or rtl
emulate | one of --serial PATH, --pty LINK and --listen PORT
emulate --listen 0 --pty x | one of --serial PATH, --pty LINK and --listen PORT
emulate --pty fixtures | --pty fixtures already exists
emulate --listen 0 --trace - | emulate reads the trace again
emulate --listen 0 --udp 9000 --load 0.5 | --udp or --load, not both
emulate --listen 0 --udp 9000 --capture - | give --capture a file
verify fixtures/protocol/wire-v1.log --print --json | --print or --json, not both
sweep --shard 1/2 --report x.html | --report | sweep merge
sweep --periods 4 --trace fixtures/cells.csv | --periods or --trace, not both
sweep --policy islip,pim --fill | --fill applies to none of islip, pim
sweep --policy stz,islip --snapshots | islip needs the queues in every slot
trace info fixtures/racks.pcap --from 2 --until 1 | --until must be later than 2
trace convert fixtures/flow-sizes.txt --out x | without end; give --slots
trace convert fixtures/cells.csv --out - --json | --out and --json would both write standard output
trace convert fixtures/cells.csv --out fixtures/cells.csv | it is also an input
bitstream --board hx8k --cell-bytes 64 --out x | --cell-bytes needs --packets
bitstream --board hx8k --buffer-cells 64 --out x | --buffer-cells needs --packets
bitstream --board arty --packets --out x | --packets is for --board hx8k
bitstream --board hx8k --packets --shift-clocks 2 --out x | --packets has no pins for --shift-clocks
bitstream --board hx8k --packets --ports 8 --out x | packet ports, not 8
bitstream --board netfpga-sume --packets --ports 8 --out x | leave out --ports 8
bitstream --board netfpga-sume --ingress-clocks 2 --out x | leave out --ingress-clocks`;

const WARNINGS = `
simulate --slots 50 --burst 4 | --burst does nothing without --traffic bursty
simulate --slots 50 --tables | stz plans no table
simulate --slots 50 --line-rate 1G --cell-bytes 32 | --line-rate does nothing without --trace | --cell-bytes does nothing
simulate --slots 50 --policy islip --fill --constants proof | --fill does nothing for islip | --constants does nothing for islip
simulate --slots 50 --iterations 2 | --iterations does nothing for stz
simulate --slots 50 --policy islip --frame 8 | does nothing for islip
simulate --slots 50 --policy islip:iterations=1 --iterations 2 | --iterations does nothing, since the settings after
simulate --slots 50 --snapshots --reconfig 0 | --reconfig 0 does nothing with --snapshots
simulate --slots 50 --device-fill --schedule schedule.csv | --schedule | without what --device-fill adds
simulate --slots 50 | less than two periods | raise --slots
simulate --slots 50 --traffic hotspot | too uneven for stz
simulate --trace fixtures/cells.csv --flow-bytes 9 | --flow-bytes has no effect on a slot-csv file
run --slots 50 --driver-timeout 9 | --driver-timeout does nothing without --driver
run --slots 50 --width 64 --capture c.pcapng | --width does nothing without --source packets | --capture does nothing
run --slots 50 --buffer-cells 64 --max-frame-bytes 99 | --buffer-cells does nothing | --max-frame-bytes does nothing
probe --ports 4 | --ports has no effect without --device
trace info fixtures/racks.pcap --time-unit ms | --time-unit has no effect on a pcap file
trace info fixtures/racks.pcap --addresses inner | --addresses inner has no effect
trace info fixtures/cells.csv --assign balanced | --assign has no effect`;

let cwd = '';
beforeAll(() => {
  cwd = mkdtempSync(join(tmpdir(), 'xbarctl-'));
  for (const name of ['fixtures', 'examples'])
    cpSync(packagePath(name), join(cwd, name), { recursive: true });
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

/** Each row's command exits with `exitCode`, and says the row's words in lines that start with `prefix`. */
function testRows(table, exitCode, prefix) {
  for (const row of sampled(table.trim().split('\n'))) {
    const [command, ...phrases] = row.split(' | ');
    test.concurrent(command, async ({ expect }) => {
      // The time limit ends an emulator that should have been refused.
      const { child, done } = start(command.split(' '), { cwd, timeout: 120_000 });
      child.stdin.end();
      const { code, stderr } = await done;
      const said = stderr.split('\n').filter((line) => line.startsWith(prefix));
      for (const phrase of phrases) expect(said.join('\n'), stderr).toContain(phrase);
      expect(code).toBe(exitCode);
    });
  }
}

describe('a value out of range is refused', () => testRows(RANGES, 2, 'error: '));
describe('options that do not combine are refused', () => testRows(COMBINATIONS, 2, 'error: '));
describe('an option that falls short is warned of', () => testRows(WARNINGS, 0, 'warning: '));
