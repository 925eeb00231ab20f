import { element, setAttribute } from './dom.js';

// Heights are percentages of the window's.
const LOWEST = 20;
const HIGHEST = 95;
const FIRST = 45;
const KEY_STEPS = new Map([['ArrowUp', 5], ['ArrowDown', -5]]);

/** The top edge of a panel at the bottom of the window, which the pointer and the arrow keys move. */
export function resizeHandle(panel: HTMLElement): HTMLElement {
  const handle = element('div', {
    role: 'separator',
    tabindex: '0',
    'aria-label': 'Height of the panel',
    'aria-valuemin': `${LOWEST}`,
    'aria-valuemax': `${HIGHEST}`,
  });
  let height = FIRST;
  function resize(wanted: number): void {
    height = Math.min(HIGHEST, Math.max(LOWEST, wanted));
    panel.style.height = `${height}%`;
    setAttribute(handle, 'aria-valuenow', Math.round(height));
  }
  handle.addEventListener('keydown', (event) => {
    if (!KEY_STEPS.has(event.key)) return;
    event.preventDefault();
    resize(height + KEY_STEPS.get(event.key)!);
  });
  handle.addEventListener('pointerdown', ({ pointerId }) => handle.setPointerCapture(pointerId));
  handle.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) resize(100 - (100 * clientY) / window.innerHeight);
  });
  resize(FIRST);
  return handle;
}
