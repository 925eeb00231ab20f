import type { Input } from '../../input.js';
import type { Engine } from '../../store/engine.js';
import { visible } from '../../store/ticks/when-visible.js';
import { illegalArgument } from '../http/http-error.js';

export type RefreshPolicy = 'false' | 'true' | 'wait_for';

export function readRefreshPolicy(parameters: Input): RefreshPolicy {
  const { value = 'false' } = parameters.at('refresh');
  if (value === 'false' || value === 'true' || value === 'wait_for') return value;
  if (value === '') return 'true';
  throw illegalArgument(`Unknown value for refresh: [${value}].`);
}

/**
 * Does what the policy says once a request has reached an index. `seqNo` is that of its last write, if any succeeded.
 * Resolves to the reply's `forced_refresh`, which the server leaves out rather than set to false.
 */
export async function applyRefreshPolicy(
  engine: Engine,
  policy: RefreshPolicy,
  seqNo: number | undefined,
  signal: AbortSignal | undefined,
): Promise<true | undefined> {
  if (engine.closed) return undefined;
  if (policy === 'true') {
    engine.refresher.refresh(true);
    engine.settle();
    return true;
  }
  if (policy === 'false' || seqNo === undefined) return undefined;
  return (await visible(engine, seqNo, signal, engine.documents.persistence)) || undefined;
}
