// Its own full-text index is off, as it is not used.
import itemsjs from 'itemsjs';
import { commonest, FACET_VALUES, PAGE } from '../catalog-query.mjs';

export const pkg = 'itemsjs';
export const variants = { default: ['click', 'clickcities', 'click1m'] };

export function openCatalog(docs, facets) {
  const facet = { size: FACET_VALUES, conjunction: true, chosen_filters_on_top: false, hide_zero_doc_count: true };
  // It adds an `_id` to each row that it is given.
  const engine = itemsjs(docs.map((doc) => ({ ...doc })), {
    native_search_enabled: false,
    sortings: { price: { field: 'price', order: 'desc' } },
    aggregations: Object.fromEntries(facets.map((name) => [name, { ...facet }])),
  });
  return {
    select({ field, value }) {
      const { data, pagination } = engine.search({ filters: { [field]: [value] }, sort: 'price', per_page: PAGE });
      const pairsOf = (name) => data.aggregations[name].buckets.map(({ key, doc_count: count }) => [key, count]);
      return { total: pagination.total, docs: data.items, counts: facets.map((name) => commonest(pairsOf(name))) };
    },
  };
}
