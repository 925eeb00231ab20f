// The panel itself is tested in Chromium, by test/browser/devtools.test.ts.
import { JSDOM } from 'jsdom';
import { inspect } from 'neartime/devtools';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectRefusal, setup } from '../support/setup.js';

test('without a page it does nothing, but still refuses bad input', async () => {
  const { store, index } = setup();
  expect(inspect(store)()).toBeUndefined();
  expectRefusal(() => inspect(index as any), 'invalid_request', 'a store from createStore');
  expectRefusal(() => inspect(store, { opne: true } as any), 'invalid_setting', '"open"');
  await store.close();
  expectRefusal(() => inspect(store), 'closed');
});

test('it works in jsdom, and a pause also holds back a search that follows the clock', () => {
  const { window } = new JSDOM();
  vi.stubGlobal('window', window).stubGlobal('document', window.document);
  onTestFinished(() => void vi.unstubAllGlobals());
  const { store, index, clock } = setup();
  index.put({ at: new Date(0) }, { refresh: true });
  const totals: number[] = [];
  index.search$({ query: { range: { at: { gte: 'now-2s' } } } }).subscribe(({ total }) => totals.push(total));

  const remove = inspect(store);
  const { shadowRoot } = document.querySelector('neartime-devtools')!;
  [...shadowRoot!.querySelectorAll('button')].find(({ textContent }) => textContent === 'Pause')!.click();
  clock.advance(5000);
  expect(totals).toEqual([1]);
  remove();
  expect([totals, clock.pending, document.body.children.length]).toEqual([[1, 0], 1, 0]);
});
