import 'fake-indexeddb/auto';
import { indexedDbStorage } from 'neartime/indexeddb';
import { onTestFinished, vi } from 'vitest';
import { settle, VirtualClock } from '../support/virtual-clock.js';

let databases = 0;

/** A tab's clock and its ear for other tabs. A frozen tab has neither, and one that stays frozen has crashed. */
export class Tab {
  frozen = false;
  readonly missed: (() => void)[] = [];

  constructor(readonly clock: VirtualClock) {}
}

/** Tabs on one IndexedDB, with messages between them in a repeatable order. */
export function browserTabs() {
  const tabs: Tab[] = [];
  const channels = new Set<Channel>();
  let now = 0;

  class Channel {
    onmessage?: (event: object) => void;
    readonly tab = tabs.at(-1)!;

    constructor(readonly name: string) {
      channels.add(this);
    }

    postMessage(data: unknown) {
      for (const other of channels) {
        const deliver = () => channels.has(other) && other.onmessage?.({ data });
        if (other === this || other.name !== this.name) continue;
        setImmediate(() => (other.tab.frozen ? other.tab.missed.push(deliver) : deliver()));
      }
    }

    close() {
      channels.delete(this);
    }
  }
  vi.stubGlobal('BroadcastChannel', Channel);
  onTestFinished(() => void vi.unstubAllGlobals());

  const transactions = vi.spyOn(IDBDatabase.prototype, 'transaction');
  onTestFinished(() => transactions.mockRestore());

  /** Resolves once no tab has begun a transaction for a while, and all that were begun have ended. */
  async function idle() {
    for (let quiet = 0; quiet < 12; quiet++) {
      await settle();
      const begun = transactions.mock.results.filter(({ type }) => type === 'return').map(({ value }) => value);
      if (begun.length) quiet = 0;
      if (begun.every((transaction) => transaction._state === 'finished')) transactions.mockClear();
    }
  }

  return {
    idle,
    newStorage: () => indexedDbStorage(`sync-${databases++}`),
    /** The next index to be opened belongs to this tab. */
    newTab: () => tabs[tabs.push(new Tab(new VirtualClock(now))) - 1],
    /** Moves on the clocks of the tabs that run, a second at a time. */
    async pass(ms: number) {
      for (const end = now + ms; now < end; ) {
        now = Math.min(end, now + 1000);
        for (const { frozen, clock } of tabs) if (!frozen) clock.advance(now - clock.now());
        await idle();
      }
    },
    async wake(tab: Tab) {
      tab.frozen = false;
      tab.clock.advance(now - tab.clock.now());
      for (const deliver of tab.missed.splice(0)) deliver();
      await idle();
    },
  };
}
