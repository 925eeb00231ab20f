import createClient from '@searchkit/instantsearch-client';
import type { Store } from 'neartime';
import { createFetch } from 'neartime/rest';
import Searchkit, { type Transporter } from 'searchkit';

/** Sends Searchkit's `_msearch` to the store. With a cluster, `connection: { host }` would take its place. */
function inProcess(store: Store): Transporter {
  const fetch = createFetch(store);
  return {
    async msearch(requests) {
      const lines = requests.flatMap(({ indexName, body }) => [{ index: indexName }, body]);
      const body = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
      const reply = await (await fetch('/_msearch', { method: 'POST', body })).json();
      const failed = reply.error ? reply : reply.responses.find((each: object) => 'error' in each);
      if (failed) throw new Error(failed.error.root_cause[0].reason);
      return reply.responses;
    },
  };
}

export function searchClient(store: Store): ReturnType<typeof createClient> {
  const searchkit = new Searchkit({
    connection: inProcess(store),
    search_settings: {
      search_attributes: ['title', 'director'],
      result_attributes: ['title', 'director', 'year', 'genre', 'certificate', 'rating'],
      highlight_attributes: ['title', 'director'],
      facet_attributes: ['genre', 'certificate'],
      filter_attributes: [{ attribute: 'rating', field: 'rating', type: 'numeric' }],
      sorting: {
        default: [
          { field: '_score', order: 'desc' },
          { field: 'votes', order: 'desc' },
        ],
        _by_rating: { field: 'rating', order: 'desc' },
        _by_year: { field: 'year', order: 'desc' },
      },
    },
  });
  // Searchkit's own query takes any one word. This one needs all: the last as a prefix, or each with a typo.
  const fields = ['title^3', 'director'];
  return createClient(searchkit, {
    getQuery: (query) => ({
      bool: {
        should: [
          { multi_match: { query, fields, operator: 'and', type: 'bool_prefix' } },
          { multi_match: { query, fields, operator: 'and', fuzziness: 'AUTO:4,8' } },
        ],
      },
    }),
  });
}
