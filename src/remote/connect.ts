import { Input } from '../input.js';
import { copyRequest } from '../search/request-key.js';
import type { AnyDocument } from '../search/types/fields.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import { toId } from '../store/writes/ids.js';
import { partsOf, type Store } from '../store/store.js';
import type { RemoteIndex } from './contract/remote-index.js';
import { optionsOf, readSignal } from '../store/writes/write-options.js';
import { type ConnectOptions, readConfig } from './connect-options.js';
import { readPageRequest } from './reads/page-request.js';
import { Session } from './session.js';
import type { CallKind } from './open-calls.js';
import { writeByQuery } from './writes/query-writes.js';
import { writeMany, writeOne } from './writes/remote-write-calls.js';

const sessions = /* @__PURE__ */ sharedWeakMap<object, Session>('sessions');

export function sessionOf(remote: unknown): Session {
  return sessions.get(remote as object) ?? new Input(remote).expected('a remote index from connect');
}

/** The ids that `waitFor` is about; `undefined` for all. */
function awaitedIds(result: Input): Set<unknown> | undefined {
  if (!result.given || result.at('total').given) return undefined;
  const items = result.at('items').given ? result.at('items').items() : [result];
  const written = items.filter((item) => !item.at('error').given);
  return new Set(
    written.map((item) => (item.at('seqNo').given ? item.at('id').value : item.expected('the result of a write'))),
  );
}

/**
 * Connects to one index of an Elasticsearch or OpenSearch cluster. It sends nothing until it is used, and closes with
 * the store.
 *
 * @example
 * const todos = connect<Todo>(store, { url: '/search', index: 'todos' });
 * todos.search$({ sort: ['due'] }).subscribe(({ docs, status }) => render(docs, status));
 * await todos.delete('a'); // leaves the list without a refresh on the server
 */
export function connect<T extends object = AnyDocument>(store: Store, options: ConnectOptions<T>): RemoteIndex<T> {
  const parts = partsOf(store);
  parts.requireOpen();
  const session = new Session(readConfig(options, parts), parts);
  const { name, documents, searches, visibility, transport, server, writer, cache } = session;
  const call = async <R>(given: unknown, task: (signal: AbortSignal) => Promise<R>, kind?: CallKind): Promise<R> => {
    session.requireOpen();
    return session.run(readSignal(optionsOf(given, name, ['signal'])), task, kind);
  };

  const front = {
    name,

    put: (doc: unknown, given?: unknown) => writeOne(session, { verb: 'put', subject: doc }, given),
    create: (doc: unknown, given?: unknown) => writeOne(session, { verb: 'create', subject: doc }, given),
    update: (id: unknown, patch: unknown, given?: unknown) =>
      writeOne(session, { verb: 'update', subject: id, patch }, given),
    delete: (id: unknown, given?: unknown) => writeOne(session, { verb: 'delete', subject: id }, given),
    bulk: (ops: unknown, given?: unknown) => writeMany(session, new Input(ops, name, 'invalid_request', 'ops'), given),
    async deleteByQuery(query: unknown, given?: unknown) {
      const { changed, ...counts } = await writeByQuery(session, { verb: 'delete', query }, given);
      return { ...counts, deleted: changed };
    },
    async updateByQuery(query: unknown, patch: unknown, given?: unknown) {
      const { changed, ...counts } = await writeByQuery(session, { verb: 'update', query, patch }, given);
      return { ...counts, updated: changed };
    },

    get: (id: unknown, given?: unknown) =>
      call(given, async (signal) => (await documents.getMany([toId(id, name)], signal))[0]),
    getMany: (ids: unknown, given?: unknown) =>
      call(given, async (signal) => {
        const list = Array.isArray(ids) ? ids : new Input(ids, name).expected('an array of ids');
        return documents.getMany(
          Array.from(list, (id) => toId(id, name)),
          signal,
        );
      }),
    entry: (rawId: unknown, given?: unknown) =>
      call(given, async (signal) => {
        const id = toId(rawId, name);
        await writer.flush([id]);
        const { doc, version, seqNo } = await documents.read([id], signal, () => cache.get(id)!);
        return doc && Object.freeze({ id, doc, version, seqNo });
      }),
    get$: (id: unknown) => documents.observe(toId(id, name)),
    search: (request?: unknown, given?: unknown) =>
      call(given, async (signal) => {
        const page = readPageRequest(request, name);
        await visibility.check(signal);
        return searches.search(page, signal);
      }),
    count: (query?: unknown, given?: unknown) =>
      call(given, async (signal) => {
        const request = { query: copyRequest(query) ?? undefined, size: 0 };
        return (await transport.retrying(signal, () => server.search(request, signal))).total;
      }),
    search$: (request?: unknown) => searches.observe(readPageRequest(request, name)),

    invalidate: () => session.invalidate(),
    waitFor: (result?: unknown, given?: unknown) =>
      call(
        given,
        async (signal) => {
          const ids = awaitedIds(new Input(result, name));
          if (!ids) await session.flush();
          await visibility.wait(
            [...visibility.unshown].filter(({ id }) => !ids || ids.has(id)),
            signal,
          );
        },
        'wait',
      ),
    refresh: () => call(undefined, (signal) => session.flush().then(() => session.forcedRefresh.force(signal)), 'wait'),
    flush: () => session.flush(),
    on(type: unknown, handler: unknown) {
      const event = new Input(type, name);
      event.choice(['write', 'error']);
      return session.events.on(event, new Input(handler, name));
    },
    close: () => session.close(),
  } satisfies Record<Exclude<keyof RemoteIndex, '~document'>, unknown>;
  sessions.set(front, session);
  parts.members.add(session);
  return front as unknown as RemoteIndex<T>;
}
