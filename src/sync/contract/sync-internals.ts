import type { Engine } from '../../store/engine.js';
import type { Data } from '../../values.js';

/** A write that the server has not answered, as it was made. */
export interface ListedWrite {
  readonly type: 'create' | 'update' | 'delete';
  readonly id: string;
  readonly key: string;
  readonly before: Data | undefined;
  readonly doc: Data | undefined;
  /** How often this tab has called `send` for it. */
  readonly attempts: number;
}

/** What the library's other layers may ask of a synced index. It is not public. */
export interface SyncInternals {
  /** Oldest first. */
  pendingWrites(): readonly ListedWrite[];
  /** The id that the server gave in place of this one, or else this one. */
  resolveId(id: string): string;
}

/** Told by shape, so that an application without a synced index bundles none of that code. */
export function syncInternalsOf({ documents }: Engine): SyncInternals | undefined {
  const internals = documents.persistence as Partial<SyncInternals> | undefined;
  return internals?.resolveId && (internals as SyncInternals);
}
