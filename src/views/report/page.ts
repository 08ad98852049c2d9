import { createHash } from 'node:crypto';
import { VERSION } from '../../support/package.js';
import type { Chart } from './chart.js';
import { html, Markup } from './html.js';
import { STYLE } from './style.js';

// The charts are drawn ahead of time, so a page needs no script and may fetch nothing.
const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A page with a `script` may run that one alone, and talk to its own server. */
export function page(title: string, command: string, blocks: Markup[], script?: string): string {
  const hash = script && createHash('sha256').update(script).digest('base64');
  const policy = `${CONTENT_POLICY}${hash ? `; script-src 'sha256-${hash}'; connect-src 'self'` : ''}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
${STYLE}
</head>
<body>
<main>
<header><h1>${title}</h1>${command && html`<pre><code>${command}</code></pre>`}</header>
${blocks}
<footer>xbarctl ${VERSION}</footer>
</main>
${script && html`<script type="module">${new Markup(script)}</script>`}
</body>
</html>
`.source;
}

export function alertBlock(message: string): Markup {
  return html`<p role="alert">${message}</p>\n`;
}

export function warningBlock(message: string): Markup {
  return html`<p role="alert" class="warning">Warning: ${message}</p>\n`;
}

export interface Headline {
  label: string;
  value: string;
  detail: string;
  /** It shows trouble, and takes the colour of a warning. */
  warns?: boolean;
}

export function headlinesBlock(headlines: Headline[]): Markup {
  const items = headlines.map(
    ({ label, value, detail, warns }) =>
      html`<div${warns ? html` class="warning"` : ''}><dt>${label}</dt><dd>${value}<small>${detail}</small></dd></div>`,
  );
  return html`<dl>${items}</dl>\n`;
}

export function chartBlock({ name, caption, svg, narrowSvg, half }: Chart): Markup {
  const file = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  return html`<figure id="${name}" class="${half ? 'half' : 'full'}">
<div class="wide">${new Markup(svg)}</div>
<div class="narrow">${new Markup(narrowSvg)}</div>
<figcaption><span>${caption}</span><a download="${name}.svg" href="${file}">Save as SVG</a></figcaption>
</figure>\n`;
}

export function tableBlock(title: string, [header, ...rows]: string[][], note: string): Markup {
  return html`<section><h2>${title}</h2><div><table>
<thead><tr>${header.map((text) => html`<th>${text}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((text) => html`<td>${text}</td>`)}</tr>\n`)}</tbody>
</table></div><p>${note}</p></section>\n`;
}
