/** What BM25 needs to score the rows of one term, apart from its weight. */
interface Occurrences {
  /** One for each of the matches. */
  readonly frequencies: readonly number[];
  /** By position. */
  readonly norms: readonly number[];
  readonly perLength: number;
}

/**
 * The rows of one segment that match, each once and in any order. Rows outside the view may be among them:
 * whoever collects drops those. The arrays may belong to a field index, so nobody changes them.
 *
 * All kinds of matches have this one shape and no callbacks, which keeps the loops over them tight.
 */
export interface Matches {
  readonly positions: readonly number[];
  /** Of every row, unless one of the next two is set. With `occurrences` it is the term's weight. */
  readonly score: number;
  readonly scores: readonly number[] | undefined;
  readonly occurrences: Occurrences | undefined;
}

export const K1 = 1.2;
export const B = 0.75;

export function tied(positions: readonly number[], score: number): Matches {
  return { positions, score, scores: undefined, occurrences: undefined };
}

export function scored(positions: readonly number[], scores: readonly number[] | undefined): Matches {
  return { positions, score: 0, scores, occurrences: undefined };
}

/** Each row is scored only if that is asked for: another clause may rule it out first. */
export function occurring(positions: readonly number[], weight: number, occurrences: Occurrences): Matches {
  return { positions, score: weight, scores: undefined, occurrences };
}

export const NO_MATCHES = tied([], 0);

/** The share of a term's weight that BM25 gives to a row. */
export function saturation(frequency: number, length: number, perLength: number): number {
  return frequency / (frequency + K1 * (1 - B) + perLength * length);
}

/** The score at an index of `positions`. */
export function scoreAt({ positions, score, scores, occurrences }: Matches, index: number): number {
  if (!occurrences) return scores ? scores[index] : score;
  const { frequencies, norms, perLength } = occurrences;
  return score * saturation(frequencies[index], norms[positions[index]], perLength);
}
