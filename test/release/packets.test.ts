// The fabric's timing is no promise. Its flags, its fields and the frames that it carries are.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sampled } from '../support/length.js';
import { breaks, emulate, missingRelease, released, today, userFolder } from './support.js';

const ENHANCED_PACKET_BLOCK = 6;
const ALL_BUT_COUNTS =
  /^(?!(ports|policy|source|snapshots|deviceFill|frames\.(in|out|dropped|held)|device\.agreed)$)/;

/** Each frame of a pcapng file as its output and its bytes, in no order of time. */
function framesIn(path) {
  const file = readFileSync(path);
  const frames = [];
  for (let at = 0; at < file.length; at += file.readUint32LE(at + 4)) {
    if (file.readUint32LE(at) !== ENHANCED_PACKET_BLOCK) continue;
    const bytes = file.toString('base64', at + 28, at + 28 + file.readUint32LE(at + 20));
    frames.push(`${file.readUint32LE(at + 8)} ${bytes}`);
  }
  return frames.sort();
}

/** An emulator with Ethernet ports, and a socket at the far end of each. It tries again if a UDP port is taken. */
async function emulateEthernet(version, tries = 5) {
  const base = 20_000 + 8 * Math.floor(Math.random() * 1000);
  const sockets = [0, 1, 2, 3].map((port) => createSocket('udp4').bind(base + 2 * port + 1, '127.0.0.1'));
  onTestFinished(() => {
    for (const socket of sockets) socket.close();
  });
  try {
    await Promise.all(sockets.map((socket) => once(socket, 'listening')));
    return { sockets, ...(await emulate(version, `--snapshots --device-fill --udp ${base}`)) };
  } catch (error) {
    if (tries === 1 || !/in use|EADDRINUSE/.test(error.message)) throw error;
    return emulateEthernet(version, tries - 1);
  }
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
    const { device, udp, sockets } = await emulateEthernet(version);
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
