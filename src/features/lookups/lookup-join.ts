import { fetchHits } from '../../search/fetch.js';
import type { Field } from '../../search/mapping/field.js';
import type { Plan } from '../../search/plan.js';
import type { Hit } from '../../search/types/result.js';
import type { Row, View } from '../../search/view.js';
import type { Engine } from '../../store/engine.js';
import type { Join } from '../../store/searchable/join.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { isJoinOf, joinedRow, type JoinedRow } from './joined-row.js';
import { LinkFollower } from './link-follower.js';
import { Link, type State } from './link.js';
import { LookupMapping } from './lookup-mapping.js';
import { readLookups } from './lookup-options.js';

/**
 * The joined rows of an index with lookups. Its next generation is the join of what each index has staged, once the
 * dirty ids are joined again. Before it is published, an index that is not refreshing has its changes unstaged.
 */
export class LookupJoin implements Join {
  readonly links: readonly Link[];
  readonly mapping: LookupMapping;
  readonly dirty = new Set<string>();
  hitsOutdated = false;
  /** The rows of the next generation. */
  readonly #rows = new Map<string, JoinedRow>();
  readonly #followers: LinkFollower[] = [];
  /** The owner and every target. */
  readonly #indices: Set<Engine>;
  /** Set while a refresh is being published, which targets that refresh along with it may not have reached yet. */
  #publishing = false;
  /** Ends the recursion between two indices that look each other up. */
  #stagingAll = false;
  #closed = false;

  constructor(readonly owner: Engine) {
    this.links = readLookups(owner).map((options) => new Link(options, owner));
    this.mapping = new LookupMapping(owner, this);
    this.#indices = new Set([owner]);
  }

  get backlog(): number {
    return this.dirty.size;
  }

  start(): void {
    this.owner.refresher.followers.add({
      staged: ({ before, after }) => {
        for (let i = 0; i < before.length; i++) {
          const changed = before[i] ?? after[i];
          if (!changed) continue;
          this.dirty.add(changed.id);
          for (const link of this.links) if (!link.options.reverse) link.replaceHolder(before[i], after[i]);
        }
      },
      refreshed: () => this.publish(this.owner),
      isAwaited: () => false,
      expectsMuchWork: () => false,
    });
    this.resolve();
  }

  resolve(): void {
    if (this.#followers.length === this.links.length || this.#closed) return;
    for (const link of this.links) {
      const { index } = link.options;
      const target = typeof index === 'string' ? this.owner.shared.engines.get(index) : index;
      if (link.target || !target) continue;
      this.#indices.add(target);
      this.#followers.push(new LinkFollower(link, target, this));
      for (const id of this.#rows.keys()) this.dirty.add(id);
      if (this.#rows.size) this.republish();
    }
  }

  use(link: Link, key: string, read: Field['raw']): void {
    if (link.used.has(key)) return;
    if (link.outdated.size) this.republish();
    link.used.set(key, read);
  }

  stage(limit: number): void {
    const { documents: { translog }, refresher } = this.owner;
    const before: (JoinedRow | undefined)[] = [];
    const after: (JoinedRow | undefined)[] = [];
    const all = limit >= this.dirty.size;
    for (const id of this.dirty) {
      if (!limit--) break;
      if (!all) this.dirty.delete(id);
      const old = this.#rows.get(id);
      const row = translog.staged(id);
      const targets = row && this.links.map((link) => link.targetsOf(row));
      if (row ? old && isJoinOf(old, row, targets!) : !old) continue;
      const joined = row && joinedRow(row, targets!);
      if (joined) this.#rows.set(joined.id, joined);
      else this.#rows.delete(id);
      before.push(old);
      after.push(joined);
    }
    if (all) this.dirty.clear();
    refresher.stageRows({ before, after });
  }

  stageAll(): void {
    if (this.#closed || this.#stagingAll) return;
    this.#stagingAll = true;
    for (const index of this.#indices) if (index !== this.owner) index.view(true);
    this.#stagingAll = false;
    this.stage(Infinity);
  }

  /** Publishes the join after a refresh of one of its indices. */
  publish(refreshed: Engine): void {
    const { shared, refresher } = this.owner;
    for (const index of this.#indices) {
      if (index === refreshed) continue;
      if (!shared.ticker.refreshing?.has(index.refresher)) index.refresher.unstage();
      else {
        // It refreshes before anyone hears, so its changes go out now and subscribers hear once.
        index.tidy();
        index.refresher.stageBacklog();
      }
    }
    this.stage(Infinity);
    for (const { outdated, rejoining } of this.links) {
      for (const id of rejoining) outdated.delete(id);
      rejoining.clear();
    }
    if (this.hitsOutdated) for (const search of refresher.live) search.touch();
    this.hitsOutdated = false;
    this.#publishing = true;
    refresher.publishRows();
    this.#publishing = false;
  }

  republish(): void {
    if (!this.#closed) for (const index of this.#indices) index.refresher.unstage();
    for (const link of this.links) {
      for (const id of link.outdated) {
        const row = link.target!.documents.translog.staged(id);
        if (row) link.addOwnersOf(row, this.dirty);
      }
      link.outdated.clear();
      link.rejoining.clear();
    }
    this.stage(Infinity);
    this.owner.refresher.segments.publish();
  }

  beforeSnapshot(): void {
    if (this.links.some(({ outdated }) => outdated.size)) this.republish();
  }

  plan(compile: () => Plan): Plan {
    this.resolve();
    const { index, input } = this.links.find(({ target }) => !target)?.options ?? {};
    input?.at('index').fail(`there is no index "${index as string}"; create it before you search`);
    const plan = compile();
    const { fetch } = plan;
    const addLookups = fetchHits([(row, _, view) => ({ lookups: this.#lookupsOf(row, view) }) as Partial<Hit>]);
    return { ...plan, fetch: (result, page, view) => addLookups(fetch?.(result, page, view) ?? result, page, view) };
  }

  /** The index goes on answering as it was at this moment, whatever becomes of its targets. */
  close(): void {
    this.beforeSnapshot();
    for (const follower of this.#followers) follower.stop();
    this.#closed = true;
  }

  #lookupsOf(row: Row, { generation }: View): object {
    const published = this.owner.refresher.segments.view.generation;
    // An older view is a snapshot's, whose rows were made exact when it was taken.
    let state: State | undefined = generation === published ? 'published' : undefined;
    if (this.#publishing || generation > published) state = 'staged';
    if (this.#closed) state = undefined;
    const entries = this.links.map((link, i) => {
      const targets = (row as JoinedRow).targets[i];
      if (!Array.isArray(targets)) return [link.options.name, targets && link.docOf(targets as StoredRow, state)];
      return [link.options.name, Object.freeze(targets.map((target: StoredRow) => link.docOf(target, state)))];
    });
    return Object.freeze(Object.fromEntries(entries));
  }
}
