import { NeartimeError } from '../errors.js';
import { copyRequest } from '../search/request-key.js';
import type { QueryFor } from '../search/types/request.js';
import type { Data } from '../values.js';
import { engineOf } from '../store/index-front.js';
import type { Index } from '../store/types/index-api.js';
import type { RemoteIndex } from './contract/remote-index.js';
import { optionsOf, readSignal } from '../store/writes/write-options.js';
import { sessionOf } from './connect.js';
import { isExactQuery } from './reads/matching/exact-query.js';
import { compileMatcher } from './reads/matching/local-matcher.js';
import type { Session } from './session.js';
import type { Change } from './state/change.js';
import { hasPipeline } from './state/source-settings.js';
import { compareVersions } from './wire/document-version.js';

/** How far `mirror` has got. */
export interface MirrorProgress {
  /** Documents copied so far. */
  readonly count: number;
  /** Documents to copy in all. At the end it equals `count`. */
  readonly total: number;
}

/** Options for `mirror`. */
export interface MirrorOptions<T, Q = never> {
  /** What to copy. The default is everything. */
  readonly query?: QueryFor<T, Q>;
  /** Called after each page. */
  readonly onProgress?: (progress: MirrorProgress) => void;
  /** Stops the copy. What was copied stays. */
  readonly signal?: AbortSignal;
}

type Matches = (id: string, doc: Data) => boolean;

/**
 * Makes sure that the copy can have this client's earlier writes. A wrong guess would stay in the copy for good, so
 * unless they can be matched here exactly as on the server, the server is made to show them. Returns the local test.
 */
async function prepareOwnWrites(session: Session, query: unknown, signal: AbortSignal): Promise<Matches | undefined> {
  const { name, metadata, visibility, forcedRefresh, clock } = session;
  await session.flush();
  await visibility.check(signal);
  if (![...visibility.unshown].some(({ doc }) => doc)) return undefined;
  const [index] = await Promise.all([metadata.describe(), metadata.loadMapping()]);
  const { matches } = compileMatcher({ query }, metadata, clock.now());
  const exact = isExactQuery(query, index.mappings ?? metadata.description.mappings);
  if (matches && exact && !hasPipeline(index) && !index.aliases?.[name]?.filter) return matches;
  await forcedRefresh.showOwnWrites(signal);
  return undefined;
}

/**
 * Copies every match in one snapshot of the server into a local index, and refreshes that. This client's earlier
 * writes are included. Other documents in the local index stay.
 *
 * @example await mirror(orders, openOrders, { query: { term: { open: true } } });
 */
export async function mirror<T, L, Q = never>(
  remote: RemoteIndex<T>,
  local: Index<L, NoInfer<T>>,
  options?: MirrorOptions<NoInfer<T>, Q>,
): Promise<MirrorProgress> {
  const session = sessionOf(remote);
  const target = local as unknown as Index<Data>;
  const { name, documents } = engineOf(local);
  const { clears } = documents;
  const given = optionsOf(options, name, ['query', 'onProgress', 'signal']);
  const query = copyRequest(given.at('query').value) ?? undefined;
  const onProgress = given.at('onProgress').callback<(progress: MirrorProgress) => void>();
  const signal = readSignal(given);
  session.requireOpen();

  const [matches] = await session.run(signal, (either) =>
    Promise.all([prepareOwnWrites(session, query, either), target.ready]),
  );
  /** The last acknowledged change to each document, if the snapshot may lack it. */
  const unseen = new Map([...session.visibility.unshown].map((change) => [change.id, change]));
  const wanted = ({ id, doc }: Change): Data | undefined => (doc && matches?.(id, doc) !== false ? doc : undefined);
  let count = 0;
  const copy = (id: string, doc: Data | undefined): void => {
    if (documents.clears !== clears) {
      throw new NeartimeError('aborted', 'the index was cleared during mirror; start it again', { index: name });
    }
    if (!doc) return;
    target.put(doc, { id });
    count++;
  };

  let left: number | undefined;
  await session.scan(query, signal, (hits, total) => {
    for (const hit of hits) {
      const { id, doc } = hit;
      const change = unseen.get(id);
      unseen.delete(id);
      copy(id, change && (compareVersions(hit, change.version) ?? -1) < 0 ? wanted(change) : doc);
    }
    left = (left ?? total) - hits.length;
    if (left <= 0 && matches) for (const change of unseen.values()) copy(change.id, wanted(change));
    onProgress?.({ count, total: count + left });
  });
  target.refresh();
  return { count, total: count };
}
