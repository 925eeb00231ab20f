// What `neartime` and `neartime/core` both export. They differ in `createStore` alone.
export { type ErrorCode, NeartimeError } from './errors.js';
export { diffHits, type HitsDiff } from './operators/diff-hits.js';
export { ingest, type IngestOptions, type IngestProgress } from './operators/ingest.js';
export { searchIn } from './operators/search-in.js';
export { waitFor } from './operators/wait-for.js';
export { bulkInto, putInto } from './operators/write-into.js';
export type { Feature } from './search/feature.js';
export type { Aggregation, AggregationResults, Aggregations } from './search/types/aggregations.js';
export type { AnyDocument, FieldPath, FieldValue, Scalar } from './search/types/fields.js';
export type { Collapse, Highlight, InnerHitsOptions } from './search/types/hit-options.js';
export type { Lookup, WithAnyLookups, WithLookups } from './search/types/lookups.js';
export type { Analyzer, FieldMapping, Mappings, ServerSettings } from './search/types/mappings.js';
export type { Query } from './search/types/query-dsl.js';
export type { GeoPoint, QueryFor, RequestFor, SearchRequest, Sort } from './search/types/request.js';
export type { Hit, InnerHit, InnerHits, Mark, ResultFor, SearchResult } from './search/types/result.js';
export type { ScoreFunction } from './search/types/score-function.js';
export type { Projection, SourceFilter } from './search/types/source.js';
export type { Suggester, Suggestion } from './search/types/suggest.js';
export type { ClauseOptions } from './search/types/text-clauses.js';
export type { Store } from './store/store.js';
export type { IndexEvents } from './store/types/events.js';
export type { Explanation } from './store/types/explanation.js';
export type { Index } from './store/types/index-api.js';
export type {
  IndexOptions,
  IndexSettings,
  ReadOptions,
  Schema,
  SnapshotOptions,
  StoreOptions,
  StoreStorage,
} from './store/types/options.js';
export type { Entry, IndexStats, Snapshot } from './store/types/reads.js';
export type {
  BulkFailure,
  BulkOp,
  BulkOptions,
  BulkResult,
  CreateOptions,
  DeleteByQueryResult,
  Duration,
  Id,
  Patch,
  PutOptions,
  Refresh,
  UpdateByQueryResult,
  UpdateOptions,
  VersionOptions,
  WriteOptions,
  WriteResult,
  Written,
} from './store/types/writes.js';
