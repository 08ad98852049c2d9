import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Binds the far ends of some Ethernet ports, at a base whose whole range is free. */
export async function plugIn(ports) {
  for (;;) {
    const sockets = Array.from({ length: 2 * ports }, () => createSocket('udp4'));
    const bind = (k, number) => once(sockets[k].bind(number, '127.0.0.1'), 'listening');
    await bind(0, 0);
    const base = sockets[0].address().port;
    const bound = await Promise.allSettled(sockets.slice(1).map((_, k) => bind(k + 1, base + k + 1)));
    const isFree = bound.every(({ status }) => status === 'fulfilled');
    const hosts = sockets.filter((_, k) => isFree && k % 2 === 1);
    for (const socket of sockets) if (!hosts.includes(socket)) socket.close();
    onTestFinished(() => hosts.map((host) => host.close()));
    if (isFree) return { base, hosts };
  }
}
