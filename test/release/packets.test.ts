// The fabric's timing is no promise. Its flags, its fields and the frames that it carries are.
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sampled } from '../support/length.js';
import { packetsIn } from '../support/pcapng.js';
import { plugIn } from '../support/udp.js';
import { breaks, emulate, missingRelease, released, today, userFolder } from './support.js';

const ALL_BUT_COUNTS =
  /^(?!(ports|policy|source|snapshots|deviceFill|frames\.(in|out|dropped|held)|device\.agreed)$)/;

/** Each frame of a pcapng file as its output and its bytes, in no order of time. */
function framesIn(path) {
  return packetsIn(path)
    .map(({ link, bytes }) => `${link} ${bytes.toString('base64')}`)
    .sort();
}

describe.skipIf(missingRelease())('packets, as in the release', () => {
  test.each(
    sampled([
      '--policy islip --width 64 --cell-bytes 128 --buffer-cells 4096 --max-frame-bytes 1000',
      '--snapshots --device-fill',
    ]),
  )('a capture crosses with %s', async (job) => {
    const words = `run --source packets --ports 4 --trace fixtures/racks.pcap --until 200us --addresses outer ${job} --capture out.pcapng`;
    const [then, now] = await Promise.all(
      [released, today].map(async ({ json }) => {
        const cwd = userFolder();
        return { result: await json(words, { cwd }), frames: framesIn(join(cwd, 'out.pcapng')) };
      }),
    );
    expect(then.frames.length).toBeGreaterThan(100);
    expect(now.frames).toEqual(then.frames);
    expect(breaks(then.result, now.result, ALL_BUT_COUNTS)).toEqual([]);
  });

  test.each([
    ["the released host schedules today's fabric", released, today],
    ["today's host schedules the released fabric", today, released],
  ])('%s', async (_, host, version) => {
    const { base, hosts: sockets } = await plugIn(4);
    const { device, udp } = await emulate(version, `--snapshots --device-fill --udp ${base}`);
    const { child, done } = host.start(
      `run --device ${device} --source packets --snapshots --device-fill --duration forever --json`,
    );
    onTestFinished(() => void child.kill());

    // A broadcast, sent until the run has begun and carries one.
    const frame = Buffer.from(`ffffffffffff02000000000188b5${'c3'.repeat(300)}`, 'hex');
    const sender = setInterval(() => sockets[0].send(frame, udp, '127.0.0.1'), 50);
    const copies = await Promise.race([
      Promise.all(sockets.slice(1).map(async (socket) => (await once(socket, 'message'))[0])),
      done.then(({ stderr }) => stderr),
    ]).finally(() => clearInterval(sender));
    expect(copies).toEqual([frame, frame, frame]);

    child.kill('SIGINT');
    const { code, stdout, stderr } = await done;
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ device: { agreed: true }, frames: { dropped: 0 } });
  });
});
