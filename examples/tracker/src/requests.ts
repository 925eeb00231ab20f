import type { Query, Sort } from 'neartime';
import type { ListedIssue } from './data.js';

export const FACETS = ['status', 'priority', 'assignee.name', 'labels.name'] as const;
export type FacetField = (typeof FACETS)[number];

export type Filters = { readonly text: string } & Readonly<Record<FacetField, readonly (string | number)[]>>;

export const NO_FILTERS: Filters = { text: '', status: [], priority: [], 'assignee.name': [], 'labels.name': [] };

export const ORDERS = {
  Newest: [{ createdAt: 'desc' }],
  'Recently updated': [{ updatedAt: 'desc' }],
  Priority: [{ priority: 'desc' }, { createdAt: 'desc' }],
  Assignee: [{ 'assignee.name': 'asc' }, { createdAt: 'desc' }],
} satisfies Record<string, Sort<ListedIssue>>;

export type Order = keyof typeof ORDERS;

/** All the words in the title or all in the description, the last of them perhaps unfinished; or an issue's number. */
function textQuery(text: string): Query<ListedIssue> {
  const number = /^#?(\d+)$/.exec(text)?.[1];
  if (number) return { ids: { values: [number] } };
  return { multi_match: { query: text, type: 'bool_prefix', operator: 'and', fields: ['title', 'description'] } };
}

export function queryOf(filters: Filters): Query<ListedIssue> {
  const text = filters.text.trim();
  const chosen = FACETS.filter((field) => filters[field].length);
  const choices = chosen.map((field): Query<ListedIssue> => ({ terms: { [field]: filters[field] } }));
  return { bool: { filter: text ? [...choices, textQuery(text)] : choices } };
}

/** A facet is counted without its own choices, so that it goes on offering the others. */
export const facetRequest = (filters: Filters, field: FacetField) => ({
  query: queryOf({ ...filters, [field]: [] }),
  size: 0,
  aggs: { values: { terms: { field } } },
});

/** Rows are asked for in whole pages, so that most scrolling changes no request. */
const PAGE = 50;

export function rowsRequest(filters: Filters, order: Order, first: number, last: number) {
  const from = Math.floor(first / PAGE) * PAGE;
  const size = Math.ceil((last + 1) / PAGE) * PAGE - from;
  return { query: queryOf(filters), sort: ORDERS[order], from, size, highlight: { fields: { title: {} } } };
}
