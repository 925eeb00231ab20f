import { AsyncPipe } from '@angular/common';
import { createEnvironmentInjector, effect, NgZone, runInInjectionContext, signal } from '@angular/core';
import { createStore } from 'neartime';
import { injectDoc, injectSearch } from 'neartime/angular';
import { expect, onTestFinished, test } from 'vitest';
import { thrown, track } from '../support/observe.js';
import { angular, component } from './angular-binding.js';
import { OPEN, setUp, textOf } from './binding.js';
import { describeLocalBehaviour } from './local-behaviour.js';
import { describeRemoteBehaviour, setUpRemote } from './remote-behaviour.js';
import { describeSyncedBehaviour } from './synced-behaviour.js';

/** The shared suites and what is Angular's own, under one kind of change detection. */
export function describeAngular(changeDetection: () => unknown) {
  const binding = angular(changeDetection);
  const { act, app, attach } = binding;
  const inContext = <R>(action: () => R) => runInInjectionContext(app().injector, action);

  describeLocalBehaviour(binding);
  describeRemoteBehaviour(binding);
  describeSyncedBehaviour(binding);

  test('signals are current without change detection', () => {
    const { index, tick } = setUp();
    const done = signal(false);
    const result = inContext(() => injectSearch(index, () => ({ query: { term: { done: done() } } })));
    const doc = inContext(() => injectDoc(index, 'c'));
    expect(textOf(result())).toBe('a,b');
    done.set(true);
    index.update('c', { title: 'c2' });
    expect([textOf(result()), textOf(doc())]).toEqual(['c', 'c2']);
    tick();
    expect(textOf(result())).toBe('c2');
  });

  test('a signal recovers from an invalid request', () => {
    const { index } = setUp();
    const size = signal(-1);
    const result = inContext(() => injectSearch(index, () => ({ size: size() })));
    expect(thrown(result)).toMatchObject({ code: 'invalid_request', path: 'size' });
    size.set(1);
    expect(textOf(result())).toBe('a');
  });

  test('a signal ends with its injector, and keeps its last value', async () => {
    const { index, subscriptions } = setUp();
    const injector = createEnvironmentInjector([], app().injector);
    const size = signal(1);
    const [read, unread] = [0, 1].map(() => injectSearch(index, () => ({ size: size() }), { injector }));
    const survivor = inContext(() => injectSearch(index));
    expect([read(), survivor()].map(textOf)).toEqual(['a', 'a,b,c']);
    injector.destroy();
    size.set(2);
    index.update('a', { title: 'a2' }, { refresh: true });
    expect([read(), survivor()].map(textOf)).toEqual(['a', 'a2,b,c']);
    expect(subscriptions.open).toBe(1);
    expect(textOf(unread())).toBe('a2,b');
    await act(() => {});
    expect(subscriptions.open).toBe(1);
  });

  test('a wrong call says what is wrong', () => {
    const { index } = setUp();
    expect(() => injectSearch(index)).toThrow(/injectSearch\(\) can only be used within an injection context/);
    expect(() => injectDoc(index, 'a', { injecter: app().injector } as any)).toThrow(/nearest known one is "injector"/);
  });

  test('an effect may write to the index that it reads, and depends only on what it read', async () => {
    const { index } = setUp();
    const seen: string[] = [];
    inContext(() => {
      const [doc, other] = [injectDoc(index, 'a'), injectDoc(index, 'b')];
      other();
      effect(() => {
        seen.push(textOf(doc()));
        index.update('b', { title: `after ${doc().title}` });
      });
    });
    await act(() => {});
    await act(() => index.update('a', { title: 'a2' }));
    await act(() => index.update('b', { title: 'b2' }));
    expect(seen).toEqual(['a', 'a2']);
  });

  test('search$ repaints through the async pipe', async () => {
    const { index, subscriptions, tick } = setUp();
    class Count {
      open$ = index.search$(OPEN);
    }
    const { ref, text } = attach(component('{{ (open$ | async).total }}', Count, { imports: [AsyncPipe] }));
    await act(() => app().tick());
    expect(text()).toBe('2');
    index.delete('a');
    await act(tick);
    expect(text()).toBe('1');
    ref.destroy();
    expect(subscriptions.open).toBe(0);
  });

  test.each(['answer', 'unmount', 'close', 'change'])('a loading view is unstable until its %s', async (end) => {
    const { remote: index, server, pass } = setUpRemote({ pollInterval: '1s' });
    const letGo = server.hold('_search');
    const view = await binding.mount({ index });
    const stable = track(app().whenStable());
    await act(pass);
    expect(stable.state).toBe('pending');
    if (end === 'answer') letGo();
    if (end === 'unmount') await view.unmount();
    if (end === 'close') void index.close();
    if (end === 'change') await view.update({ index: setUp().index });
    await act(pass);
    await expect.poll(() => stable.state, { timeout: 60_000 }).toBe('resolved');
  });

  test('no timer of the library keeps the application from becoming stable', async () => {
    const store = createStore();
    onTestFinished(() => store.close());
    const index = store.createIndex<any>('slow', { refreshInterval: '1h', ttl: '2h' });
    class Writer {
      due = injectSearch(index, () => ({ query: { range: { due: { lt: 'now' } } } }));
      saved = track(index.put({ id: 'a', due: new Date(0) }, { refresh: 'wait_for' }));
    }
    const { ref, text } = app().injector.get(NgZone).run(() => attach(component('{{ due().total }}', Writer)));
    await app().whenStable();
    expect([text(), ref.instance.saved.state]).toEqual(['0', 'pending']);
    await act(() => index.configure({ refreshInterval: '5ms' }));
    app().injector.get(NgZone).run(() => index.put({ id: 'b', due: new Date(0) }));
    await expect.poll(text, { timeout: 60_000 }).toBe('2');
    await app().whenStable();
  });
}
