// What the generated aggregations mean, worked out from plain objects with no regard for speed.
import { DAY } from './generated.js';

/** A document or a nested object. */
interface Item {
  id: string;
  data: any;
  path: string;
  parent?: Item;
  below: Item[];
}

export function itemOf(data: any, id = data.id, path = '', parent?: Item): Item {
  const item: Item = { id, data, path, parent, below: [] };
  item.below = (data.items ?? data.parts ?? []).map((each) => itemOf(each, id, path ? 'items.parts' : 'items', item));
  return item;
}

function valuesOf({ data }: Item, { field, missing }: any): any[] {
  const values = [data[field.split('.').at(-1)] ?? []].flat();
  return values.length || missing === undefined ? values : [missing];
}

export function matches(item: Item, query: any): boolean {
  if (query.match_all) return true;
  if (query.bool) return query.bool.filter.every((clause: object) => matches(item, clause));
  const [[field, wanted]] = Object.entries<any>(query.term ?? query.terms ?? query.range);
  return valuesOf(item, { field }).some((value) => query.range ? value >= wanted.gte : [wanted].flat().includes(value));
}

const compare = (a: any, b: any) => a < b ? -1 : +(a > b);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const distinct = <T>(values: T[]) => [...new Set(values)];
const objectsAt = (item: Item, path: string): Item[] =>
  item.path === path ? [item] : item.below.flatMap((each) => objectsAt(each, path));
const holderAt = (item: Item, path: string): Item => item.path === path ? item : holderAt(item.parent!, path);

function stats(numbers: number[]) {
  const count = numbers.length;
  const sorted = [...numbers].sort(compare);
  const avg = count ? sum(numbers) / count : null;
  return { count, min: sorted[0] ?? null, max: sorted.at(-1) ?? null, avg, sum: sum(numbers) };
}

function percentile(sorted: number[], percent: number) {
  const rank = percent / 100 * sorted.length - 0.5;
  const [below, above] = [Math.floor(rank), Math.floor(rank) + 1].map((at) => sorted[at]);
  if (below === undefined || above === undefined) return below ?? above ?? null;
  return below + (above - below) * (rank - Math.floor(rank));
}

function metric(kind: string, body: any, items: Item[]): object {
  if (kind === 'top_hits') {
    const sign = { asc: 1, desc: -1, none: 0 }[body.sort?.[0].rank ?? 'none'];
    const first = [...items].sort((a, b) => sign && sign * (a.data.rank - b.data.rank)).slice(0, body.size);
    const hits = first.map(({ id, data }) => ({ _id: id, _source: data }));
    return { hits: { total: { value: items.length }, hits } };
  }
  const values = items.flatMap((item) => {
    const own = valuesOf(item, body);
    return typeof own[0] === 'string' ? distinct(own) : own;
  });
  if (kind === 'value_count') return { value: values.length };
  if (kind === 'cardinality') return { value: distinct(values).length };
  if (kind === 'percentiles') {
    values.sort(compare);
    return { values: Object.fromEntries(body.percents.map((each) => [each.toFixed(1), percentile(values, each)])) };
  }
  const figures = stats(values);
  if (kind !== 'extended_stats') return kind === 'stats' ? figures : { value: figures[kind] };
  const squares = sum(values.map((value) => value * value));
  const variance = (squares - figures.sum ** 2 / values.length) / values.length;
  return { ...figures, sum_of_squares: values.length ? squares : null, variance: values.length ? variance : null };
}

function termsOf(body: any, items: Item[], all: Item[], bucket: (items: Item[], head: object) => any) {
  const { size = 10, min_doc_count = 1, include = '.*', exclude = [], order = { _count: 'desc' } } = body;
  const path = body.field.split('.').slice(0, -1).join('.');
  const listed = min_doc_count ? items : all.flatMap((doc) => objectsAt(doc, path));
  const groups = distinct(listed.flatMap((item) => valuesOf(item, body)))
    .filter((key) => new RegExp(`^(${include})$`).test(key) && !exclude.includes(key))
    .map((key) => ({ key, rows: items.filter((item) => valuesOf(item, body).includes(key)) }))
    .filter(({ rows }) => rows.length >= min_doc_count);
  const sign = (order._key ?? order._count) === 'asc' ? 1 : -1;
  groups.sort((a, b) =>
    sign * (order._key ? compare(a.key, b.key) : a.rows.length - b.rows.length) || compare(a.key, b.key));
  return {
    sum_other_doc_count: sum(groups.slice(size).map(({ rows }) => rows.length)),
    buckets: groups.slice(0, size).map(({ key, rows }) => bucket(rows, { key })),
  };
}

function histogramOf(body: any, aggs: any, items: Item[], bucket: (items: Item[], head: object) => any) {
  const { interval = 5 * DAY, hard_bounds: { min, max } = { min: -Infinity, max: Infinity } } = body;
  const keysOf = (item: Item) => valuesOf(item, body).map((value) => Math.floor(value / interval) * interval + 0);
  const keys = distinct(items.flatMap(keysOf)).filter((key) => key >= min && key <= max);
  const buckets: any[] = [];
  for (let key = Math.min(...keys); key <= Math.max(...keys); key += interval) {
    const next = bucket(items.filter((item) => keysOf(item).includes(key)), { key });
    const before = buckets.at(-1);
    if (aggs.total) next.total = { value: (before?.total.value ?? 0) + next.doc_count };
    if (aggs.change && before) next.change = { value: next.doc_count - before.doc_count };
    buckets.push(next);
  }
  return { buckets: aggs.page ? buckets.sort((a, b) => b.doc_count - a.doc_count).slice(1, 4) : buckets };
}

function compositeOf({ sources, size, after }: any, items: Item[], bucket: (items: Item[], head: object) => any) {
  const [first, second] = [sources[0].a.terms, sources[1].b.histogram];
  const partsOf = (item: Item, source: any) => {
    const { interval, missing_bucket } = source;
    const parts = valuesOf(item, source).map((value) => interval ? Math.floor(value / interval) * interval : value);
    return parts.length || !missing_bucket ? parts : [null];
  };
  const keysOf = (item: Item) =>
    partsOf(item, first).flatMap((a) => partsOf(item, second).map((b) => JSON.stringify({ a, b })));
  const side = (a: any, b: any, { order }: any) =>
    (order === 'desc' ? -1 : 1) * (+(b === null) - +(a === null) || compare(a, b));
  const order = (x: any, y: any) => side(x.a, y.a, first) || side(x.b, y.b, second);
  const keysByItem = items.map(keysOf);
  const keys = distinct(keysByItem.flat()).map((key) => JSON.parse(key))
    .filter((key) => !after || order(key, after) > 0).sort(order).slice(0, size);
  const rowsOf = (key: object) => items.filter((_, i) => keysByItem[i].includes(JSON.stringify(key)));
  return { buckets: keys.map((key) => bucket(rowsOf(key), { key })), ...keys.length && { after_key: keys.at(-1) } };
}

function one({ aggs = {}, ...definition }: any, items: Item[], all: Item[]): object {
  const [[kind, body]] = Object.entries<any>(definition);
  const bucket = (rows: Item[], head = {}) => ({ ...head, doc_count: rows.length, ...naive(aggs, rows, all) });
  const where = (test: (item: Item) => boolean, head?: object) => bucket(items.filter(test), head);
  if (kind === 'terms') return termsOf(body, items, all, bucket);
  if (kind.endsWith('histogram')) return histogramOf(body, aggs, items, bucket);
  if (kind === 'composite') return compositeOf(body, items, bucket);
  if (kind === 'filter') return where((item) => matches(item, body));
  if (kind === 'missing') return where((item) => !valuesOf(item, body).length);
  if (kind === 'global') return bucket(all);
  if (kind === 'nested') return bucket(items.flatMap((item) => objectsAt(item, body.path)));
  if (kind === 'reverse_nested') return bucket(distinct(items.map((item) => holderAt(item, body.path ?? ''))));
  if (kind === 'filters') {
    const { p, q } = body.filters;
    const other = body.other_bucket && { _other_: where((item) => !matches(item, p) && !matches(item, q)) };
    return { buckets: { p: where((item) => matches(item, p)), q: where((item) => matches(item, q)), ...other } };
  }
  if (!body.ranges) return metric(kind, body, items);
  const numbersOf = (item: Item) => valuesOf(item, body).map((value) => body.origin ? value.lon * 111.195 : value);
  const ranges = [...body.ranges].sort((a, b) => body.origin ? 0 : a.from - b.from || a.to - b.to);
  return {
    buckets: ranges.map(({ key, from, to }) =>
      where((item) => numbersOf(item).some((n) => n >= from && n < to), { key })),
  };
}

/** The results for `items`, less keys that only repeat others. `all` are the documents, in order of first insertion. */
export function naive(aggs: Record<string, any>, items: Item[], all: Item[]): object {
  const named = Object.entries(aggs).filter(([name]) => /^a\d/.test(name));
  return Object.fromEntries(named.map(([name, definition]) => [name, one(definition, items, all)]));
}
