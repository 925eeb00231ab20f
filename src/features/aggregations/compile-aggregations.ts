import type { Input } from '../../input.js';
import { MATCH_ALL } from '../../search/queries/query.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';
import { type Aggregation, type Aggregations, type Definition, noAggregations, type Placement } from './aggregation.js';
import { scopeBelow } from './buckets/nested-buckets.js';
import { KINDS, PIPELINE_KINDS } from './kinds.js';
import { compilePipelines, type PipelineDefinition } from './pipelines/pipeline.js';

const NESTING_KEYS = ['aggs', 'aggregations'];
const OTHER_KEYS = [...NESTING_KEYS, 'meta'];
const BUCKET_KEYS = ['key', 'key_as_string', 'doc_count'];
const RANGE_BUCKET_KEYS = [...BUCKET_KEYS, 'from', 'to'];

type IndexWide = Aggregations['indexWide'][number];

function kindOf(input: Input): string {
  const known = [...Object.keys(KINDS), ...Object.keys(PIPELINE_KINDS), ...OTHER_KEYS];
  const kinds = input.keys(known, 'aggregation').filter((key) => !OTHER_KEYS.includes(key));
  if (kinds.length !== 1) input.fail(`expected exactly one aggregation, got ${kinds.join(', ') || 'none'}`);
  return kinds[0];
}

/** A frozen copy, because results are frozen and the request is the caller's. */
function metaOf(input: Input): object | undefined {
  if (!input.given) return undefined;
  try {
    return copyAndFreeze(input.value, undefined, '');
  } catch {
    return input.expected('an object of plain data');
  }
}

function compileOne(input: Input, definition: Definition, indexWide: IndexWide[]): Aggregation {
  const { kind, body, context, query, scope } = definition;
  const scoring = kind === 'global' ? MATCH_ALL : query;
  const below = { context, query: scoring, parentKind: kind, scope: definition.scopeBelow };
  const children = compileAggregations(input, below) ?? noAggregations(input);
  const aggregation = KINDS[kind](definition, children);
  const reserved = body.at('ranges').given ? RANGE_BUCKET_KEYS : BUCKET_KEYS;
  const taken = reserved.find((name) => children.input !== input && children.input.at(name).given);
  if (taken) children.input.at(taken).fail('a bucket has a key of this name; rename the aggregation');
  indexWide.push(...children.indexWide);
  if (aggregation.indexWide) indexWide.push([aggregation.indexWide, scope]);
  return aggregation;
}

/** Compiles the `aggs` of a request or of an aggregation, if it has any. */
export function compileAggregations(owner: Input, placement: Placement): Aggregations | undefined {
  const [input, twin] = NESTING_KEYS.map((key) => owner.at(key)).filter(({ given }) => given);
  twin?.fail('use aggs or aggregations, not both');
  if (!input) return undefined;
  const names: string[] = [];
  const members: Aggregation[] = [];
  const metas: (object | undefined)[] = [];
  const indexWide: IndexWide[] = [];
  const pipelines: PipelineDefinition[] = [];
  for (const name of input.keys()) {
    placement.context.nested(input, () => {
      const item = input.at(name);
      const kind = kindOf(item);
      const body = item.at(kind);
      const definition = { ...placement, kind, body, scopeBelow: scopeBelow(kind, body, placement) };
      const meta = metaOf(item.at('meta'));
      if (kind in KINDS) {
        members.push(compileOne(item, definition, indexWide));
        names.push(name);
        metas.push(meta);
      } else {
        const below = NESTING_KEYS.map((key) => item.at(key)).find((each) => each.given && each.keys().length);
        below?.fail(`${kind} takes no sub-aggregations`);
        pipelines.push({ ...definition, name, meta, compile: PIPELINE_KINDS[kind] });
      }
    });
  }
  const allocations = members.reduce((sum, member) => sum + (member.allocations ?? 1), 1 + pipelines.length);
  const siblings: Aggregations = { names, members, metas, pipelines: [], input, allocations, indexWide };
  return pipelines.length ? { ...siblings, pipelines: compilePipelines(pipelines, siblings) } : siblings;
}
