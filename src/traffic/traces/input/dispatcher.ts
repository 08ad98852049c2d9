import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { InputError } from '../../../support/errors.js';

/** Stands in for `Content-Encoding: gzip`, which would make fetch unpack the body before it can be checked. */
export const GZIPPED_HEADER = 'x-xbarctl-gzipped';

/** Carries one request: by the proxy that the environment names, if any, and with gzip left on its answer. */
export function createDispatcher(): Dispatcher {
  return createAgent().compose((dispatch) => (options, handler) => {
    const { onHeaders, onError } = handler;
    handler.onHeaders = (status, headers, ...rest) =>
      onHeaders?.call(handler, status, headers.map(hideGzip), ...rest) ?? true;
    // fetch would take a proxy's refusal for a cancelled request, and lose its status.
    handler.onError = (error) =>
      onError?.call(handler, error.message.startsWith('Proxy response') ? new Error(error.message) : error);
    return dispatch(options, handler);
  });
}

/** `headers` are names and values in turn. */
function hideGzip(text: Buffer, at: number, headers: Buffer[]): Buffer {
  const isGzip = at % 2 === 0 && /^content-encoding:(x-)?gzip$/i.test(`${text}:${headers[at + 1]}`);
  return isGzip ? Buffer.from(GZIPPED_HEADER) : text;
}

function createAgent(): Dispatcher {
  const [httpProxy, httpsProxy] = ['http_proxy', 'https_proxy'].map(proxyIn);
  if (!httpProxy && !httpsProxy) return new Agent();
  // Most proxies tunnel only to port 443, so plain HTTP is handed over as it is.
  const options = { httpProxy, httpsProxy, proxyTunnel: false };
  // The class announces that it is experimental, which is no concern of the user's.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return new EnvHttpProxyAgent(options);
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** As in curl, the name may be in either case and the scheme may be left out. */
function proxyIn(variable: string): string {
  const name = process.env[variable] ? variable : variable.toUpperCase();
  const value = process.env[name] ?? '';
  const url = value === '' || value.includes('://') ? value : `http://${value}`;
  if (url === '' || (/^https?:/i.test(url) && URL.canParse(url))) return url;
  throw new InputError(`$${name} must be an HTTP proxy, such as http://proxy:3128`);
}
