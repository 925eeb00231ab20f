import '@angular/compiler';
import * as core from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { injectDoc, injectSearch, injectStatus } from 'neartime/angular';
import { afterEach, beforeEach } from 'vitest';
import { settle } from '../support/virtual-clock.js';
import { type Binding, type Props, textOf } from './binding.js';

/** Angular 19 has it under another name. */
export const zoneless = (): any =>
  ((core as any).provideZonelessChangeDetection ?? (core as any).provideExperimentalZonelessChangeDetection)();

/** What `@Component` does, for tests that are compiled without decorators. */
export function component<C>(template: string, type: C, metadata: core.Component = {}): C {
  return core.Component({ template, changeDetection: core.ChangeDetectionStrategy.OnPush, ...metadata })(type as any);
}

function probe(injectValue: (props: core.Signal<Props>) => core.Signal<unknown>, selector: string) {
  class Probe {
    props = core.input.required<Props>();
    value = injectValue(this.props);
    renders: unknown[] = [];
    show(_props: Props, value: unknown) {
      this.renders.push(value);
      return textOf(value);
    }
  }
  core.Input({ isSignal: true, required: true } as any)(Probe.prototype, 'props');
  return component('{{ show(props(), value()) }}', Probe, { selector });
}

const SearchProbe = probe((props) => injectSearch(() => props().index, () => props().request), 'search-probe');
const DocProbe = probe((props) => injectDoc(() => props().index, () => props().id), 'doc-probe');
const StatusProbe = probe((props) => injectStatus(() => props().index), 'status-probe');

/** Gives each test an application. It is a real one, not `TestBed`'s, so only Angular's own scheduler renders. */
export function angular(changeDetection: () => any) {
  let app: core.ApplicationRef;
  let errors: unknown[];
  beforeEach(async () => {
    const handler = { handleError: (error: unknown) => errors.push(error) };
    errors = [];
    const providers = [changeDetection(), { provide: core.ErrorHandler, useValue: handler }];
    app = await createApplication({ providers });
  });
  // A server cannot render while a browser platform exists.
  afterEach(core.destroyPlatform);

  async function act(action: () => unknown) {
    await action();
    await settle();
    // Angular renders on a timer that it has set by now. Stability would also wait for a cluster's answers.
    await new Promise((resolve) => setTimeout(resolve));
    await settle();
  }

  function attach<C>(type: core.Type<C>) {
    const ref = core.createComponent(type, { environmentInjector: app.injector });
    app.attachView(ref.hostView);
    return { ref, text: (): string => ref.location.nativeElement.textContent };
  }

  const binding: Binding = {
    act,
    renderNow: () => app.tick(),
    async mount(first) {
      const { ref, text } = attach(first.status ? StatusProbe : 'id' in first ? DocProbe : SearchProbe);
      const update = (props: Props) => act(() => ref.setInput('props', props));
      await update(first);
      return { renders: ref.instance.renders, errors, text, update, unmount: () => act(() => ref.destroy()) };
    },
  };
  return { ...binding, attach, app: () => app };
}
