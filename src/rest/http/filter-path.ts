import { isRecord } from '../../values.js';
import { fitsPattern } from './parameters.js';
import { parseKeepingNumbers, rawText } from './raw-json.js';

/** What is left of a path to match. An empty one has matched. */
type Steps = readonly string[];

/** What is left of each path below `key`. `**` stands for any number of keys. */
function below(paths: readonly Steps[], key: string): Steps[] {
  const next = paths.flatMap((steps): Steps[] => {
    const [first, ...rest] = steps;
    if (first === '**') return rest.length ? [steps, ...below([rest], key)] : [rest];
    return fitsPattern(first, key) ? [rest] : [];
  });
  return [...new Map(next.map((steps) => [steps.join('.'), steps])).values()];
}

/** The part of the value that the paths name or, without `including`, do not name. `undefined` if that is nothing. */
function select(given: unknown, paths: readonly Steps[], including: boolean): unknown {
  if (paths.some((steps) => !steps.length)) return including ? given : undefined;
  if (!paths.length) return including ? undefined : given;
  const text = rawText(given)?.trimStart();
  const value = text?.startsWith('{') ? parseKeepingNumbers(text) : given;
  if (Array.isArray(value)) {
    const items = value.map((item) => select(item, paths, including)).filter((item) => item !== undefined);
    return items.length ? items : undefined;
  }
  if (!isRecord(value)) return including ? undefined : value;
  const members = Object.entries(value)
    .map(([key, member]) => [key, select(member, below(paths, key), including)])
    .filter(([, member]) => member !== undefined);
  return members.length ? Object.fromEntries(members) : undefined;
}

/** Applies the `filter_path` parameter to a reply. A path that starts with `-` excludes. */
export function filterPath(body: unknown, paths: readonly string[]): unknown {
  const stepsOf = (path: string): Steps => path.replace(/^-/, '').split('.');
  const excluded = paths.filter((path) => path.startsWith('-')).map(stepsOf);
  const included = paths.filter((path) => !path.startsWith('-')).map(stepsOf);
  const rest = select(body, excluded, false);
  return (included.length ? select(rest, included, true) : rest) ?? {};
}
