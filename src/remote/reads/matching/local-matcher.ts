import { type Data, isRecord, listOf } from '../../../values.js';
import type { IndexMetadata } from '../../state/index-metadata.js';
import { isExactQuery } from './exact-query.js';
import { localPlan } from './local-plan.js';

/** These find hits in ways that only the server can follow. */
const OWN_MATCHING = ['runtime_mappings', 'knn'];
/** These list only some of the matches. */
const SELECTING = ['min_score', 'collapse', 'terminate_after'];

type Test = (id: string, doc: Data) => boolean;

/**
 * What the local engine can tell about whether documents match a request. It may be wrong, since the server has
 * analysers, alias filters and more that no mapping shows. So it is trusted only where a change alters its answer.
 */
export interface LocalMatcher {
  /** Whether a document would be listed; absent if only the server can tell. */
  readonly matches: Test | undefined;
  /** Whether `matches` is known to agree with the server. */
  readonly exact: boolean;
  /** Whether a document that the server listed in one of the states `before` has ceased to match. */
  ceasesToMatch(id: string, doc: Data, before: readonly (Data | undefined)[]): boolean;
}

/** The query, and each clause in it that a document must match. */
function requiredClauses(query: unknown): unknown[] {
  if (!isRecord(query)) return [];
  const { must, filter, must_not } = isRecord(query.bool) ? query.bool : ({} as Data);
  const excluded = listOf(must_not).map((clause) => ({ bool: { must_not: clause } }));
  return [query, ...[...listOf(must), ...listOf(filter)].flatMap(requiredClauses), ...excluded];
}

/** Inner hits do not decide what matches, but their scores would make the query depend on other documents. */
function withoutInnerHits(part: unknown, key?: string): unknown {
  if (Array.isArray(part)) return part.map((item) => withoutInnerHits(item));
  if (!isRecord(part)) return part;
  const keys = Object.keys(part).filter((inner) => key !== 'nested' || inner !== 'inner_hits');
  return Object.fromEntries(keys.map((inner) => [inner, withoutInnerHits(part[inner], inner)]));
}

export function compileMatcher(body: Data, { mapping, description }: IndexMetadata, now: number): LocalMatcher {
  const testOf = (query: unknown): Test | undefined => {
    const plan = OWN_MATCHING.some((key) => key in body) ? undefined : localPlan({ query }, mapping, now);
    return plan && !plan.context.needsIndex ? (id, doc) => plan.query.test({ id, doc, order: 0 }) : undefined;
  };
  const queries = [body.query, body.post_filter].filter(Boolean).map((query) => withoutInnerHits(query));
  const whole = queries.length > 1 ? { bool: { filter: queries } } : queries[0];
  const clauses = requiredClauses(whole).flatMap((clause) => {
    const test = testOf(clause);
    return test ? [{ test, exact: isExactQuery(clause, description.mappings) }] : [];
  });
  return {
    matches: SELECTING.some((key) => key in body) ? undefined : testOf(whole),
    exact: isExactQuery(whole, description.mappings),
    ceasesToMatch: (id, doc, before) =>
      clauses.some(({ test, exact }) => {
        const known = before.filter((old) => old !== undefined);
        return !test(id, doc) && (known.length ? known.some((old) => test(id, old)) : exact);
      }),
  };
}
