import type { Aggregations } from './aggregation.js';
import type { Bucket } from './bucket.js';

export type FigureReader = (bucket: Bucket) => number;

/**
 * Reads a path to one number in a bucket, as `order` and `buckets_path` give it: `_count`, `price`, `price.avg`,
 * `load[99.9]` or, through a single bucket, `paid>price`.
 */
export function figureReader(path: string, { names, members }: Aggregations): FigureReader | undefined {
  if (path === '_count') return ({ count }) => count;
  for (const [i, { figures = [], inside }] of members.entries()) {
    if (!path.startsWith(names[i])) continue;
    const rest = path.slice(names[i].length);
    const inner = inside && rest[0] === '>' && figureReader(rest.slice(1), inside);
    if (inner) return ({ collectors }) => inner(collectors[i].bucket!);
    const asked = rest && /^(?:\.|\[(?=.*\]$))(.+?)\]?$/.exec(rest)?.[1];
    // A percent may be spelled 50 or 50.0.
    const figure = figures.find((each) => each === asked || (each ? asked && +each === +asked : asked === 'value'));
    if (figure !== undefined) return ({ collectors }) => collectors[i].figure!(figure);
  }
  return undefined;
}

/** The paths to suggest when one is unknown. */
export function figurePaths({ names, members }: Aggregations): string[] {
  const paths = members.flatMap(({ figures = [] }, i) => figures.map((each) => names[i] + (each && `.${each}`)));
  return ['_count', '_key', ...paths];
}
