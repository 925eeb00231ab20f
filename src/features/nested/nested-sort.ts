import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { SortOption } from '../../search/feature.js';
import { Field } from '../../search/mapping/field.js';
import { compileQuery } from '../../search/queries/clause.js';
import type { Row } from '../../search/view.js';
import { listOf } from '../../values.js';
import { nestedScope } from './nested-scope.js';

/** Reads a sort key's `nested`, and returns the function that gives the objects which count for a row. */
function compileObjects(input: Input, context: Context): (row: Row) => readonly Row[] {
  input.keys(['path', 'filter', 'max_children', 'nested']);
  const scope = nestedScope(input.at('path'), context);
  const filter = input.at('filter').given ? compileQuery(input.at('filter'), context) : undefined;
  const inner = input.at('nested');
  const deeper = inner.given ? context.nested(inner, () => compileObjects(inner, context)) : undefined;
  return (row) => {
    const objects = filter ? scope.rowsOf(row).filter((object) => filter.test(object)) : scope.rowsOf(row);
    return deeper ? objects.flatMap(deeper) : objects;
  };
}

export const nestedSort: SortOption = (options, context, field) => {
  const objectsOf = compileObjects(options.at('nested'), context);
  const most = options.at('nested').at('max_children').integer(Infinity, 1);
  const { type, raw, convert, round, settle, format, collation } = field!;
  const valuesOf = (row: Row): unknown[] =>
    objectsOf(row).map((object) => listOf(raw(object))).filter(({ length }) => length).slice(0, most).flat();
  return new Field({ type, raw: valuesOf, convert, round, settle, format, collation, transient: true });
};
