export const STYLES = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --text: #1a1f2b; --soft: #616b7d;
  --rule: #e3e6ec; --edge: #a9b2c2; --accent: #4f46e5; --hub: #4f46e5; --remote: #0b8577;
  --provider: #b45f06; --warn: #b42318; --js: #6d66ee; --css: #22b3a2; --other: #b6bdca; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0f1218; --card: #181c25; --text: #e7eaf0; --soft: #98a2b5; --rule: #2a303d;
    --edge: #515b6f; --accent: #9d97ff; --hub: #9d97ff; --remote: #45cdbb; --provider: #f0ad54;
    --warn: #ff9a8f; --other: #5d677a; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1240px; padding: 40px 24px 80px; background: var(--page);
  color: var(--text); font: 14px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 30px; line-height: 1.25; letter-spacing: -.02em; overflow-wrap: anywhere; }
h2 { margin: 40px 0 2px; font-size: 18px; letter-spacing: -.01em; }
h3 { margin: 0 0 8px; font-size: 15px; overflow-wrap: anywhere; }
p { margin: 0 0 12px; color: var(--soft); }
a { color: inherit; text-decoration: none; }
small, summary { color: var(--soft); font-size: 12px; font-weight: 400; }
code { font: 13px ui-monospace, monospace; }
.hub { --role: var(--hub); } .remote { --role: var(--remote); } .provider { --role: var(--provider); }
header { display: flex; flex-wrap: wrap; gap: 20px 48px; align-items: end; justify-content: space-between; }
header p { margin: 0; }
header dl { display: flex; flex-wrap: wrap; gap: 12px 36px; margin: 0; }
header dt { color: var(--soft); font-size: 12px; }
header dd { margin: 0; font-size: 22px; font-weight: 600; }
.alarm { color: var(--warn); }
.card { padding: 16px 20px; overflow-x: auto; border: 1px solid var(--rule); border-radius: 12px; background: var(--card); }
.legend { display: flex; gap: 16px; justify-content: end; color: var(--soft); font-size: 12px; }
.legend span::before, .chip::before, h3::before { content: ""; display: inline-block; width: 7px; height: 7px;
  margin: 0 6px 1px 0; border-radius: 50%; background: var(--role); }
svg { display: block; margin: 4px auto; --lit: 1; --line: var(--edge); }
svg:has(.node:is(:hover, :focus-visible)) { --lit: .14; }
.edge { fill: none; stroke: var(--line); stroke-width: 1.25; opacity: var(--lit); marker-end: url(#tip); }
.implied { visibility: hidden; stroke-dasharray: 4 3; opacity: calc((var(--lit) - .14) * 2); }
svg:has(.node:is(:hover, :focus-visible)) .implied { visibility: visible; }
marker { fill: var(--edge); }
.node rect { fill: color-mix(in srgb, var(--role) 8%, var(--card)); stroke: var(--role); stroke-opacity: calc(var(--lit) * .6); }
.node circle { fill: var(--role); opacity: var(--lit); }
.node text { fill: var(--text); font-size: 13px; font-weight: 600; opacity: calc(var(--lit) + .2); }
.node .note { fill: var(--soft); font-size: 11.5px; font-weight: 400; }
table { width: 100%; border-collapse: collapse; }
th { color: var(--soft); font-size: 12px; font-weight: 500; text-align: left; }
th, td { padding: 7px 20px 7px 0; vertical-align: baseline; white-space: nowrap; }
td { border-top: 1px solid var(--rule); }
:is(th, td):last-child { padding-right: 0; }
.wide { width: 100%; white-space: normal; }
.number { font-variant-numeric: tabular-nums; text-align: right; }
.chip { display: inline-block; margin: 2px 4px 2px 0; padding: 0 9px 0 8px; border-radius: 99px; font-size: 12.5px;
  line-height: 22px; white-space: nowrap; background: color-mix(in srgb, var(--role) 11%, var(--card)); }
.chip:hover { background: color-mix(in srgb, var(--role) 24%, var(--card)); }
details { display: inline; } summary { display: inline; cursor: pointer; text-decoration: underline; white-space: nowrap; }
details[open] summary { display: none; }
.bar { display: flex; min-width: 3px; height: 10px; overflow: hidden; border-radius: 3px; }
.js { --role: var(--js); } .css { --role: var(--css); } .other { --role: var(--other); }
.bar i { background: var(--role); }
.warning { margin-top: 10px; border-left: 3px solid var(--warn); overflow-wrap: anywhere; }
.warning code { color: var(--warn); font-size: 12px; font-weight: 600; }
.warning p { margin: 2px 0 0; }
.modules { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); gap: 12px; }
.modules .card:target { outline: 2px solid var(--role); scroll-margin: 24px; }
.modules dl { display: grid; grid-template-columns: 60px minmax(0, 1fr); gap: 6px 8px; margin: 0; align-items: baseline; }
.modules dt { color: var(--soft); font-size: 12px; }
.modules dd { margin: 0; overflow-wrap: anywhere; }
`;
