// @vitest-environment jsdom
import { useDoc, useSearch } from 'neartime/react';
import { createElement as h, memo, startTransition, StrictMode, Suspense, useLayoutEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { OPEN, setUp, textOf } from './binding.js';
import { describeLocalBehaviour } from './local-behaviour.js';
import { Probe, react, render } from './react-binding.js';
import { describeRemoteBehaviour, setUpRemote } from './remote-behaviour.js';
import { describeSyncedBehaviour } from './synced-behaviour.js';

const { act } = react;
const NOW = { query: { range: { due: { lt: 'now' } } } };

function Suspended(): never {
  throw new Promise(() => {});
}

describeLocalBehaviour(react);
describeRemoteBehaviour(react);
describeSyncedBehaviour(react);

test('a memoised row renders only when its document changes', async () => {
  const { index, tick } = setUp();
  const rendered: string[] = [];
  const Row = memo(({ doc }: any) => void rendered.push(doc.title) as undefined);
  const List = () => useSearch(index, { sort: ['title'] }).hits.map(({ id, doc }) => h(Row, { key: id, doc }));
  await render(h(List));
  index.update('a', { title: 'z' });
  index.put({ id: 'b', title: 'b', done: false });
  await act(tick);
  expect(rendered).toEqual(['a', 'b', 'c', 'z']);
});

test('a refresh between render and subscription is not missed', async () => {
  const { index } = setUp();
  function Writer() {
    useLayoutEffect(() => void index.update('a', { title: 'a2' }, { refresh: true }), []);
    return null;
  }
  const { text } = await render(h('p', null, h(Probe, { index }), h(Writer), '|', h(Probe, { index, id: 'a' })));
  expect(text()).toBe('a2,b,c|a2');
});

test('a refresh in the middle of a transition does not tear it', async () => {
  const { index } = setUp();
  const commits: string[] = [];
  const Tick = () => void index.update('a', { title: 'a2' }, { refresh: true }) as undefined;
  function Page() {
    useLayoutEffect(() => void commits.push(text()));
    return h('p', null, h(Probe, { index, request: { size: 1 } }), h(Tick), '|', h(Probe, { index, request: OPEN }));
  }
  const { root, text } = await render(null);
  await act(() => startTransition(() => root.render(h(Page))));
  expect(commits).toEqual(['a2|a2,b']);
});

describe('nothing leaks', () => {
  test('in StrictMode', async () => {
    const { index, subscriptions, tick } = setUp();
    const { text, unmount } = await render(h(StrictMode, null, h(Probe, { index }), '|', h(Probe, { index, id: 'a' })));
    await act(() => index.update('a', { title: 'a2' }));
    await act(tick);
    expect([text(), subscriptions.open]).toEqual(['a2,b,c|a2', 2]);
    await unmount();
    expect(subscriptions.open).toBe(0);
  });

  test('from a render that suspends for good', async () => {
    const { index, clock, subscriptions } = setUp();
    const renders: unknown[] = [];
    const children = [h(Probe, { index, request: NOW, renders }), h(Probe, { index, id: 'a' }), h(Suspended)];
    const { text } = await render(h(Suspense, { fallback: 'waiting' }, ...children));
    expect(renders).not.toEqual([]);
    expect([text(), subscriptions.open, clock.pending]).toEqual(['waiting', 0, 0]);
  });

  test('from a remote search, which fetches once in StrictMode and not at all if it never commits', async () => {
    const { remote: index, server, pass } = setUpRemote();
    await render(h(Suspense, null, h(Probe, { index, request: OPEN }), h(Probe, { index, id: 'a' }), h(Suspended)));
    await act(pass);
    expect(server.requests).toEqual([]);
    const { text } = await render(h(StrictMode, null, h(Probe, { index, request: OPEN })));
    await act(pass);
    expect([text(), server.requests.length]).toEqual(['fresh:a,b', 1]);
  });

  test('from a transition that never commits, while the old request stays live', async () => {
    const { index, clock, subscriptions, tick } = setUp();
    const page = (request: object) => h(Suspense, null, h(Probe, { index, request }), request === NOW && h(Suspended));
    const { root, text } = await render(page(OPEN));
    await act(() => startTransition(() => root.render(page(NOW))));
    index.delete('a');
    await act(tick);
    expect([text(), subscriptions.open, clock.pending]).toEqual(['b', 1, 0]);
  });
});

describe('server rendering', () => {
  function Page({ index, serverSnapshot, renders }: any) {
    const result = useSearch(index, OPEN, { serverSnapshot });
    renders?.push(result);
    return h('p', null, `${textOf(result)}|${textOf(useDoc(index, 'a', { serverSnapshot }))}`);
  }

  async function hydrate(props: object, serverIndex: unknown = setUp().index) {
    const host = document.createElement('div');
    host.innerHTML = renderToString(h(Page, { index: serverIndex }));
    const [served, mismatches] = [host.firstChild, [] as unknown[]];
    await act(() => {
      const root = hydrateRoot(host, h(Page, props), { onRecoverableError: (error) => mismatches.push(error) });
      onTestFinished(() => act(() => root.unmount()));
    });
    expect(mismatches).toEqual([]);
    expect(host.firstChild).toBe(served);
    return host;
  }

  test('gives the data and subscribes to nothing', () => {
    const { index, subscriptions } = setUp();
    expect(renderToString(h(Page, { index }))).toBe('<p>a,b|a</p>');
    expect(subscriptions.begun).toBe(0);
  });

  test('hydrates in one render, and goes live', async () => {
    const { index, tick } = setUp();
    const renders: unknown[] = [];
    const host = await hydrate({ index, renders });
    expect(renders).toHaveLength(1);
    await act(() => index.update('a', { title: 'a2' }));
    await act(tick);
    expect(host.textContent).toBe('a2,b|a2');
  });

  test('gives loading for a remote index, and so hydrates even if the client has answers', async () => {
    const [onServer, { remote: index, pass }] = [setUpRemote(), setUpRemote()];
    expect(renderToString(h(Page, { index: onServer.remote }))).toBe('<p>loading:|loading:none</p>');
    await render(h(Page, { index }));
    await act(pass);
    expect((await hydrate({ index }, onServer.remote)).textContent).toBe('fresh:a,b|fresh:a');
    expect(onServer.server.requests).toEqual([]);
  });

  test('hydrates from a snapshot if the index has moved on', async () => {
    const { index } = setUp();
    const serverSnapshot = index.snapshot();
    index.update('a', { title: 'a2' }, { refresh: true });
    expect((await hydrate({ index, serverSnapshot })).textContent).toBe('a2,b|a2');
  });
});
