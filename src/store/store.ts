import type { SchedulerLike } from 'rxjs';
import { disposable, type WithAsyncDispose, type WithDispose } from '../disposable.js';
import { NeartimeError } from '../errors.js';
import { Input } from '../input.js';
import { CORE_LANGUAGE } from '../search/core-language.js';
import { featureSet } from '../search/feature-set.js';
import type { Feature, FeatureDefinition } from '../search/feature.js';
import type { AnyDocument } from '../search/types/fields.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import type { WithAnyLookups } from '../search/types/lookups.js';
import { Clock } from './ticks/clock.js';
import { Engine, type Shared } from './engine.js';
import { createFront } from './index-front.js';
import { Notifier } from './notifier.js';
import { DEFAULT_SETTINGS, readSettings, SETTING_NAMES } from './ticks/settings.js';
import { shapeKeeperIn } from './shape-keeper.js';
import { Ticker } from './ticks/ticker.js';
import type { Index } from './types/index-api.js';
import type { IndexOptions, StoreOptions } from './types/options.js';

/** Indices that share one clock, one storage and one order of notifications. */
export interface Store extends WithDispose, WithAsyncDispose {
  /**
   * Creates an index whose searches also reach the documents of other indices.
   *
   * @example store.createIndex<Issue>('issues', { lookups: { assignee: { index: users, field: 'assigneeId' } } });
   */
  createIndex<T extends object = AnyDocument, I = T>(
    name: string,
    options: IndexOptions<T, I> & {
      /** Documents of other indices that searches reach under these names. */
      readonly lookups: object;
    },
  ): Index<WithAnyLookups<T>, I>;
  /**
   * Creates an index. A name that is in use is an error, unless `reuse` is set.
   *
   * @example const todos = store.createIndex<Todo>('todos', { refreshInterval: '200ms' });
   */
  createIndex<T extends object = AnyDocument, I = T>(name: string, options?: IndexOptions<T, I>): Index<T, I>;
  /**
   * The open index of that name, or `undefined`.
   *
   * @example store.index<Todo>('todos')?.get('a');
   */
  index<T extends object = AnyDocument, I = T>(name: string): Index<T, I> | undefined;
  /**
   * Refreshes every index, and only then notifies.
   *
   * @example store.refresh();
   */
  refresh(): void;
  /**
   * Closes every index. Safe to repeat.
   *
   * @example await store.close();
   */
  close(): Promise<void>;
}

/** What a store lets other layers use. */
export interface StoreParts extends Shared {
  /** Closed along with the store. Each removes itself when it closes earlier. */
  readonly members: Set<{ close(): Promise<void> }>;
  requireOpen(): void;
}

const partsByStore = sharedWeakMap<Store, StoreParts>('stores');
let shapeKeeper: object | undefined;

export function partsOf(store: Store): StoreParts {
  return partsByStore.get(store) ?? new Input(store).expected('a store from createStore');
}

function schedulerOf(input: Input): SchedulerLike | undefined {
  const scheduler = input.value as SchedulerLike | undefined;
  if (!input.given) return undefined;
  const valid = typeof scheduler!.now === 'function' && typeof scheduler!.schedule === 'function';
  return valid ? scheduler : input.expected('an RxJS scheduler');
}

function featureOf(input: Input): FeatureDefinition {
  const valid = typeof input.at('name').value === 'string';
  return valid ? (input.value as FeatureDefinition) : input.expected("a feature from 'neartime/features'");
}

/** Creates a store that has `builtIn` besides the features that its options name. */
export function assembleStore(options: StoreOptions | undefined, builtIn: readonly Feature[]): Store {
  shapeKeeper ??= shapeKeeperIn(assemble(undefined, []));
  return assemble(options, builtIn);
}

function assemble(options: StoreOptions | undefined, builtIn: readonly Feature[]): Store {
  const input = new Input(options, undefined, 'invalid_setting');
  input.keys([...SETTING_NAMES, 'scheduler', 'storage', 'features'], 'option');
  const storage = input.at('storage');
  const clock = new Clock(schedulerOf(input.at('scheduler')));
  const notifier = new Notifier();
  const engines = new Map<string, Engine>();
  let closing: Promise<void> | undefined;
  let closed = false;
  const parts: StoreParts = {
    features: featureSet([CORE_LANGUAGE, ...builtIn, ...input.at('features').items().map(featureOf)]),
    clock,
    notifier,
    ticker: new Ticker(clock, notifier),
    defaults: readSettings(input, DEFAULT_SETTINGS),
    attach: storage.given
      ? (storage.at('attach').callback() ?? storage.expected('indexedDbStorage(…) or fileStorage(…)'))
      : undefined,
    engines,
    members: new Set(),
    requireOpen() {
      if (closed) throw new NeartimeError('closed', 'the store is closed; create a new one');
    },
  };

  const store: Store = disposable<Omit<Store, symbol>>({
    createIndex<T, I>(rawName: string, indexOptions: unknown) {
      parts.requireOpen();
      const name = new Input(rawName, undefined, 'invalid_setting', 'name').string();
      const given = new Input(indexOptions, name, 'invalid_setting');
      const open = engines.get(name);
      if (open && given.at('reuse').boolean()) return open.front as Index<T, I>;
      if (open) given.fail('the name is in use; choose another, close that index first, or pass reuse: true');
      const engine = new Engine(name, given, parts);
      const index = createFront<T, I>(engine, (saved) => {
        engines.delete(name);
        const leave = (): boolean => parts.members.delete(index);
        saved.then(leave, leave);
      });
      engines.set(name, engine);
      parts.members.add(index);
      return index;
    },
    index: <T, I>(name: string) => engines.get(name)?.front as Index<T, I> | undefined,
    refresh() {
      parts.requireOpen();
      parts.ticker.together([...engines.values()].map((engine) => [engine.refresher, () => engine.refresh()]));
    },
    close() {
      closed = true;
      return notifier.hold(() => (closing ??= allDone([...parts.members].map((member) => member.close()))));
    },
  });
  partsByStore.set(store, parts);
  return store;
}

/** Waits for all, even if one fails, and then fails with the first. */
async function allDone(tasks: readonly Promise<void>[]): Promise<void> {
  await Promise.allSettled(tasks);
  await Promise.all(tasks);
}
