import type { Place } from '../../search/hits/ranking.js';
import { Input } from '../../input.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import { compile, type Plan } from '../../search/plan.js';
import type { Data } from '../../values.js';

/** What can be told locally about a document's part in a listing. A member is absent if only the server can tell. */
export interface LocalMatcher {
  readonly matches?: (id: string, doc: Data) => boolean;
  readonly order?: Order;
}

export interface Order {
  place(id: string, doc: Data): Place;
  /** Ties compare as equal: the server breaks them by where documents are stored. */
  compare(a: Place, b: Place): number;
  /** The listing starts beyond this place. */
  readonly start: Place | undefined;
}

function sortsByFields(sort: unknown): boolean {
  const names = [sort ?? []].flat().flatMap((key) => (typeof key === 'string' ? key : Object.keys(key as object)));
  return names.length > 0 && !names.includes('_score') && !names.includes('_doc');
}

/** Uses the local engine on the query and the sort, each of which it may not understand. */
export function compileMatcher(body: Data, after: unknown, mapping: Mapping, now: number): LocalMatcher {
  const tryCompile = (request: Data): Plan | undefined => {
    try {
      return compile(new Input(request), mapping, now);
    } catch {
      return undefined;
    }
  };
  const selection = tryCompile({ query: body.query, post_filter: body.post_filter });
  const query = selection?.context.needsIndex ? undefined : selection?.hitQuery;
  const sorted = tryCompile({ sort: body.sort, search_after: after });
  return {
    matches: query && ((id, doc) => query.test({ id, doc, order: 0 })),
    order:
      sorted && sortsByFields(body.sort)
        ? {
            place: (id, doc) => sorted.ranking.entry({ id, doc, order: 0 }, 0),
            compare: sorted.ranking.compare,
            start: sorted.start,
          }
        : undefined,
  };
}
