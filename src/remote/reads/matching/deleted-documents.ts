// Completions and the groups of a collapse quote documents, and must not show one that this client has deleted.
import type { HitDetails, SearchResult } from '../../../search/types/result.js';
import type { Changes } from '../../state/change.js';
import { deepFreeze } from '../../wire/search-response.js';

function mapValues<V>(object: Readonly<Record<string, V>>, change: (value: V) => V): Record<string, V> {
  return deepFreeze(Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)])));
}

function notDeleted<V extends { readonly _id?: string }>(items: readonly V[], changes: Changes): V[] {
  return items.filter(({ _id }) => !changes.has(_id!) || changes.get(_id!)!.doc);
}

export function suggestWithoutDeleted(suggest: SearchResult['suggest'], changes: Changes): SearchResult['suggest'] {
  if (!suggest || !changes.size) return suggest;
  return mapValues(suggest, (all) => all.map((each) => ({ ...each, options: notDeleted(each.options, changes) })));
}

export function innerHitsWithoutDeleted(details: HitDetails | undefined, changes: Changes): HitDetails | undefined {
  if (!details?.inner_hits || !changes.size) return details;
  const inner_hits = mapValues(details.inner_hits, ({ hits: list }) => {
    const hits = notDeleted(list.hits, changes);
    const total = list.total && { ...list.total, value: list.total.value - (list.hits.length - hits.length) };
    return { hits: { ...list, total, hits } };
  });
  return { ...details, inner_hits };
}
