import type { Mapping } from '../../search/mapping/mapping.js';
import type { Plan } from '../../search/plan.js';
import type { Changes } from './stored-row.js';

// The two seams through which the `lookups` feature joins indices. An index that has neither pays nothing for them.

/** Follows the changes that one index stages and publishes. */
export interface Follower {
  /** Changes were staged, or their staging was undone. */
  staged(changes: Changes): void;
  /** The index has refreshed, and nobody has heard yet. */
  refreshed(): void;
  /** Whether a subscriber depends on the index's ticks through this follower. */
  isAwaited(): boolean;
  /** Whether the index's backlog, however short, means much work for this follower. */
  expectsMuchWork(): boolean;
}

/** Stands between an index's translog and its segments, and adds to each row the documents that it looks up. */
export interface Join {
  /** Knows the paths under each lookup's name. */
  readonly mapping: Mapping;
  /** How many rows wait to be joined again. */
  readonly backlog: number;
  /** Called once the index's other parts exist. */
  start(): void;
  /** Joins up to `limit` rows of the backlog, and stages them. */
  stage(limit: number): void;
  /** Stages every write to every index of the join. */
  stageAll(): void;
  /** Makes the published rows exact in all their looked-up fields, and leaves nothing staged. */
  republish(): void;
  /** Called before a view is held for later. */
  beforeSnapshot(): void;
  /** Compiles a request with `compile`, and adds `hit.lookups`. */
  plan(compile: () => Plan): Plan;
  close(): void;
}
