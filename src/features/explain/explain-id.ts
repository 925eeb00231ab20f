import { Input } from '../../input.js';
import type { Plan } from '../../search/plan.js';
import type { Engine } from '../../store/engine.js';
import type { Explanation } from '../../store/types/explanation.js';
import { toId } from '../../store/writes/ids.js';
import { syncInternalsOf } from '../../sync/contract/sync-internals.js';
import { failingClause } from './failing-clause.js';
import { hitPosition } from './hit-position.js';
import { locate } from './located-row.js';

const explanation = (reason: Explanation['reason'], position?: number, path?: string): Explanation =>
  Object.freeze({ reason, position, path }) as Explanation;

/** A plan for no hits skips scoring, and a position may depend on the scores. */
function rankingPlan(engine: Engine, request: unknown): Plan {
  const plan = engine.compile(request);
  return plan.size ? plan : { ...engine.compile({ ...(request as object), size: 1 }), size: 0 };
}

/**
 * Tells why a document is or is not on a request's page. For one that is not, it also looks at what the next refresh
 * will publish, so that it never advises waiting or paging for a document that is about to go.
 */
export function explainId(engine: Engine, givenId: unknown, request: unknown): Explanation {
  const checkedId = toId(givenId, engine.name);
  const id = syncInternalsOf(engine)?.resolveId(checkedId) ?? checkedId;
  // Searches have a synced document under the id that it was created with, until the refresh after the server's reply.
  const firstId = (engine.front as { keyOf?(id: string): string }).keyOf?.(id) ?? id;
  const plan = rankingPlan(engine, request);
  const nextView = engine.view(true);
  const view = engine.view(false);

  const published = locate(id, view) ?? (firstId === id ? undefined : locate(firstId, view));
  const now = published && hitPosition(plan, published);
  if (now?.isOnPage) return explanation('listed', now.position);

  const { hasStaged } = engine.refresher.segments;
  const newest = hasStaged ? locate(id, nextView) : published;
  if (!newest) return explanation('missing');
  const next = hasStaged ? hitPosition(plan, newest) : now;
  if (!next) return explanation('no_match', undefined, failingClause(new Input(request, engine.name), plan, newest));
  return now && !next.isOnPage ? explanation('off_page', now.position) : explanation('unrefreshed');
}
