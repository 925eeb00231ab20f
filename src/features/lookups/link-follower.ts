import { visibleLength } from '../../search/view.js';
import type { Engine } from '../../store/engine.js';
import type { Follower } from '../../store/searchable/join.js';
import { MIN_BACKLOG } from '../../store/searchable/refresher.js';
import type { Changes } from '../../store/searchable/stored-row.js';
import type { Link } from './link.js';

/** What a follower tells its join. */
interface Listener {
  readonly owner: Engine;
  /** The ids of the owner's documents that must be joined again. */
  readonly dirty: Set<string>;
  /** Set when the `lookups` of hits may have changed, although no row did. */
  hitsOutdated: boolean;
  publish(refreshed: Engine): void;
}

/** Follows the target of one lookup, and works out which of the owner's rows its changes concern. */
export class LinkFollower implements Follower {
  /** How many of the owner's rows the target's unstaged writes may concern. */
  #fanOut = 0;
  readonly #link: Link;
  readonly #target: Engine;
  readonly #join: Listener;
  readonly #countWrite = (id: string): void => void (this.#fanOut += this.#link.fanOut(id));

  constructor(link: Link, target: Engine, join: Listener) {
    this.#link = link;
    this.#target = link.target = target;
    this.#join = join;
    const { refresher, documents } = target;
    refresher.unstage();
    const { view } = refresher.segments;
    for (const segment of link.options.reverse ? view.segments : []) {
      for (let at = visibleLength(view, segment); at--; ) {
        if (segment.died[at] > view.generation) link.replaceHolder(undefined, segment.rows[at]);
      }
    }
    refresher.followers.add(this);
    documents.observers.add(this.#countWrite);
  }

  staged({ before, after }: Changes): void {
    const link = this.#link;
    const join = this.#join;
    this.#fanOut = 0;
    for (let i = 0; i < before.length; i++) {
      const old = before[i];
      const row = after[i];
      if (old && row && link.isAlike(old, row)) {
        if (old.doc === row.doc) continue;
        link.outdated.add(row.id);
        link.rejoining.delete(row.id);
        join.hitsOutdated = true;
        continue;
      }
      if (link.options.reverse) link.replaceHolder(old, row);
      if (old) link.addOwnersOf(old, join.dirty);
      if (row && (!old || link.options.reverse)) link.addOwnersOf(row, join.dirty);
      if (old && link.outdated.has(old.id)) link.rejoining.add(old.id);
    }
    join.owner.refresher.startBackground();
  }

  refreshed(): void {
    this.#join.publish(this.#target);
  }

  isAwaited(): boolean {
    return this.#join.owner.refresher.live.size > 0;
  }

  expectsMuchWork(): boolean {
    return this.#fanOut >= MIN_BACKLOG;
  }

  stop(): void {
    this.#target.refresher.followers.delete(this);
    this.#target.documents.observers.delete(this.#countWrite);
  }
}
