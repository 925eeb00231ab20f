import { BUCKET_MS } from './probes/activity-history.js';
import type { StoreProbe } from './probes/store-probe.js';
import { button, element, setHidden, setText } from './ui/dom.js';
import { resizeHandle } from './ui/resize-handle.js';
import { attachHost } from './ui/shadow-host.js';
import { Workspace } from './workspace.js';

const DRAW_MS = 200;
const REDUCED_MOTION_DRAW_MS = 1000;
/** After drawing, the panel rests this many times as long as that took, so a slow view cannot crowd out the page. */
const REST_FACTOR = 20;

/** Adds the panel to the page, and returns the function that takes it out again. */
export function mountPanel(probe: StoreProbe, startsOpen: boolean): () => void {
  const workspace = new Workspace(probe);
  const state = element('span', { role: 'status' });
  const pause = button('Pause', () => act(() => (probe.paused ? probe.resume() : probe.pause())), {
    title: 'Hold back the ticks of every index, or let them through again',
  });
  const step = button('Step', () => act(() => probe.step()), { title: 'Refresh every index once' });
  const hide = button('Hide', () => toggle(false), { title: 'Escape' });
  const brand = element('b', { class: 'brand' }, 'neartime');
  const controls = element('div', { class: 'controls' }, state, pause, step, hide);
  const panel = element('section', { class: 'panel', 'aria-label': 'neartime devtools', lang: 'en' });
  const top = element('div', { class: 'top' }, brand, workspace.viewTabs.element, controls);
  panel.append(resizeHandle(panel), top, workspace.element);
  const launcher = button('neartime', () => toggle(true), { class: 'launcher', 'aria-expanded': 'false' });
  const reducedMotion = window.matchMedia?.('(prefers-reduced-motion: reduce)');
  let nextDraw = 0;

  function draw(): void {
    const started = performance.now();
    const { paused } = probe;
    setText(state, paused ? 'Ticks are paused' : '');
    setText(pause, paused ? 'Resume' : 'Pause');
    setText(launcher, paused ? 'neartime: paused' : 'neartime');
    for (const node of [panel, launcher]) node.classList.toggle('paused', paused);
    if (!panel.hidden) workspace.update();
    const rest = (performance.now() - started) * REST_FACTOR;
    // Half a sample early, or the timer's jitter would make every other drawing late.
    nextDraw = started + Math.max(rest, reducedMotion?.matches ? REDUCED_MOTION_DRAW_MS : DRAW_MS) - BUCKET_MS / 2;
  }

  function act(action: () => void): void {
    action();
    draw();
  }

  function show(open: boolean): void {
    setHidden(panel, !open);
    setHidden(launcher, open);
    draw();
  }

  function toggle(open: boolean): void {
    show(open);
    (open ? workspace : launcher).focus();
  }

  function sample(): void {
    const now = performance.now();
    for (const index of probe.indices.values()) index.sample(now);
    if (!panel.hidden && !document.hidden && now >= nextDraw) draw();
  }

  panel.addEventListener('keydown', ({ key, isComposing }) => {
    if (key === 'Escape' && !isComposing) toggle(false);
  });
  const root = attachHost();
  root.append(panel, launcher);
  show(startsOpen);
  sample();
  const timer = window.setInterval(sample, BUCKET_MS);
  return () => {
    window.clearInterval(timer);
    root.host.remove();
  };
}
