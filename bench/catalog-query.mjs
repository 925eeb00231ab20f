// A catalogue page by a plain scan: the naive way to serve it, and the answer that each library is checked against.

export const PAGE = 20;
export const FACET_VALUES = 10;

export const byPrice = (a, b) => b.price - a.price;

/** A selection is a facet's `{ field, value }`, the `{ prefix }` of a word, a whole `{ word }`, or nothing. */
export function selector({ field, value, prefix, word }) {
  if (field) return (doc) => doc[field] === value;
  if (prefix) return ({ title }) => title.startsWith(prefix) || title.includes(` ${prefix}`);
  return word ? ({ title }) => ` ${title} `.includes(` ${word} `) : () => true;
}

/** For each value of a facet, how many of the rows have it. */
export function countValues(rows, facet) {
  const counts = new Map();
  for (const row of rows) counts.set(row[facet], (counts.get(row[facet]) ?? 0) + 1);
  return counts;
}

/** The commonest of some `[value, count]` pairs. */
export const commonest = (pairs) => [...pairs].sort((a, b) => b[1] - a[1]).slice(0, FACET_VALUES);

/** The dearest rows of a selection, its size, and the commonest values of each facet in it. */
export function scanCatalog(docs, facets, selection) {
  const rows = docs.filter(selector(selection));
  const counts = facets.map((facet) => commonest(countValues(rows, facet)));
  return { total: rows.length, counts, docs: rows.sort(byPrice).slice(0, PAGE) };
}
