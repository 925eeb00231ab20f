import { hitOf } from '../execute.js';
import type { Plan } from '../plan.js';
import type { Hit } from '../types/result.js';
import type { Entry } from './ranking.js';

const NONE: readonly never[] = Object.freeze([]);

/** The `docs` and `hits` of a live search. Each array, and each hit, keeps its identity while it stays the same. */
export class LivePage {
  docs: readonly unknown[] = NONE;
  hits: readonly Hit<unknown>[] = NONE;
  #entries: readonly Entry[] = [];
  // Unfrozen twins, which V8 reads much faster. With them a long list is copied without a look into each entry.
  #docs: readonly unknown[] = [];
  #hits: readonly Hit<unknown>[] = [];

  show(plan: Plan, entries: readonly Entry[]): this {
    const { compare, sense } = plan.ranking;
    const shown = this.#entries;
    const shownDocs = this.#docs;
    const shownHits = this.#hits;
    const docs = new Array<unknown>(entries.length);
    const hits = new Array<Hit<unknown>>(entries.length);
    let sameDocs = entries.length === shown.length;
    let sameHits = sameDocs;
    // Both lists are in order, so `at` only moves forward to where each entry would have been.
    for (let i = 0, at = 0; i < entries.length; i++) {
      const entry = entries[i];
      while (at < shown.length && shown[at] !== entry && compare(shown[at], entry) * sense < 0) at++;
      if (at < shown.length && (shown[at] === entry || isSameHit(shown[at], entry, compare))) {
        docs[i] = shownDocs[at];
        hits[i] = shownHits[at++];
      } else {
        docs[i] = entry.doc;
        hits[i] = hitOf(plan, entry);
      }
      sameHits &&= hits[i] === shownHits[i];
      sameDocs &&= docs[i] === shownDocs[i];
    }
    this.#entries = entries;
    if (!sameDocs) this.docs = Object.freeze((this.#docs = docs).slice());
    if (!sameHits) this.hits = Object.freeze((this.#hits = hits).slice());
    return this;
  }
}

function isSameHit(old: Entry, entry: Entry, compare: Plan['ranking']['compare']): boolean {
  return old.doc === entry.doc && old.score === entry.score && !compare(old, entry);
}
