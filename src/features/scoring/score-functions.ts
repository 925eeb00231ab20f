import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { Field } from '../../search/mapping/field.js';
import { numberOf } from '../../search/mapping/field-types.js';
import type { Row } from '../../search/view.js';
import { listOf } from '../../values.js';

/** One function of a `function_score`. It gives a message in place of a value that cannot be a score. */
export type ScoreFunction = (row: Row) => number | string;

/** A row's values as numbers: a boolean is 0 or 1, and an unmapped `'9.50'` is 9.5. */
export function numbersOf(field: Field, row: Row): number[] {
  return listOf(field.values(row)).flatMap((value) => (typeof value === 'boolean' ? +value : (numberOf(value) ?? [])));
}

export function numericField(name: string, at: Input, context: Context): Field {
  const field = context.field(name, at);
  if (field.type === 'text' || field.type === 'keyword') at.fail(`"${name}" is a ${field.type} field, not a number`);
  return field.comparable;
}

const MODIFIERS: Readonly<Record<string, (value: number) => number>> = {
  none: (value) => value,
  log: Math.log10,
  log1p: (value) => Math.log10(value + 1),
  log2p: (value) => Math.log10(value + 2),
  ln: Math.log,
  ln1p: Math.log1p,
  ln2p: (value) => Math.log(value + 2),
  square: (value) => value * value,
  sqrt: Math.sqrt,
  reciprocal: (value) => 1 / value,
};

export function fieldValueFactor(body: Input, context: Context): ScoreFunction {
  body.keys(['field', 'factor', 'modifier', 'missing']);
  const name = body.at('field').string();
  const field = numericField(name, body.at('field'), context);
  const factor = body.at('factor').number(1);
  const modify = MODIFIERS[body.at('modifier').choice(Object.keys(MODIFIERS), 'none')];
  const missing = body.at('missing').given ? body.at('missing').number() : undefined;
  return (row) => {
    const numbers = numbersOf(field, row);
    const value = numbers.length ? numbers.reduce((a, b) => Math.min(a, b)) : missing;
    if (value === undefined) return `has no number in "${name}"; give field_value_factor a value for "missing"`;
    const score = modify(value * factor);
    return score >= 0 && score < Infinity ? score : `would score ${score} by "${name}"; use another modifier`;
  };
}

/** FNV-1a, mixed once more so that texts which differ in their last character alone land far apart. */
function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) bits = Math.imul(bits ^ text.charCodeAt(i), 0x01000193);
  return Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d) >>> 8;
}

/** From 0 up to 1, and the same for one seed and one value of the field. `_seq_no` is read as the id. */
export function randomScore(body: Input, context: Context): ScoreFunction {
  body.keys(['seed', 'field']);
  const seed = body.at('seed').value ?? Math.random();
  const name = body.at('field');
  const field = name.given && name.value !== '_seq_no' ? context.field(name.string(), name) : context.mapping.id;
  return (row) => hash(`${seed} ${field.values(row)}`) / 2 ** 24;
}
