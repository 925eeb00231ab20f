// One dimension and one group for each facet, and a dimension for the sort.
import crossfilter from 'crossfilter2';
import { FACET_VALUES, PAGE } from '../catalog-query.mjs';

export const pkg = 'crossfilter2';
export const variants = { default: ['click', 'clickcities', 'click1m'] };

export function openCatalog(docs, facets) {
  const rows = crossfilter(docs);
  const everything = rows.groupAll();
  const price = rows.dimension((doc) => doc.price);
  const dimensions = new Map(facets.map((facet) => [facet, rows.dimension((doc) => doc[facet])]));
  const groups = new Map(facets.map((facet) => [facet, dimensions.get(facet).group()]));
  let filtered;
  return {
    select({ field, value }) {
      if (filtered !== dimensions.get(field)) filtered?.filterAll();
      (filtered = dimensions.get(field)).filterExact(value);
      const total = everything.value();
      // A group ignores the filter of its own dimension, but that facet's one count is the total.
      const pairsOf = (facet) => groups.get(facet).top(FACET_VALUES).map(({ key, value: count }) => [key, count]);
      const countsOf = (facet) => (facet === field ? [[value, total]] : pairsOf(facet).filter(([, count]) => count));
      return { total, docs: price.top(PAGE), counts: facets.map(countsOf) };
    },
  };
}
