import type { Input } from '../../input.js';
import { isRecord } from '../../values.js';
import { warnOnce } from '../../warn-once.js';

const ADVICE = 'leave it out, or say what is meant with match_all or exists';
const BOUNDS = ['gt', 'gte', 'lt', 'lte', 'from', 'to'];

/** For each clause that holds other clauses, the keys under which it does. */
const INNER_CLAUSES = new Map([
  ['bool', ['must', 'filter', 'should', 'must_not']],
  ['constant_score', ['filter']],
  ['dis_max', ['queries']],
  ['boosting', ['positive']],
  ['function_score', ['query']],
  ['nested', ['query']],
]);

const keysOf = ({ value }: Input): string[] => (isRecord(value) ? Object.keys(value) : []);
const isEmpty = (input: Input): boolean => !input.items().length;

function refuse(input: Input, state: string): never {
  return input.fail(`is ${state}, which would widen this write; ${ADVICE}`);
}

/** For what is valid on the server, and so may be meant. */
function warn({ path }: Input): void {
  warnOnce(`${path} is empty, which widens a write by query; ${ADVICE}`);
}

/** Checks the bounds of a range or the lists of a bool, and returns whether any of them holds a condition. */
function checkConditions(clause: Input, known: readonly string[]): boolean {
  const keys = keysOf(clause).filter((key) => known.includes(key));
  const hasCondition = keys.some((key) => !isEmpty(clause.at(key)));
  for (const key of keys) {
    const input = clause.at(key);
    if (key === 'should' && hasCondition) continue;
    // Beside other conditions, an undefined list of a bool is a common way to write an optional one.
    if (input.value === undefined && (known === BOUNDS || !hasCondition)) refuse(input, 'undefined');
    // Query builders spell an open end as `from: null` or `to: null`.
    if (hasCondition && (input.value ?? '') === '' && key !== 'from' && key !== 'to') warn(input);
  }
  return hasCondition;
}

/**
 * Refuses the query of a by-query write if a part that is undefined or empty makes it match more. A search takes such
 * a part as left out. The query's depth must have been checked. `negated` is true inside a `must_not`.
 */
export function refuseAccidentalMatches(query: Input, negated = false): void {
  for (const name of keysOf(query)) {
    const body = query.at(name);
    const inner = INNER_CLAUSES.get(name) ?? [];
    for (const key of inner) {
      for (const clause of body.at(key).items()) refuseAccidentalMatches(clause, negated !== (key === 'must_not'));
    }
    if (negated || !body.given) continue;
    if (inner.length && !checkConditions(body, inner)) warn(body);
    for (const field of keysOf(body).map((key) => body.at(key))) {
      if (name === 'range' && field.given && !checkConditions(field, BOUNDS)) refuse(field, 'without a bound');
      if (name === 'prefix' && (field.at('value').value ?? field.value) === '') warn(field);
    }
  }
}
