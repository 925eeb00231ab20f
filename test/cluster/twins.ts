import { createStore, type Index } from 'neartime';
import { answerOf, difference } from '../support/searches/compare.js';
import { fetchDifference } from '../support/searches/compare-hits.js';
import { call, createServerIndex, FOLDING, load, send } from './client.js';

/** The same documents in a local index and on the server. */
export class Twins {
  private constructor(readonly local: Index<any>, readonly name: string) {}

  /** With `readBack`, the local index takes the mapping that the server reports. */
  static async of({ docs, mappings }: { docs: readonly any[]; mappings?: any }, readBack = false): Promise<Twins> {
    const name = await createServerIndex({ settings: FOLDING, mappings });
    await load(name, docs);
    if (readBack) mappings = (await call('GET', `/${name}/_mapping`))[name].mappings;
    const local = createStore().createIndex<any>(name, { mappings, refreshInterval: -1 });
    local.bulk(docs.map((doc) => ({ put: doc })), { refresh: true, atomic: true });
    return new Twins(local, name);
  }

  ask(request: object) {
    return send('POST', `/${this.name}/_search`, { ...request, _source: false, track_total_hits: true });
  }

  /** How the two differ on a request that both must accept. The server may be asked in other words. */
  async difference(request: object, serverRequest = request): Promise<string | undefined> {
    const { status, body } = await this.ask(serverRequest);
    if (status !== 200) return `the server refused it: ${JSON.stringify(body.error.root_cause[0] ?? body.error)}`;
    try {
      return difference(this.local, request, answerOf(body));
    } catch (error) {
      return `we refused it: ${error}`;
    }
  }

  /** The same for the whole response, with sources, highlights, inner hits and suggestions. */
  async wholeDifference(request: object): Promise<string | undefined> {
    const { status, body } = await send('POST', `/${this.name}/_search`, { ...request, track_total_hits: true });
    if (status !== 200) return `the server refused it: ${JSON.stringify(body.error.root_cause[0] ?? body.error)}`;
    try {
      return difference(this.local, request, answerOf(body)) ?? fetchDifference(this.local.search(request), body);
    } catch (error) {
      return `we refused it: ${error}`;
    }
  }
}
