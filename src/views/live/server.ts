import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setPriority } from 'node:os';
import type { RunView } from '../../commands/hooks.js';
import { html } from '../report/html.js';
import { page } from '../report/page.js';
import { liveBlocks, Samples } from './blocks.js';

// A process of its own, so that neither drawing nor a browser can hold up the run.

export type LiveMessage = { view: RunView } | { ending: { failure?: string } };

const REFRESH_MS = 500;
/** After the run, an open page gets this long to fetch the last picture. */
const LINGER_MS = 2500;
const LOW_PRIORITY = 10;

/** It asks for the next picture only once it has shown the last, so a slow browser just sees fewer. */
const SCRIPT = `
const [header, footer] = document.querySelectorAll('main > header, main > footer');
const state = () => document.querySelector('[role=status]');
while (!state().textContent.includes('ended')) {
  await new Promise((resume) => setTimeout(resume, ${REFRESH_MS}));
  const blocks = await fetch('blocks').then((answer) => answer.text()).catch(() => undefined);
  if (!blocks) {
    state().textContent = 'The run has ended.';
    break;
  }
  while (header.nextSibling !== footer) header.nextSibling.remove();
  header.insertAdjacentHTML('afterend', blocks);
}`;

const [command] = process.argv.slice(2);
const samples = new Samples();
let lastAsked = -Infinity;

function answer({ method, url, headers }: IncomingMessage): [status: number, body: string] {
  // Another name for this address would be a foreign site's, which must not read the run.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) return [403, 'Use 127.0.0.1.'];
  if (method !== 'GET') return [405, 'This page is read-only.'];
  if (url !== '/' && url !== '/blocks') return [404, 'There is no such page.'];
  lastAsked = performance.now();
  const blocks = liveBlocks(samples);
  return [200, url === '/' ? page('xbarctl, live', command, [blocks], SCRIPT) : html`${blocks}`.source];
}

const server = createServer((request, response) => {
  const [status, body] = answer(request);
  if (samples.ending) response.on('finish', () => process.exit());
  response
    .writeHead(status, { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' })
    .end(body);
});

server.listen(0, '127.0.0.1', () => {
  process.send?.(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  setPriority(LOW_PRIORITY);
});

process.on('message', (message: LiveMessage) => {
  if ('view' in message) samples.add(message.view);
  else samples.ending = message.ending;
});

process.on('disconnect', () => {
  const watched = performance.now() - lastAsked < LINGER_MS;
  setTimeout(() => process.exit(), watched && samples.ending ? LINGER_MS : 0);
});

// Ctrl-C at a terminal reaches this process too, which should outlast the run's orderly end.
process.on('SIGINT', () => {});
