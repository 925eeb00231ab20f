/** Sizes are in pixels, since `rem` would follow the page's own font size. */
export const STYLES = `
:host { all: initial !important; display: contents !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }

.panel, .launcher {
  --back: #ffffff; --side: #f5f6f8; --line: #d9dde3; --text: #1b2029; --soft: #565f6d;
  --accent: #1f5fd0; --tint: #e6eefc; --wait: #8a5200; --wait-tint: #fff2d9; --good: #146c43; --bad: #b3261e;
  --violet: #7443c9; --mono: 12px/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  position: fixed; z-index: 2147483647; direction: ltr; color-scheme: light dark;
  font: 13px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; color: var(--text); background: var(--back);
}
@media (prefers-color-scheme: dark) {
  .panel, .launcher {
    --back: #171a20; --side: #1e222a; --line: #363c48; --text: #e6e9ef; --soft: #a3abb9;
    --accent: #86b3ff; --tint: #22314d; --wait: #f2bd62; --wait-tint: #3a2e17; --good: #6fd39c; --bad: #ff9d94;
    --violet: #bd9cff;
  }
}
@media print { .panel, .launcher { display: none !important; } }

button, input, textarea { font: inherit; color: inherit; }
button {
  padding: 3px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--back); cursor: pointer;
}
button:hover { border-color: var(--soft); }
button[aria-disabled='true'] { opacity: 0.5; cursor: default; }
button[type='submit'] { border-color: var(--accent); background: var(--accent); color: var(--back); font-weight: 600; }
input, textarea { min-width: 0; padding: 3px 8px; border: 1px solid var(--line); border-radius: 6px; background: none; }
label { display: flex; gap: 8px; align-items: center; min-width: 0; color: var(--soft); white-space: nowrap; }
label input { flex: 1; color: var(--text); }
small { font-size: 12px; color: var(--soft); }
p, dl, dd, pre, figure { margin: 0; }
pre, textarea { font: var(--mono); }
pre { flex: 1; min-height: 60px; padding: 8px 12px; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button[type='submit']:focus-visible { outline-offset: 1px; }

.launcher {
  right: 12px; bottom: calc(8px + var(--slot) * 40px); padding: 6px 14px; border-radius: 16px;
  font-weight: 600; box-shadow: 0 2px 8px #0003;
}
.panel {
  inset: auto 0 0; display: flex; flex-direction: column; contain: layout style;
  border-top: 1px solid var(--line); box-shadow: 0 -4px 16px #0002;
}
[role='separator'] { position: absolute; inset: -4px 0 auto; height: 8px; cursor: ns-resize; touch-action: none; }
.top {
  display: flex; flex-wrap: wrap; align-items: center; border-bottom: 1px solid var(--line); background: var(--side);
}
.brand { width: 200px; padding: 0 12px; font-size: 14px; }
.controls { display: flex; gap: 6px; align-items: center; margin-left: auto; padding: 5px 8px; }
.controls span { padding: 0 4px; color: var(--wait); font-weight: 600; }
.paused .top, .launcher.paused { background: var(--wait-tint); }
[role='tablist'] { display: flex; overflow: auto; }
[role='tab'] { flex: none; padding: 9px 12px; border: 0; border-radius: 0; background: none; text-align: left; }
[role='tab'] b { font-weight: 500; }
[role='tab']:hover b, [role='tab'][aria-selected='true'] b { color: var(--accent); }
.top [aria-selected='true'] { box-shadow: inset 0 -2px var(--accent); }
.body { display: flex; flex: 1; min-height: 0; }
.body > [role='tablist'] {
  flex: none; flex-direction: column; width: 200px; border-right: 1px solid var(--line); background: var(--side);
}
.body [role='tab'] > * { display: block; overflow: hidden; text-overflow: ellipsis; }
.body [role='tab'] b { font-weight: 600; }
.body [role='tab'] small { white-space: pre-line; }
.body [aria-selected='true'] { background: var(--tint); box-shadow: inset 2px 0 var(--accent); }
[role='tabpanel'] { display: flex; flex: 1; min-width: 0; overflow: auto; contain: strict; }

.split { display: flex; flex: 1; min-width: 0; }
.column, .table { display: flex; flex: 1; flex-direction: column; min-width: 0; min-height: 0; }
.split > :last-child { border-left: 1px solid var(--line); }
.split > .narrow { flex: 0 0 38%; }
.bar, .pager { display: flex; gap: 8px; align-items: center; justify-content: space-between; padding: 6px 12px; }
.bar { flex: none; min-height: 39px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.bar button { flex: none; }
.pager { justify-content: end; border-top: 1px solid var(--line); color: var(--soft); }
.note { padding: 16px 12px; color: var(--soft); }
.error { padding: 8px 12px; color: var(--bad); overflow-wrap: anywhere; }
.error:empty, .verdict:empty { padding: 0; border: 0; }

.scroller { flex: 1; min-height: 60px; overflow: auto; }
table { width: 100%; border-spacing: 0; }
th, td { height: 27px; padding: 0 12px; border-bottom: 1px solid var(--line); text-align: left; white-space: nowrap; }
th { position: sticky; top: 0; background: var(--back); color: var(--soft); font-size: 12px; font-weight: 500; }
tbody tr:hover { background: var(--side); }
td > * { display: block; max-width: 100%; overflow: hidden; text-overflow: ellipsis; }
td button { min-width: 24px; padding: 4px 0; border: 0; background: none; color: var(--accent); text-align: left; }
td.id, td.code { font: var(--mono); }
td.id > * { max-width: 200px; }
td.code { width: 100%; min-width: 140px; max-width: 0; }
td.state { color: var(--wait); }
.number { text-align: right; }

.activity { flex: 1; min-width: 0; height: max-content; padding: 12px 16px; }
dl { display: flex; flex-wrap: wrap; gap: 8px 28px; margin-bottom: 12px; }
dt { color: var(--soft); font-size: 12px; }
dd { font-size: 17px; font-weight: 600; }
.lane { display: grid; grid-template-columns: 170px 1fr 72px; gap: 12px; align-items: center; margin-bottom: 5px; }
.lane small { display: block; }
.lane > :last-child { font-weight: 600; text-align: right; }
.lane svg { width: 100%; height: 36px; border-radius: 4px; background: var(--side); }
.lane path { fill: currentColor; fill-opacity: 0.75; }
.lane.writes svg { color: var(--accent); }
.lane.unrefreshed svg { color: var(--wait); }
.lane.waiters svg { color: var(--violet); }
.lane.refreshes svg { color: var(--good); }
figcaption {
  display: flex; justify-content: space-between; margin: 0 84px 0 182px; color: var(--soft); font-size: 12px;
}

form { gap: 8px; padding: 8px 12px; }
form textarea { flex: 1; min-height: 60px; padding: 6px 8px; resize: none; }
form > div { display: flex; gap: 8px; }
form > div label { flex: 1; }
.verdict {
  padding: 8px 12px; border-left: 3px solid var(--wait); background: var(--wait-tint); overflow-wrap: anywhere;
}
.verdict[data-reason='listed'] { border-color: var(--accent); background: var(--tint); }

@media (max-width: 760px) {
  .brand { width: auto; }
  .paused .brand { display: none; }
  .body [role='tab'] small { white-space: nowrap; }
  .top [role='tablist'] { order: 1; width: 100%; }
  .body, .split { flex-direction: column; }
  .body > [role='tablist'] { flex-direction: row; width: auto; border-right: 0; border-bottom: 1px solid var(--line); }
  .split > *, .split > .narrow { flex: 0 0 200px; }
  .split > :last-child { border-top: 1px solid var(--line); border-left: 0; }
  .lane { grid-template-columns: 90px 1fr 56px; }
  .lane small { display: none; }
  figcaption { margin: 0 68px 0 102px; }
}
`;
