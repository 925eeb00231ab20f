import { outsideZone } from './clock.js';

/** Resolves once timers, input and painting have had a turn. Browsers slow down chained timers, but not messages. */
export function pause(): Promise<unknown> {
  return new Promise((resolve) =>
    outsideZone(() => {
      if (typeof MessageChannel !== 'function') return void setTimeout(resolve);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(0);
    }),
  );
}
