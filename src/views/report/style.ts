import { html } from './html.js';

export const STYLE = html`<style>
:root { color-scheme: light dark; --page: #f5f6f8; --card: white; --ink: #1c2330; --faint: #566074; --rule: #dfe3ea;
  --link: #2456b8; --alarm: #fdeeea; --caution: #fdf5e1; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #12161d; --card: #1c222c; --ink: #e6eaf1; --faint: #a3adbf; --rule: #323b4a;
    --link: #8ab4ff; --alarm: #3d211d; --caution: #352d19; }
}
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 960px; margin: 0 auto; padding: 32px 20px; display: flex; flex-wrap: wrap; gap: 16px; }
main > * { flex: 1 1 100%; min-width: 0; margin: 0; box-sizing: border-box; }
h1 { margin: 0 0 12px; font-size: 26px; line-height: 1.25; overflow-wrap: anywhere; }
h2 { margin: 4px 0 8px; font-size: 16px; }
pre { margin: 0; padding: 10px 14px; border-radius: 8px; background: #262e3c; color: #eef1f6; font-size: 13px;
  white-space: pre-wrap; overflow-wrap: anywhere; user-select: all; }
figure, section, dl > div { padding: 12px 16px; border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
figure.half { flex-basis: 400px; }
/* A chart carries colours of its own, for when it is saved. */
figure svg { margin: 0 auto; background: none !important; color: inherit !important; }
.narrow { display: none; }
figcaption { display: flex; gap: 24px; align-items: end; justify-content: space-between; margin-top: 8px; }
figcaption, dt, small, footer, section p { color: var(--faint); font-size: 13px; }
figcaption a { flex: none; color: var(--link); }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); gap: 16px; }
dd { margin: 0; font-size: 22px; font-weight: 600; overflow-wrap: anywhere; }
dd small { display: block; font-weight: 400; }
section div { overflow-x: auto; }
section p { margin: 10px 0 0; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; text-align: right; white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
th { color: var(--faint); font-weight: 500; white-space: normal; }
td { border-top: 1px solid var(--rule); }
[role=alert] { padding: 10px 14px; border-left: 4px solid #d9482f; background: var(--alarm); overflow-wrap: anywhere; }
[role=alert].warning, dl > .warning { border-color: #e69f00; background: var(--caution); }
@media screen and (max-width: 720px) {
  main { padding: 16px 10px; gap: 10px; }
  h1 { font-size: 20px; }
  figure, section, dl > div { padding: 10px 12px; }
  dl { grid-template-columns: 1fr 1fr; gap: 10px; }
  dd { font-size: 18px; }
  th, td { padding: 4px; font-size: 12px; white-space: normal; }
  .wide { display: none; }
  .narrow { display: block; }
}
@media print { body { background: white; } figure { break-inside: avoid; } figcaption a { display: none; } }
</style>`;
