import { hitOf, pageOf } from '../execute.js';
import type { Plan } from '../plan.js';
import type { Hit } from '../types/result.js';
import type { Entry, Place } from './ranking.js';
import { indexIn, type Window } from './window.js';

const NONE: readonly never[] = Object.freeze([]);

/** The `docs` and `hits` of a live search. Each array, and each hit, keeps its identity while it stays the same. */
export class LivePage {
  docs: readonly unknown[] = NONE;
  hits: readonly Hit<unknown>[] = NONE;
  /** One for each hit. */
  entries: Entry[] = [];
  // Unfrozen twins of `docs` and `hits`, which can be edited, and which V8 copies much faster.
  #docs: unknown[] = [];
  #hits: Hit<unknown>[] = [];

  /** Takes the plan's page from the window. */
  show(plan: Plan, window: Window): this {
    const edits = window.takeEdits();
    if (edits && !plan.from && plan.ranking.sense > 0) this.#edit(plan, window.entries, edits);
    else this.#rebuild(plan, pageOf(plan, window));
    return this;
  }

  /** Changes a list of all hits at a few places, and reads none of the others. */
  #edit(plan: Plan, current: readonly Entry[], edits: readonly Place[]): void {
    const { ranking } = plan;
    const { entries } = this;
    let changed = false;
    for (const place of edits) {
      const at = indexIn(entries, place, ranking);
      const [old, entry] = [entries[at], current[indexIn(current, place, ranking)]].map((found) =>
        found && !ranking.compare(found, place) ? [found] : [],
      );
      entries.splice(at, old.length, ...entry);
      if (old[0]?.doc === entry[0]?.doc) continue;
      this.#docs.splice(at, old.length, ...entry.map(({ doc }) => doc));
      this.#hits.splice(at, old.length, ...entry.map((each) => hitOf(plan, each)));
      changed = true;
    }
    if (!changed) return;
    this.docs = Object.freeze(this.#docs.slice());
    this.hits = Object.freeze(this.#hits.slice());
  }

  #rebuild(plan: Plan, entries: Entry[]): void {
    const { compare, sense } = plan.ranking;
    const shown = this.entries;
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
    this.entries = entries;
    if (!sameDocs) this.docs = Object.freeze((this.#docs = docs).slice());
    if (!sameHits) this.hits = Object.freeze((this.#hits = hits).slice());
  }
}

function isSameHit(old: Entry, entry: Entry, compare: Plan['ranking']['compare']): boolean {
  return old.doc === entry.doc && old.score === entry.score && !compare(old, entry);
}
