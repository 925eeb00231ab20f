import { memoize } from '../../algorithms/memoize.js';
import type { Input } from '../../input.js';
import type { FeatureDefinition, SortOption } from '../../search/feature.js';
import { Field } from '../../search/mapping/field.js';
import { type FieldKind, textOf } from '../../search/mapping/field-types.js';
import { collationOf } from './collator.js';

const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'] as const;

/** The BCP 47 tag for a mapping's `language`, `country` and `variant`. */
function localeOf(mapping: Input): string {
  const [language, country, variant] = ['language', 'country', 'variant'].map((key) =>
    mapping.at(key).given ? mapping.at(key).string() : '',
  );
  const order = /collation=(\w+)/.exec(variant)?.[1].replace('phonebook', 'phonebk').replace('traditional', 'trad');
  return [language.replace('_', '-') || 'en', country, order && `u-co-${order}`].filter(Boolean).join('-');
}

function collationKeyword(mapping: Input): FieldKind {
  if (mapping.at('rules').given) mapping.at('rules').fail('only a server has collation rules');
  const strength = mapping.at('strength').choice(STRENGTHS, 'tertiary');
  const letters = mapping.at('case_level').boolean() ? 'case' : 'base';
  const caseFirst = mapping.at('case_first');
  const collation = collationOf(
    localeOf(mapping),
    {
      sensitivity: strength === 'primary' ? letters : strength === 'secondary' ? 'accent' : 'variant',
      numeric: mapping.at('numeric').boolean(),
      caseFirst: caseFirst.given ? caseFirst.choice(['lower', 'upper'] as const) : undefined,
      ignorePunctuation: mapping.at('alternate').given ? mapping.at('alternate').value === 'shifted' : undefined,
    },
    mapping.at('language'),
  );
  // On a server its terms are binary sort keys, so it is for sorting alone.
  return { type: 'opaque', lenient: true, convert: textOf, collation };
}

/** Segments keep sort values by the identity of a field, so each order of a field is made once. */
const ordersOf = /* @__PURE__ */ memoize((_: Field) => new Map<string, Field>());

const inLocale: SortOption = (options, _, given) => {
  const field = given!;
  const { type, raw, convert } = field;
  if (type === 'number' || type === 'date' || type === 'boolean') return field;
  const locale = options.at('locale').given ? options.at('locale').string() : 'en';
  const numeric = options.at('numeric').boolean();
  const orders = ordersOf(field);
  const key = `${locale} ${numeric}`;
  if (!orders.has(key)) {
    const collation = collationOf(locale, { numeric }, options.at('locale'));
    orders.set(key, new Field({ type: type === 'unmapped' ? type : 'keyword', raw, convert, collation }));
  }
  return orders.get(key)!;
};

/** With `locale` beside it, that option has read it already. */
const numeric: SortOption = (options, context, field) =>
  options.at('locale').given || !options.at('numeric').boolean() ? field! : inLocale(options, context, field);

export const COLLATION: FeatureDefinition = {
  name: 'collation',
  fieldTypes: { icu_collation_keyword: collationKeyword },
  sortOptions: { locale: inLocale, numeric },
};
