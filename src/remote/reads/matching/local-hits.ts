import type { Mapping } from '../../../search/mapping/mapping.js';
import { pathReader } from '../../../search/mapping/path.js';
import type { Plan } from '../../../search/plan.js';
import type { Hit, HitDetails } from '../../../search/types/result.js';
import type { Data } from '../../../values.js';
import { LOADING_RESULT } from '../../contract/loading.js';
import { isProjection } from '../../wire/search-response.js';
import { fieldMarks, textsAt } from '../highlights/field-marks.js';
import { localPlan } from './local-plan.js';

const BY_NAME = ['highlight', 'marks', 'fields', 'inner_hits'] as const;

const sameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** What the local engine's fetch phase gives for one document. */
function fetchOne({ fetch, ranking }: Plan, id: string, doc: Data): Hit<unknown> {
  const hit = { id, doc, score: null, sort: undefined };
  const row = { id, doc, order: 0 };
  const segment = { rows: [row], died: [Infinity], deaths: [], fieldIndices: new Map() };
  const view = { generation: 0, segments: [segment], lastLength: 1 };
  try {
    return fetch?.({ ...LOADING_RESULT, hits: [hit] }, [ranking.entry(row, 0)], view).hits[0] ?? hit;
  } catch {
    // A field pattern has reached a field that only the server can read.
    return hit;
  }
}

/** Gives this client's changed documents what the request asks of each hit, as far as the store's features can. */
export class LocalHits {
  readonly #projects: boolean;
  readonly #source: Plan | undefined;
  readonly #details: Plan | undefined;

  constructor(body: Data, mapping: Mapping, now: number) {
    const { _source, query, post_filter, highlight, fields, docvalue_fields } = body;
    const plan = (request: Data): Plan | undefined => localPlan(request, mapping, now);
    this.#projects = isProjection(body);
    this.#source = plan({ _source });
    this.#details =
      plan({ query, post_filter, highlight, fields, docvalue_fields }) ??
      plan({ highlight, fields, docvalue_fields }) ??
      plan({ query, post_filter });
  }

  /** Whether a document can be shown without the server. A `_source` takes the feature that filters it. */
  get canShow(): boolean {
    return !this.#projects || !!this.#source;
  }

  /** The document as the request's `_source` leaves it. */
  project(id: string, doc: Data): unknown {
    return this.#projects ? fetchOne(this.#source!, id, doc).doc : doc;
  }

  /** The details of a hit that only this client has. */
  detailsOf(id: string, doc: Data): HitDetails {
    const { highlight, marks, fields, inner_hits, matched_queries } = this.#fetch(id, doc);
    const all = Object.entries({ highlight, marks, fields, inner_hits, matched_queries });
    return Object.fromEntries(all.filter(([, value]) => value));
  }

  /** The server's details of the document `before`, with those parts replaced that the change to `doc` affects. */
  updateDetails(id: string, server: HitDetails | undefined, before: Data | undefined, doc: Data): HitDetails {
    const [old, now] = [before ? this.#fetch(id, before) : {}, this.#fetch(id, doc)];
    const details: Record<string, unknown> = {};
    for (const key of BY_NAME) {
      const byName = (hit?: HitDetails): Map<string, unknown> => new Map(Object.entries(hit?.[key] ?? {}));
      const [given, was, is] = [server, old, now].map(byName);
      const entries = [...new Set([...given.keys(), ...is.keys()])].map((name) => {
        const read = pathReader(name, { orParent: true });
        const edited = key !== 'inner_hits' && !(before && sameJson(read(before), read(doc)));
        if (!edited && sameJson(was.get(name), is.get(name))) return [name, given.get(name)];
        return [name, is.get(name) ?? (key === 'marks' ? plainMarks(doc, name) : undefined)];
      });
      const kept = entries.filter(([, value]) => value);
      if (kept.length || (key === 'marks' && server?.marks)) details[key] = Object.freeze(Object.fromEntries(kept));
    }
    const [given, was, is] = [server, old, now].map((hit) => hit?.matched_queries ?? []);
    const names = [...new Set([...given, ...is])].filter((name) =>
      (was.includes(name) === is.includes(name) ? given : is).includes(name),
    );
    return names.length ? { ...details, matched_queries: Object.freeze(names) } : details;
  }

  #fetch(id: string, doc: Data): HitDetails {
    return this.#details ? fetchOne(this.#details, id, doc) : {};
  }
}

/** Marks without a match, so that a page which draws a field from its marks shows the new text. */
function plainMarks(doc: Data, path: string): unknown {
  const texts = textsAt(doc, path);
  return texts.length ? fieldMarks(texts) : undefined;
}
