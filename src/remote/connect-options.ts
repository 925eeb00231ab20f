import { Input } from '../input.js';
import type { FeatureSet } from '../search/feature.js';
import type { StoreParts } from '../store/store.js';
import { Mapping } from '../search/mapping/mapping.js';
import type { AnyDocument, FieldPath } from '../search/types/fields.js';
import type { Mappings } from '../search/types/mappings.js';
import { IdRule } from '../store/writes/ids.js';
import { readSettings } from '../store/ticks/settings.js';
import type { Interval } from '../store/ticks/ticker.js';
import type { Duration, Id } from '../store/types/writes.js';
import type { Data } from '../values.js';
import { type ClusterAddress, readAddress } from './wire/cluster-address.js';

type HeaderValues = Readonly<Record<string, string>> | Headers;

/** Options for `connect`. */
export interface ConnectOptions<T = AnyDocument> {
  /** The cluster, or your proxy in front of it. In a browser it may be a path such as `/search`. */
  readonly url: string | URL;
  /** An index, or an alias of one index. */
  readonly index: string;
  /** The default is the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Sent with every request. A function is asked each time, and a request that gets a 401 is then sent once more. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  /** The field that holds the id, or a function that makes it. By default `id`, or a generated id if that is absent. */
  readonly id?: FieldPath<NoInfer<T>> | ((doc: T) => Id);
  /** Fields to read as `Date`s. Any other `Date` comes back as the ISO string that it was sent as. */
  readonly dates?: readonly FieldPath<NoInfer<T>>[];
  /** By which own writes are matched and sorted before the server shows them. By default the server is asked. */
  readonly mappings?: Mappings;
  /** The local tick, at which own writes reach live searches. The default is the store's. */
  readonly refreshInterval?: Duration;
  /** How often to fetch again what has a subscriber. By default, never. */
  readonly pollInterval?: Duration;
  /** How long one request may take. The default is `'30s'`. */
  readonly timeout?: Duration;
  /** How often a request is repeated after 429, 502 to 504 or a network fault. The default is 8. */
  readonly retries?: number;
  /** While this many writes are unacknowledged, more fail with `limit_exceeded`. The default is 10,000. */
  readonly maxPendingWrites?: number;
  /** How many rows of results, and how many documents, are kept without a subscriber. The default is 10,000. */
  readonly maxCachedDocs?: number;
  /** How long they are kept. The default is `'5m'`. */
  readonly maxCacheAge?: Duration;
}

/** The checked options of one connection. */
export interface Config {
  readonly features: FeatureSet;
  readonly name: string;
  readonly address: ClusterAddress;
  readonly ids: IdRule;
  readonly dates: readonly string[];
  /** The `mappings` option, compiled and as it was given. */
  readonly mapping: Mapping | undefined;
  readonly mappings: Data | undefined;
  readonly interval: Interval;
  readonly pollInterval: number | undefined;
  readonly timeout: number;
  readonly retries: number;
  readonly maxPendingWrites: number;
  readonly maxCachedDocs: number;
  readonly maxCacheAge: number;
}

const NAMES: readonly (keyof ConnectOptions)[] = [
  'url',
  'index',
  'fetch',
  'headers',
  'id',
  'dates',
  'mappings',
  'refreshInterval',
  'pollInterval',
  'timeout',
  'retries',
  'maxPendingWrites',
  'maxCachedDocs',
  'maxCacheAge',
];

export function readConfig(options: unknown, { defaults, features }: StoreParts): Config {
  const unnamed = new Input(options, undefined, 'invalid_setting');
  // A URL given in place of the options must not be quoted: it may hold a password.
  if (typeof options === 'string') unnamed.fail('expected options such as { url, index }');
  unnamed.keys(NAMES, 'option');
  const name = unnamed.at('index').string();
  // A URL parser would resolve these as path segments, even if they were escaped.
  if (name === '.' || name === '..') unnamed.at('index').expected('the name of an index');
  const input = new Input(options, name, 'invalid_setting');
  const duration = (key: string, min: number): number | undefined =>
    input.at(key).given ? input.at(key).duration(min) : undefined;
  return {
    name,
    features,
    address: readAddress(input),
    ids: new IdRule(input.at('id')),
    dates: input
      .at('dates')
      .items()
      .map((path) => path.string()),
    mapping: input.at('mappings').given ? new Mapping(input.at('mappings'), features) : undefined,
    mappings: (input.at('mappings').value ?? undefined) as Data | undefined,
    interval: readSettings(input, defaults).interval,
    pollInterval: duration('pollInterval', 1),
    timeout: duration('timeout', 1) ?? 30_000,
    retries: input.at('retries').integer(8),
    maxPendingWrites: input.at('maxPendingWrites').size(10_000, 1),
    maxCachedDocs: input.at('maxCachedDocs').size(10_000),
    maxCacheAge: duration('maxCacheAge', 0) ?? 300_000,
  };
}
