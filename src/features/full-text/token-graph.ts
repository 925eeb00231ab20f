// The tokens of a text form a graph: each leads from its position to the one `span` further on. Mostly that is a chain.
// A synonym of several words, or a word that is both split and kept whole, adds a path beside it.
import type { Input } from '../../input.js';
import type { Token } from './analysis/tokens.js';

const MAX_PATHS = 1024;

/** One position of a phrase. */
export interface Slot {
  /** Any of them may stand there. */
  readonly terms: readonly string[];
  /** Its distance from the start of the phrase. */
  readonly offset: number;
}

/** A part of the graph between two positions that every path passes through. */
export interface Section {
  readonly start: number;
  end: number;
  readonly tokens: Token[];
}

export function sectionsOf(tokens: readonly Token[]): Section[] {
  const sections: Section[] = [];
  for (const token of tokens) {
    const { position, span = 1 } = token;
    let last = sections.at(-1);
    if (!last || position >= last.end) sections.push((last = { start: position, end: position, tokens: [] }));
    last.tokens.push(token);
    last.end = Math.max(last.end, position + span);
  }
  return sections;
}

/** The ways through a section, with offsets from its start. Tokens that share both ends are one slot. */
export function pathsThrough({ start, tokens }: Section, at: Input): Slot[][] {
  if (tokens.at(-1)!.position === start) return [[{ terms: tokens.map(({ term }) => term), offset: 0 }]];
  const paths: Slot[][] = [];
  const follow = (path: Slot[], from: number): void => {
    // A stop word that was removed leaves a position without tokens.
    const position = tokens.find((token) => token.position >= from)?.position;
    if (position === undefined && paths.push(path) > MAX_PATHS) at.exceeds(MAX_PATHS, 'readings of one text');
    for (const { term, span = 1 } of tokens.filter((token) => token.position === position)) {
      follow([...path, { terms: [term], offset: path.length }], position! + span);
    }
  };
  follow([], start);
  return paths;
}

/** Each way to read the whole text as a phrase. */
export function phrasesOf(sections: readonly Section[], at: Input): Slot[][] {
  let phrases: Slot[][] = [[]];
  sections.forEach((section, i) => {
    const paths = pathsThrough(section, at);
    if (phrases.length * paths.length > MAX_PATHS) at.exceeds(MAX_PATHS, 'readings of one text');
    phrases = phrases.flatMap((phrase) => {
      const shift = i && phrase.at(-1)!.offset + 1 + section.start - sections[i - 1].end;
      return paths.map((path) => phrase.concat(path.map(({ terms, offset }) => ({ terms, offset: offset + shift }))));
    });
  });
  return phrases;
}
