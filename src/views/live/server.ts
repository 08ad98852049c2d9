import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getPriority, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunView } from '../../commands/hooks.js';
import { type Ending, statusOf } from '../../commands/status.js';
import type { Markup } from '../report/html.js';
import { page } from '../report/page.js';
import { type LiveState, liveBlocks } from './blocks.js';
import { History } from './history.js';
import { metricsOf } from './metrics.js';

// A process of its own, so that neither drawing nor a browser can hold up the run.

export type LiveMessage = { view: RunView } | { ending: Ending };
/** The one message that goes back. */
export type Listening = { url: string } | { cause: string };

const REFRESH_MS = 500;
/** After the run, an open page gets this long to fetch the last picture. */
const LINGER_MS = 2500;
const RETRY_MS = 100;
const LOW_PRIORITY = 10;
const TYPES = {
  html: 'text/html; charset=utf-8',
  text: 'text/plain; charset=utf-8',
  json: 'application/json',
  metrics: 'text/plain; version=0.0.4; charset=utf-8',
};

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

const [command, port] = process.argv.slice(2);
const state: LiveState = { history: new History() };
let picture: { blocks: Markup; staleAt: number } | undefined;
let lastLooked = -Infinity;

/** All who ask at about one time share a picture. A slow one lasts longer, so drawing takes half the time at most. */
function draw(): Markup {
  lastLooked = performance.now();
  if (!picture || lastLooked >= picture.staleAt) {
    const blocks = liveBlocks(state);
    const now = performance.now();
    picture = { blocks, staleAt: now + Math.max(REFRESH_MS, now - lastLooked) };
  }
  return picture.blocks;
}

function answer({ method, url = '', headers }: IncomingMessage): [code: number, type: string, body: string] {
  // Another name for this address would be a foreign site's, which must not read the run.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? ''))
    return [403, TYPES.text, 'Use 127.0.0.1.'];
  if (method !== 'GET' && method !== 'HEAD') return [405, TYPES.text, 'This page is read-only.'];
  const [path] = url.split('?');
  if (path === '/') return [200, TYPES.html, page('xbarctl, live', command, [draw()], SCRIPT)];
  if (path === '/blocks') return [200, TYPES.html, draw().source];
  if (path !== '/status.json' && path !== '/metrics') return [404, TYPES.text, 'There is no such page.'];
  const status = state.latest?.status;
  if (!status) return [503, TYPES.text, 'The run has not begun.'];
  return path === '/metrics'
    ? [200, TYPES.metrics, metricsOf(status)]
    : [200, TYPES.json, `${JSON.stringify(status)}\n`];
}

const server = createServer((request, response) => {
  const [code, type, body] = answer(request);
  if (state.ending && type === TYPES.html) response.on('finish', () => process.exit());
  response
    .writeHead(code, { 'Content-Type': type, 'Cache-Control': 'no-store', Allow: 'GET, HEAD' })
    .end(body);
});

async function listen(): Promise<Listening> {
  // The page of a run that has just ended may still linger on the port.
  for (const deadline = performance.now() + LINGER_MS + RETRY_MS; ; await sleep(RETRY_MS)) {
    try {
      await once(server.listen(Number(port), '127.0.0.1'), 'listening');
      return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE') return { cause: code === 'EACCES' ? 'permission denied' : message };
      if (performance.now() > deadline) return { cause: 'it is in use' };
    }
  }
}

process.on('message', (message: LiveMessage) => {
  if ('view' in message) state.history.add(message.view);
  else [state.ending, picture] = [message.ending, undefined];
  const view = 'view' in message ? message.view : state.latest?.view;
  state.latest = view && { view, status: statusOf(view, state.ending) };
});

process.on('disconnect', () => {
  const watched = performance.now() - lastLooked < LINGER_MS;
  setTimeout(() => process.exit(), watched && state.ending ? LINGER_MS : 0);
});

// Ctrl-C at a terminal reaches this process too, which should outlast the run's orderly end.
process.on('SIGINT', () => {});

process.send?.(await listen());
setPriority(Math.max(getPriority(), LOW_PRIORITY));
