import { firstOf } from '../../algorithms/first-of.js';
import type { Result } from '../../search/execute.js';
import type { RequestKey } from '../../search/feature.js';
import { fetchHits } from '../../search/fetch.js';
import { type SortValue, sortValue } from '../../search/field-indices/sort-values.js';
import type { Ranked } from '../../search/hits/collect.js';
import type { Entry } from '../../search/hits/ranking.js';
import type { Plan } from '../../search/plan.js';
import type { HitDetails } from '../../search/types/result.js';
import type { Row, View } from '../../search/view.js';
import { compileHitList, withInnerHits } from '../hit-list.js';
import { forEachMatch } from '../visible-matches.js';

/** Ranks the first hit of each group, and counts the matches. The ranked `total` counts groups, as paging needs. */
function collectHeads(plan: Plan, view: View, capacity: number, keyOf: (row: Row) => SortValue): [Ranked, number] {
  const { ranking, hitQuery, fixedScore, start } = plan;
  const { sense, compare } = ranking;
  const heads = new Map<SortValue, Entry>();
  let matches = 0;
  forEachMatch(hitQuery, view, fixedScore === undefined, (row, scored) => {
    matches++;
    const key = keyOf(row);
    const head = heads.get(key);
    const score = fixedScore ?? scored;
    // A page before a cursor ranks from the end, but its groups have the same heads.
    if (head && ranking.primary(row, score) * sense > head.primary * sense) return;
    const entry = ranking.entry(row, score);
    if (!head || compare(entry, head) * sense < 0) heads.set(key, entry);
  });
  const ahead = [...heads.values()].filter((head) => !start || compare(head, start) > 0);
  const entries = firstOf(capacity, ahead.length, (i) => ahead[i], compare);
  return [{ entries, total: heads.size, skipped: heads.size - ahead.length }, matches];
}

export const collapse: RequestKey = (input, plan) => {
  input.keys(['field', 'inner_hits', 'max_concurrent_group_searches']);
  const { context, hitQuery, query } = plan;
  const name = input.at('field').string();
  const field = context.valueField(name, input.at('field'));
  const keyOf = (row: Row): SortValue => sortValue(field, 'min', row);
  const lists = input.at('inner_hits').limitedItems().map((options) => ({
    name: options.at('name').given ? options.at('name') : options.at('name').with(name),
    list: compileHitList(options, context, query),
  }));
  const scoring = lists.some(({ list }) => list.showsScore) && query.score === undefined;
  // Scores move with every document in the index, which a live search follows only if its own hits show them.
  if (scoring && plan.fixedScore !== undefined) context.needsIndex = true;
  /** How many documents matched when the hits were last collected. */
  let total = 0;

  /** The matches in each group of a page, with their scores. */
  function membersOf(page: readonly Entry[], view: View): Map<SortValue, [Row, number][]> {
    const groups = new Map(page.map(({ row }): [SortValue, [Row, number][]] => [keyOf(row), []]));
    const common = Math.fround(query.score ?? 0);
    forEachMatch(hitQuery, view, scoring, (row, score) => {
      groups.get(keyOf(row))?.push([row, scoring ? score : common]);
    });
    return groups;
  }

  function fetch(result: Result, page: readonly Entry[], view: View): Result {
    const groups = lists.length && page.length ? membersOf(page, view) : undefined;
    const step = (row: Row, hit: HitDetails): HitDetails => {
      const key = keyOf(row);
      const details = { ...hit };
      const value = typeof field.values(row) === 'boolean' ? !!key : key;
      if (key !== null) details.fields = Object.freeze({ ...hit.fields, [name]: Object.freeze([value]) });
      for (const { name: listName, list } of lists) {
        const members = groups!.get(key)!;
        const { ranking, capacity } = list;
        const first = firstOf(capacity, members.length, (i) => ranking.entry(...members[i]), ranking.compare);
        Object.assign(details, withInnerHits(details, listName, list.present(first, members.length)));
      }
      return details;
    };
    return fetchHits([step])({ ...(plan.fetch?.(result, page, view) ?? result), total }, page, view);
  }

  return {
    ...plan,
    collect(finished, view, capacity) {
      const [ranked, matches] = collectHeads(finished, view, capacity, keyOf);
      total = matches;
      return ranked;
    },
    fetch,
  };
};
