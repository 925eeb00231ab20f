import type { SchedulerLike } from 'rxjs';
import type { Feature } from '../../search/feature.js';
import type { AnyDocument, FieldPath } from '../../search/types/fields.js';
import type { Mappings, ServerSettings } from '../../search/types/mappings.js';
import type { Lookup } from '../../search/types/lookups.js';
import type { Duration, Id } from './writes.js';

/** The settings that can change while an index is open. */
export interface IndexSettings {
  /** A duration, `-1` (never), `0` (when the current task ends) or `'frame'`. The default is `'1s'`. */
  readonly refreshInterval?: Duration;
  /** How many requests may wait for a refresh before the next one forces it. The default is 1000. */
  readonly maxRefreshListeners?: number;
}

/** Where a store keeps its indices: what `indexedDbStorage` or `fileStorage` returns. */
export interface StoreStorage {
  /** For the store alone. */
  readonly attach: (index: never) => unknown;
}

/** Options for `createStore`. The settings are defaults for its indices. */
export interface StoreOptions extends IndexSettings {
  /** The source of all time. The default is the real clock. */
  readonly scheduler?: SchedulerLike;
  /** Keeps the indices between runs. By default they live in memory alone. */
  readonly storage?: StoreStorage;
  /** What a store from `neartime/core` can do besides the core's own. A store from `neartime` has them all. */
  readonly features?: readonly Feature[];
}

type SchemaResult<T> =
  | {
      /** The output for a valid document. */
      readonly value: T;
      readonly issues?: undefined;
    }
  | {
      /** What is wrong with an invalid document. */
      readonly issues: readonly {
        /** The fault, in words. */
        readonly message: string;
        /** The keys that lead to the faulty value. */
        readonly path?: readonly (PropertyKey | {
          /** One key of the path. */
          readonly key: PropertyKey;
        })[] | undefined;
      }[];
    };

/** What neartime needs of a Standard Schema, such as one from zod or valibot. */
export interface Schema<T, I = T> {
  /** What the schema's library provides under the Standard Schema specification. */
  readonly '~standard': {
    /** Checks a value, and gives its output or its issues. */
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
    /** Carries the schema's types. It has no value at run time. */
    readonly types?: {
      /** What writes take. */
      readonly input: I;
      /** What is stored. */
      readonly output: T;
    } | undefined;
  };
}

/** Options for `createIndex`. `I` is the input type of the schema. */
export interface IndexOptions<T = AnyDocument, I = T> extends IndexSettings {
  /** The field that holds the id, or a function that makes it. By default `id`, or a generated id if that is absent. */
  readonly id?: FieldPath<NoInfer<T>> | ((doc: T) => Id);
  /** How fields are indexed, as Elasticsearch spells it. No field needs one. */
  readonly mappings?: Mappings;
  /** A server's index settings, of which `analysis` and `query.default_field` have an effect. */
  readonly settings?: ServerSettings;
  /** Checks every written document; its output is what is stored. It must be synchronous. */
  readonly schema?: Schema<T, I>;
  /** Fields in which no two documents may hold the same value. */
  readonly unique?: readonly FieldPath<NoInfer<T>>[];
  /** How long a document lives after it was last written. */
  readonly ttl?: Duration;
  /** Past this many documents, the one that was inserted first is dropped. */
  readonly maxDocs?: number;
  /** `false` keeps this index in memory alone, although the store has a storage. */
  readonly storage?: boolean;
  /** Documents of other indices that searches reach under these names, and that hits carry in `lookups`. */
  readonly lookups?: Readonly<Record<string, Lookup<NoInfer<T>>>>;
  /** Returns the open index of this name, if there is one, with the options that it has. For hot reload. */
  readonly reuse?: boolean;
}

/** Options for reads. */
export interface ReadOptions {
  /** Whether to see writes that no refresh has published. On for `get` and by-query calls, off for searches. */
  readonly realtime?: boolean;
}

/** Options for `snapshot` and `scroll`. */
export interface SnapshotOptions {
  /** It expires when unused for this long. Without this it lasts until it is closed. */
  readonly keepAlive?: Duration;
}
