import { useDoc, useSearch, useStatus } from 'neartime/react';
import { act as reactAct, Component, createElement as h, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { onTestFinished, vi } from 'vitest';
import { type Binding, type Props, textOf } from './binding.js';

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

const act = (action: () => unknown) => reactAct(async () => void (await action()));

/** Shows a search or a document as text. */
export function Probe({ renders, ...props }: Props & { renders?: unknown[] }) {
  const { index, id, request, status } = props;
  const value = status ? useStatus(index) : 'id' in props ? useDoc(index, id) : useSearch(index, request);
  renders?.push(value);
  return textOf(value);
}

class Boundary extends Component<{ errors: unknown[]; children?: ReactNode }> {
  override state = { failed: false };

  static getDerivedStateFromError() {
    // React logs what a boundary catches.
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    return { failed: true };
  }

  override componentDidCatch(error: unknown) {
    this.props.errors.push(error);
  }

  override render() {
    return this.state.failed ? null : this.props.children;
  }
}

/** Renders into a root of its own, which goes with the test. */
export async function render(element: ReactNode) {
  const host = document.createElement('div');
  const root = createRoot(host);
  const show = (next: ReactNode) => act(() => root.render(next));
  const unmount = () => act(() => root.unmount());
  onTestFinished(unmount);
  await show(element);
  return { root, show, unmount, text: () => host.textContent! };
}

export const react: Binding = {
  act,
  renderNow: () => flushSync(() => {}),
  async mount(first) {
    const [renders, errors] = [[], []];
    const tree = (props: Props) => h(Boundary, { errors }, h(Probe, { ...props, renders }));
    const { show, unmount, text } = await render(tree(first));
    return { renders, errors, text, unmount, update: (props) => show(tree(props)) };
  },
};
