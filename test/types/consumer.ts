// A library built on neartime that annotates nothing: each export's type must be written by the compiler.
import * as neartime from 'neartime';
import type { Aggregations, Index, Mappings, Query, SearchRequest } from 'neartime';
import { injectDoc, injectSearch } from 'neartime/angular';
import { fileStorage } from 'neartime/node';
import { useDoc, useSearch } from 'neartime/react';
import { connect, mirror } from 'neartime/remote';
import { sync } from 'neartime/sync';

export interface Loan { id: string; tags: string[]; due: Date; fee?: number }

export const store = neartime.createStore({ storage: fileStorage('loans') });
export const loans = store.createIndex<Loan>('loans');
export const untyped = store.createIndex('untyped');
export const remote = connect<Loan>(store, { url: 'http://127.0.0.1', index: 'loans' });

// A spread makes the compiler spell out every member.
export const members = [{ ...store }, { ...loans }, { ...loans.snapshot() }, { ...remote }] as const;
export const synced = { ...sync<Loan>(store, 'synced', { load: () => [] }) };
export const operators = [
  neartime.putInto(loans), neartime.bulkInto(loans), neartime.searchIn(loans), neartime.diffHits<Loan>(),
] as const;

export const result = loans.search({
  aggs: {
    tags: { terms: { field: 'tags' }, aggs: { fee: { stats: { field: 'fee' } } } },
    days: { date_histogram: { field: 'due', calendar_interval: 'day' } },
    fees: { range: { field: 'fee', ranges: [{ to: 3 }] } },
    late: { filter: { exists: { field: 'fee' } }, aggs: { most: { max: { field: 'fee' } } } },
  },
});
export const { tags, days, fees, late } = result.aggregations;
export const parts = [tags.buckets[0].fee, fees.buckets[0], late.most, loans.search().aggregations?.any] as const;
export const live = [loans.search$(), remote.search$(), remote.get$('a'), mirror(remote, loans)] as const;
export const views = () =>
  [useSearch(remote), useDoc(remote, 'a'), injectSearch(loans), injectSearch(remote), injectDoc(remote, 'a')] as const;

export const clauses = (query: Query<Loan>) => ({ ...query });
export const kinds = (aggs: Aggregations<Loan>) => [aggs.first, { ...aggs.first }] as const;
export const field = (mappings: Mappings) => mappings.properties?.title;
export const sortOf = (request: SearchRequest<Loan>) => request.sort;

export const search = <T, A extends Aggregations<T>>(index: Index<T>, request: SearchRequest<T, A>) =>
  [index.search(request), useSearch(index, request), injectSearch(index, () => request)] as const;
export const facets = <A extends Aggregations<Loan>>(aggs: A) => loans.search({ aggs, size: 0 }).aggregations;
export const watch = <A extends Aggregations<Loan>>(request: SearchRequest<Loan, A>) => remote.search$(request);
export const save = <R extends neartime.Refresh>(loan: Loan, refresh: R) => loans.put(loan, { refresh });
