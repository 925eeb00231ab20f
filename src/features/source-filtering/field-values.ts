import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { HitKey } from '../../search/feature.js';
import type { Field } from '../../search/mapping/field.js';
import type { Row } from '../../search/view.js';
import { compareTerms, isDate, isRecord, listOf, setKey, type Term } from '../../values.js';
import type { DateFormat } from '../date-math/format.js';
import { requestedPaths } from '../requested-fields.js';

/** The number with the fewest digits that is the same 32-bit float. */
function shortestFloat(value: number): number {
  for (let digits = 1; ; digits++) {
    if (Math.fround(+value.toPrecision(digits)) === value) return +value.toPrecision(digits);
  }
}

function valuesOf(field: Field, row: Row, options: Input, context: Context, docValues: boolean): readonly unknown[] {
  if (field.type === 'opaque') {
    const source = context.mapping.declared.get(field.path!)?.source ?? field.path!;
    return listOf(context.mapping.reader(source, { wholeArrays: !docValues })(row));
  }
  let values: readonly Term[] = listOf(field.values(row));
  if (docValues) values = [...(field.type === 'keyword' ? new Set(values) : values)].sort(compareTerms);
  else if (field.round === Math.fround) return (values as number[]).map(shortestFloat);
  if (field.type !== 'date' && !listOf(field.raw(row)).some(isDate)) return values;
  const { format, zone } = context.dateStyle(field, options);
  const print = (time: number): string =>
    format.isDefault ? new Date(time).toISOString() : (format as DateFormat).print(time, zone);
  return values.map((value) => (typeof value === 'number' ? print(value) : value));
}

/** The `fields` key or, with `docValues`, the `docvalue_fields` key. */
export const fieldValues = (docValues: boolean): HitKey => (input, context) => {
  const { mapping } = context;
  const requests = input.limitedItems().map((item) => {
    if (isRecord(item.value)) item.keys(['field', 'format', 'include_unmapped']);
    const name = isRecord(item.value) ? item.at('field') : item;
    const named = name.string();
    if (docValues && mapping.fields.get(named)?.type === 'text') context.valueField(named, name);
    if (item.at('format').given) context.dateStyle(mapping.id, item);
    return { item, pathsIn: requestedPaths(named, name, mapping) };
  });
  return (row, hit) => {
    const fields = { ...hit?.fields };
    for (const { item, pathsIn } of requests) {
      for (const path of pathsIn(row.doc)) {
        const field = mapping.anyField(path, item);
        const values = docValues && field.type === 'text' ? [] : valuesOf(field, row, item, context, docValues);
        if (values.length) setKey(fields, path, Object.freeze(values));
      }
    }
    return Object.keys(fields).length ? { fields: Object.freeze(fields) } : undefined;
  };
};
