import { partitionPoint } from '../../algorithms/partition-point.js';
import type { Input } from '../../input.js';
import type { Collation } from '../../search/mapping/field.js';

const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const OTHERS = '0123456789αγεηικμοπστφабвгдезиклмнопрстухчэאהלעשابدسفمकतपमसกนมあかさたなはまら가다마사자하一大日王花道';

/** Strings spread over the alphabets. Any would give a right order; these leave few strings between two of them. */
function landmarks(): string[] {
  return [...OTHERS, ...[...LATIN].flatMap((first) => [first, ...[...LATIN].map((second) => first + second)])];
}

/**
 * The order of a language. `Intl.Collator` makes no sort keys, so a string's rank is its place among fixed landmarks,
 * and only strings of one rank need the collator to tell them apart.
 */
export function collationOf(locale: string, options: Intl.CollatorOptions, at: Input): Collation {
  let collator: Intl.Collator;
  try {
    // English has the root order. Without it, a language that the host lacks would get the host's own.
    collator = new Intl.Collator([locale, 'en'], options);
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
    return at.with(locale).expected('a language tag such as "sv" or "de-AT"');
  }
  const { compare } = collator;
  let sorted: string[] | undefined;
  return {
    compare,
    rank(text) {
      const marks = (sorted ??= landmarks().sort(compare));
      return partitionPoint(0, marks.length, (i) => compare(marks[i], text) <= 0);
    },
  };
}
