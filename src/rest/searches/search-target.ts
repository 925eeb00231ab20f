import { Input } from '../../input.js';
import { collect } from '../../search/hits/collect.js';
import { compile, type Plan } from '../../search/plan.js';
import type { Row, View } from '../../search/view.js';
import { Segments } from '../../store/searchable/segments.js';
import { type StoredRow, storedRow } from '../../store/searchable/stored-row.js';
import { type Data, sameData } from '../../values.js';
import type { Cluster } from '../indices/cluster.js';
import { analysisOf } from '../indices/index-settings.js';
import type { ServedIndex } from '../indices/served-index.js';
import { type Definition, isObject, typeOf } from '../mappings/mapping-definition.js';
import { ServerMapping } from '../mappings/server-mapping.js';
import { searching } from './search-errors.js';

export interface Origin {
  readonly index: ServedIndex;
  readonly row: StoredRow;
}

/** What one search reads: any number of indices, as of one moment. */
export interface SearchTarget {
  readonly indices: readonly ServedIndex[];
  readonly view: View;
  readonly mapping: ServerMapping;
  compile(request: Data): Plan;
  /** Where a row of the view comes from. */
  originOf(row: Row): Origin;
}

/** A `compile` that refuses what the server would, with the server's errors. */
const checking =
  (mapping: ServerMapping, compileRequest: SearchTarget['compile']): SearchTarget['compile'] =>
  (request) => {
    const plan = searching(() => compileRequest(request));
    mapping.checkQueried(plan);
    return plan;
  };

function single(index: ServedIndex): SearchTarget {
  const { engine, name, mapping } = index;
  const plan = (request: Data): Plan =>
    index.dynamic ? compile(new Input(request, name), mapping, engine.shared.clock.now()) : engine.compile(request);
  return {
    indices: [index],
    view: engine.view(false),
    mapping,
    compile: checking(mapping, plan),
    originOf: (row) => ({ index, row: row as StoredRow }),
  };
}

/** No type of the engine's, so that only a search that names the field fails, with this in its message. */
const CONFLICTING: Definition = { type: 'not the same in all the indices of this search' };

/** The fields of both. */
function union(left: Definition, right: Definition): Definition {
  if (!isObject(left) || typeOf(left) !== typeOf(right)) return sameData(left, right) ? left : CONFLICTING;
  const fields = new Map(Object.entries(left.properties ?? {}));
  for (const [name, field] of Object.entries(right.properties ?? {})) {
    fields.set(name, fields.has(name) ? union(fields.get(name)!, field) : field);
  }
  return { ...left, properties: Object.fromEntries(fields) };
}

/** Lists the rows of all the indices in segments of their own, so that the engine searches them as one index. */
function joined(cluster: Cluster, indices: readonly ServedIndex[]): SearchTarget {
  const { features, clock } = cluster.parts;
  const origins = new Map<Row, Origin>();
  for (const index of indices) {
    const { entries } = collect(index.engine.compile({ sort: '_doc' }), index.engine.view(false), Infinity);
    for (const row of entries.map((entry) => entry.row as StoredRow)) {
      origins.set(storedRow(row.id, row.doc, row.version, row.seqNo, origins.size), { index, row });
    }
  }
  const segments = new Segments();
  segments.publish({ before: [], after: [...origins.keys()] as StoredRow[] });
  const originOf = (row: Row): Origin => origins.get(row)!;
  const mapping = new ServerMapping(indices.map((index) => index.mapping.json).reduce(union, {}), {
    features,
    settings: new Input(analysisOf(Object.assign({}, ...indices.map(({ settings }) => settings)))),
    declaredOnly: indices.every(({ dynamic }) => dynamic),
    indexOf: (row) => originOf(row).index.name,
  });
  return {
    indices,
    view: segments.view,
    mapping,
    compile: checking(mapping, (request) => compile(new Input(request), mapping, clock.now())),
    originOf,
  };
}

/** The last joined target, by its first index, and what it was made from. */
const lastJoined = new WeakMap<ServedIndex, { readonly state: readonly unknown[]; readonly target: SearchTarget }>();

export function searchTarget(cluster: Cluster, indices: readonly ServedIndex[]): SearchTarget {
  if (indices.length < 2) return indices.length ? single(indices[0]) : joined(cluster, []);
  const state = indices.flatMap(({ mapping, engine }) => [mapping, engine.view(false).generation]);
  const last = lastJoined.get(indices[0]);
  if (last?.state.length === state.length && state.every((part, i) => part === last.state[i])) return last.target;
  const target = joined(cluster, indices);
  lastJoined.set(indices[0], { state, target });
  return target;
}
