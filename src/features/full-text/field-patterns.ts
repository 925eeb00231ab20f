import type { Input } from '../../input.js';
import { Context } from '../../search/context.js';
import { exactTerm, Field } from '../../search/mapping/field.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import type { Query } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';
import { pathPattern } from '../requested-fields.js';
import type { BoostedField } from './blended-terms.js';
import { forEachLeaf, pathsIn } from './document-paths.js';

/** Gives the fields that a name or a pattern with `*` stands for, by path. */
export type FieldFinder = (pattern: string, at: Input) => Map<string, Field>;

/** A server maps a string as text with a keyword beside it. */
const withKeyword = (path: string): string[] => [path, `${path}.keyword`];

/** Whether a path in a document is left to be searched as unmapped, and is not a mapped field or a part of one. */
function isUnmapped({ declared }: Mapping, path: string): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const type = declared.get(path.slice(0, end))?.type;
    if (type && type !== 'object' && (type !== 'nested' || end === path.length)) return false;
  }
  return !!path && path !== '_id';
}

/**
 * Compiles a clause whose fields may be patterns. Unmapped fields are known only from the documents, so the clause is
 * compiled again whenever it meets a row or a view with a new one. A field that a row lacks cannot make it match or
 * change its score, so the result does not depend on what the clause has met before.
 */
export function withFieldPatterns(context: Context, build: (find: FieldFinder, context: Context) => Query): Query {
  const { mapping } = context;
  const patterns = new Map<string, (path: string) => boolean>();
  const seen = new Set<string>();
  const unmapped: string[] = [];

  const compile = (into: Context): Query =>
    build((pattern, at) => {
      if (!pattern.includes('*')) return new Map([[pattern, into.field(pattern, at)]]);
      const fits = pathPattern(pattern);
      const paths = [...mapping.fields].filter(([, { type }]) => type !== 'opaque').map(([path]) => path);
      const found = [...paths, ...unmapped.sort()].filter(fits);
      if (mapping.dynamic) {
        patterns.set(pattern, fits);
        // The pattern itself stands in for the fields to come. So the first compilation checks all parameters and notes
        // what the clause depends on, and a new field never changes which pieces of the text count as words.
        found.push(...withKeyword(pattern).filter(fits));
      }
      return new Map(found.map((path) => [path, into.field(path, at)]));
    }, into);

  let query = compile(context);
  if (!patterns.size) return query;
  const wanted = (path: string): boolean => [...patterns.values()].some((fits) => fits(path));
  let compiled = 0;
  let warmers: Context['warmers'] = [];

  function note(path: string): void {
    if (seen.has(path)) return;
    seen.add(path);
    if (isUnmapped(mapping, path)) unmapped.push(...withKeyword(path).filter(wanted));
  }

  function current(): Query {
    if (compiled < unmapped.length) {
      const fresh = new Context(mapping, context.now);
      query = compile(fresh);
      compiled = unmapped.length;
      warmers = fresh.warmers;
    }
    return query;
  }

  function expand({ segments }: View): Query {
    for (const segment of segments) pathsIn(segment).forEach(note);
    return current();
  }

  /** Every value of a row with its path, by which a live search tells whether an update concerns it. */
  function leaves({ doc }: Row): unknown[] | undefined {
    const found: unknown[] = [];
    forEachLeaf(doc, (path, value) => withKeyword(path).some(wanted) && found.push(path, value));
    return found.length ? found : undefined;
  }

  context.warmers.push((segment) => warmers.map((warm) => warm(segment)));
  context.expanders.push(expand);
  context.queried.push(new Field({ type: 'unmapped', raw: leaves, convert: exactTerm }));
  return {
    test(row) {
      forEachLeaf(row.doc, note);
      return current().test(row);
    },
    prepare: (view, boost) => expand(view).prepare(view, boost),
    score: undefined,
    anchor: undefined,
    get parts() {
      return [query];
    },
  };
}

/** The items of `fields`, or else the index's default fields, which are all unless its settings name some. */
export function listedFields(fields: Input, { settings }: Mapping): Input[] {
  const nested = [settings, settings.at('index')].map((at) => at.at('query').at('default_field'));
  const flat = ['query.default_field', 'index.query.default_field'].map((key) => settings.at(key));
  const lists = [fields, ...nested, ...flat].map((each) => each.limitedItems());
  return lists.find(({ length }) => length) ?? [fields.with('*')];
}

/** Whether every field is asked for, whatever its type. A value that does not fit one is then no mistake. */
export const listsAll = (listed: readonly Input[]): boolean => listed.some(({ value }) => value === '*');

/** Reads items such as `title^2` and `name.*`. The boosts of a field that several of them name are multiplied. */
export function boostedFields(listed: readonly Input[], find: FieldFinder): (BoostedField & { path: string })[] {
  const fields = new Map<string, BoostedField & { path: string }>();
  for (const input of listed) {
    const [pattern, factor] = input.string().split('^');
    const boost = input.with(factor).number(1, 0);
    for (const [path, field] of find(pattern, input)) {
      fields.set(path, { path, field, boost: boost * (fields.get(path)?.boost ?? 1) });
    }
  }
  return [...fields.values()];
}
