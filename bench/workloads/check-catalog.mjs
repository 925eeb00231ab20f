// Checks a catalogue page. Libraries break ties differently, so rows and facet values are checked by their figures.
import { isDeepStrictEqual } from 'node:util';
import { byPrice, commonest, countValues, PAGE, selector } from '../catalog-query.mjs';
import { WrongAnswer } from './check.mjs';

function expectEqual(got, wanted, what) {
  if (isDeepStrictEqual(got, wanted)) return;
  throw new WrongAnswer(`${what}: got ${JSON.stringify(got)}, wanted ${JSON.stringify(wanted)}`);
}

const pricesOf = (rows) => rows.map(({ price }) => price);

/** `got` must be current rows of `rows`, each once. */
export function checkMembers(got, rows) {
  const byId = new Map(rows.map((row) => [row.id, row]));
  expectEqual(new Set(got.map(({ id }) => id)).size, got.length, 'distinct rows');
  for (const { id, price, stock } of got) {
    expectEqual([price, stock], [byId.get(id)?.price, byId.get(id)?.stock], `row ${id}`);
  }
}

export function checkSorted(got, sorted, from = 0, size = PAGE) {
  expectEqual(pricesOf(got), pricesOf(sorted.slice(from, from + size)), `prices from ${from}`);
}

/** A `ranked` page may hold any rows of the selection. */
export function checkPage(page, docs, facets, selection, ranked = false) {
  const rows = docs.filter(selector(selection));
  expectEqual([page.total, page.docs.length], [rows.length, Math.min(rows.length, PAGE)], 'total and page size');
  checkMembers(page.docs, rows);
  if (!ranked) checkSorted(page.docs, rows.sort(byPrice));
  facets.forEach((facet, i) => {
    const counts = countValues(rows, facet);
    const got = page.counts[i];
    expectEqual(got.map(([, count]) => count), commonest(counts).map(([, count]) => count), `counts of ${facet}`);
    for (const [value, count] of got) expectEqual(count, counts.get(value), `count of ${value}`);
  });
}
