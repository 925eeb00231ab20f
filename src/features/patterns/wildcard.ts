import { onField } from '../../search/queries/clause.js';
import { patternQuery } from '../../search/queries/pattern.js';
import { queryText } from '../../search/queries/query-text.js';
import { checkPatternLength } from './pattern-length.js';

const ANY_RUN = 0;
const ANY_ONE = 1;

/** Only the latest `*` is ever retried, so the time is at most pattern length times term length. */
export function fitting(pattern: string): (term: string) => boolean {
  const steps = (pattern.match(/\\?[^]/gu) ?? []).map((step) => {
    if (step === '*') return ANY_RUN;
    return step === '?' ? ANY_ONE : step.replace(/^\\(?=[^])/, '');
  });
  return (term) => {
    const widthAt = (at: number): number => (term.codePointAt(at)! > 0xffff ? 2 : 1);
    let next = 0;
    let afterRun = -1;
    let runEnd = 0;
    for (let at = 0; at < term.length; ) {
      const step = steps[next++];
      if (step === ANY_RUN) [afterRun, runEnd] = [next, at];
      else if (step === ANY_ONE || (step !== undefined && term.startsWith(step, at))) at += widthAt(at);
      else if (afterRun < 0) return false;
      else [next, at] = [afterRun, (runEnd += widthAt(runEnd))];
    }
    while (steps[next] === ANY_RUN) next++;
    return next >= steps.length;
  };
}

export const wildcardClause = /* @__PURE__ */ onField(
  'value',
  ['wildcard', 'case_insensitive', 'rewrite'],
  (field, value, options) => {
    const input = options.at('wildcard').given ? options.at('wildcard') : value;
    checkPatternLength(queryText(input), input);
    return patternQuery(field, input, options, fitting);
  },
);
