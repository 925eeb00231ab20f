import type { Input } from '../../../input.js';
import { MAX_REQUEST_DEPTH } from '../../../limits.js';
import { type Data, setKey } from '../../../values.js';
import type { Aggregations, Definition } from '../aggregation.js';
import type { Bucket } from '../bucket.js';
import { figurePaths, figureReader } from '../figure-path.js';

/** A bucket on its way through the pipelines of its aggregation. */
export interface PipedBucket {
  readonly bucket: Bucket;
  /** Its place before any pipeline ran. */
  readonly index: number;
  /** The pipelines' results so far, by name. */
  computed: Record<string, Data> | undefined;
}

/** Adds to the buckets that an aggregation shows, or picks among them. */
export type Pipeline = (buckets: PipedBucket[]) => PipedBucket[];

/** A number of a bucket: NaN at a gap that is to be skipped, and `undefined` if a pipeline gave the bucket none. */
export type PathReader = (piped: PipedBucket) => number | undefined;

export interface PipelineDefinition extends Definition {
  readonly name: string;
  readonly meta: object | undefined;
  readonly compile: PipelineKind;
}

/** `readerOf` takes a path to a sibling aggregation, where the request has it, and a gap policy. */
export type PipelineKind = (
  definition: PipelineDefinition,
  readerOf: (path: string, at: Input, gapPolicy: GapPolicy) => PathReader,
) => Pipeline;

const PIPELINE_FIGURES = ['value', 'normalized_value'];
const GAP_POLICIES = ['skip', 'insert_zeros', 'keep_values'] as const;
type GapPolicy = (typeof GAP_POLICIES)[number];

export function gapPolicyOf(body: Input): GapPolicy {
  return body.at('gap_policy').choice(GAP_POLICIES, 'skip');
}

/** The one path of `buckets_path`, which builders wrap in an array. */
export function bucketsPath(body: Input): Input {
  const paths = body.at('buckets_path').limitedItems();
  return paths.length === 1 ? paths[0] : body.at('buckets_path').expected('one path');
}

export function requireParent({ kind, body, parentKind }: Definition, kinds: readonly string[]): void {
  if (!kinds.includes(parentKind!)) body.fail(`${kind} must be directly below ${kinds.join(' or ')}`);
}

export function setResult(piped: PipedBucket, { name, meta }: PipelineDefinition, result: Data): void {
  setKey((piped.computed ??= {}), name, Object.freeze(meta ? { meta, ...result } : result));
}

/** Compiles sibling pipelines, and puts each after those that it reads. Those that drop buckets come last. */
export function compilePipelines(definitions: readonly PipelineDefinition[], siblings: Aggregations): Pipeline[] {
  const compiled = new Map<PipelineDefinition, Pipeline>();
  const computing = definitions.filter(({ kind }) => kind !== 'bucket_sort');

  /** `readers` are the pipelines that wait for this one. */
  function compile(definition: PipelineDefinition, readers: readonly PipelineDefinition[]): void {
    if (compiled.has(definition)) return;
    if (readers.includes(definition)) definition.body.fail('its buckets_path leads back to itself');
    if (readers.length >= MAX_REQUEST_DEPTH) definition.body.exceeds(MAX_REQUEST_DEPTH, 'pipelines in a chain');

    function figureAt(path: string, at: Input): PathReader {
      const read = figureReader(path, siblings);
      if (read) return ({ bucket }) => read(bucket);
      for (const other of computing) {
        const { name } = other;
        const figure = path === name ? 'value' : PIPELINE_FIGURES.find((each) => path === `${name}.${each}`);
        if (!figure) continue;
        compile(other, [...readers, definition]);
        return ({ computed }) =>
          computed && Object.hasOwn(computed, name) ? ((computed[name][figure] as number) ?? NaN) : undefined;
      }
      const known = [...figurePaths(siblings).filter((each) => each !== '_key'), ...computing.map(({ name }) => name)];
      return at.unknown('path', path, known);
    }

    const pipeline = definition.compile(definition, (path, at, gapPolicy) => {
      const read = figureAt(path, at);
      const emptyIsGap = path !== '_count' && gapPolicy !== 'keep_values';
      return (piped) => {
        const value = read(piped);
        if (value === undefined || (Number.isFinite(value) && (piped.bucket.count || !emptyIsGap))) return value;
        return gapPolicy === 'insert_zeros' ? 0 : NaN;
      };
    });
    compiled.set(definition, pipeline);
  }

  for (const definition of [...computing, ...definitions]) compile(definition, []);
  return [...compiled.values()];
}
