import { element } from './dom.js';
import { STYLES } from './styles.js';

const TAG = 'neartime-devtools';

/** Adds an element to the page, and returns its shadow root, which has the panel's styles and none of the page's. */
export function attachHost(): ShadowRoot {
  const host = document.createElement(TAG);
  const root = host.attachShadow({ mode: 'open' });
  if ('adoptedStyleSheets' in document) {
    // A Content-Security-Policy refuses an inline style element, but not a constructed sheet.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
  } else root.append(element('style', {}, STYLES));
  // The page sees the host as the target of a key, so it would take typing in the panel for its own shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup']) root.addEventListener(type, (event) => event.stopPropagation());
  // The buttons of several stores' panels stand above one another.
  const taken = [...document.querySelectorAll<HTMLElement>(TAG)].map(({ style }) => style.getPropertyValue('--slot'));
  let slot = 0;
  while (taken.includes(`${slot}`)) slot++;
  host.style.setProperty('--slot', `${slot}`);
  (document.body ?? document.documentElement).append(host);
  return root;
}
