import type { Explanation } from '../../store/types/explanation.js';
import type { Data } from '../../values.js';
import { countText, lineOf } from '../ui/value-text.js';

/** The part of a request at a path such as `query.bool.filter[1].range`. Such a path holds no field names. */
function partAt(request: unknown, path: string): unknown {
  return path.split(/[.[\]]+/).reduce((part, key) => (part as Data | undefined)?.[key], request);
}

/** An explanation as a sentence. `isUnrefreshed` says whether searches have yet to see the document's newest write. */
export function explanationText(
  { reason, position = 0, path = '' }: Explanation,
  request: unknown,
  isUnrefreshed: boolean,
): string {
  const caveat = isUnrefreshed ? ' Its newest write has not been refreshed yet.' : '';
  switch (reason) {
    case 'listed':
      return `It is on this page, at position ${countText(position)}.${caveat}`;
    case 'off_page':
      return `It matches, but its position, ${countText(position)}, is on another page.${caveat}`;
    case 'unrefreshed':
      return 'It matches, and searches will show that after the next refresh.';
    case 'no_match':
      return `It is ruled out by ${path}: ${lineOf(partAt(request, path))}`;
    case 'missing':
      return 'The index has no document with this id.';
  }
}
