import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { failingAs, unsupported, validationFailed } from '../http/http-error.js';
import { byteLength, flag, optionalText } from '../http/parameters.js';
import { parseKeepingNumbers, parseObject } from '../http/raw-json.js';
import { type SourceReader, sourceReader } from './stored-source.js';

export const ACTIONS = ['create', 'delete', 'index', 'update'] as const;
export type Action = (typeof ACTIONS)[number];

/** The body of an update. Its documents come from `parseKeepingNumbers`. */
export interface Update {
  readonly partial: Data;
  readonly upsert: Data | undefined;
  readonly detectNoop: boolean;
  /** Set if the reply is to hold the document. */
  readonly readSource: SourceReader | undefined;
}

/** One write, from a URL or from a bulk. */
export interface WriteRequest {
  readonly action: Action;
  readonly index: string;
  readonly id?: string;
  /** The document of `index` and `create`, as it was sent. */
  readonly source?: string;
  readonly update?: Update;
  readonly routing?: string;
  readonly ifSeqNo?: number;
  readonly ifPrimaryTerm?: number;
  readonly version?: number;
  readonly versionType?: 'external' | 'external_gte';
  readonly requireAlias?: boolean;
}

/** The options that a URL and a bulk's action line spell alike. */
export const WRITE_OPTIONS = [
  'routing',
  'if_seq_no',
  'if_primary_term',
  'version',
  'version_type',
  'require_alias',
  'retry_on_conflict',
  'pipeline',
];

const UPDATE_KEYS = ['doc', 'upsert', 'doc_as_upsert', 'detect_noop', '_source', 'if_seq_no', 'if_primary_term'];
const MAX_ID_BYTES = 512;

const optionalInteger = (input: Input): number | undefined => (input.given ? input.integer() : undefined);

function readUpdate(body: Input, text: string, source: Input): Update {
  if (body.at('script').given) throw unsupported('[script] in an update');
  return failingAs('x_content_parse_exception', () => {
    body.keys([...UPDATE_KEYS, 'scripted_upsert'], 'field');
    if (!body.at('doc').given) throw validationFailed('script or doc is missing');
    for (const key of ['doc', 'upsert']) body.at(key).keys();
    const { doc, upsert } = parseKeepingNumbers(text) as { doc: Data; upsert?: Data };
    const shown = body.at('_source').given ? body.at('_source') : source;
    return {
      partial: doc,
      upsert: body.at('doc_as_upsert').boolean() ? doc : upsert,
      detectNoop: body.at('detect_noop').boolean(true),
      readSource: shown.value ? sourceReader(shown) : undefined,
    };
  });
}

/** Why the server would refuse the write before it looks at any index. */
function faultOf(request: WriteRequest, retries: number): string | undefined {
  const { action, index, id, update, ifSeqNo, ifPrimaryTerm, version, versionType } = request;
  const guarded = ifSeqNo !== undefined;
  if (!index) return 'index is missing';
  if (!id && (action === 'update' || action === 'delete')) return 'id is missing';
  if (id && byteLength(id) > MAX_ID_BYTES) return `id is longer than ${MAX_ID_BYTES} bytes`;
  if (guarded !== !!ifPrimaryTerm) return 'if_seq_no and if_primary_term must be set together';
  if (version !== undefined && !versionType) {
    return 'internal versioning can not guard a write; use `if_seq_no` and `if_primary_term` instead';
  }
  if (versionType && (action === 'create' || action === 'update'))
    return `${action} does not support external versions`;
  if (versionType && (version === undefined || guarded)) return 'an external version needs a version, and no if_seq_no';
  if (action === 'create' && guarded) return 'create operations do not support compare and set. use index instead';
  if (id === undefined && (guarded || versionType)) return 'an id must be provided if version type or value are set';
  if (guarded && update && (update.upsert || retries))
    return 'compare and write operations can not upsert or be retried';
  return undefined;
}

/** Reads one write. `options` holds `index`, `id` and `WRITE_OPTIONS`. `source` is an update's `_source`. */
export function readWrite(action: Action, options: Input, text: string | undefined, source: Input): WriteRequest {
  const pipeline = optionalText(options.at('pipeline'));
  if (pipeline && pipeline !== '_none') throw unsupported(`ingest pipelines, such as [${pipeline}]`);
  const body = new Input(action === 'update' ? parseObject(text || '{}') : undefined);
  const guard = (name: string): number | undefined => optionalInteger((body.at(name).given ? body : options).at(name));
  const versionType = options
    .at('version_type')
    .choice(['internal', 'external', 'external_gt', 'external_gte'], 'internal');
  const request: WriteRequest = {
    action,
    index: optionalText(options.at('index')) ?? '',
    id: optionalText(options.at('id')),
    source: body.given ? undefined : text,
    update: body.given ? readUpdate(body, text!, source) : undefined,
    routing: optionalText(options.at('routing')) || undefined,
    ifSeqNo: guard('if_seq_no'),
    ifPrimaryTerm: guard('if_primary_term'),
    version: optionalInteger(options.at('version')),
    versionType: versionType === 'internal' ? undefined : versionType === 'external_gte' ? versionType : 'external',
    requireAlias: flag(options.at('require_alias')),
  };
  const fault = faultOf(request, options.at('retry_on_conflict').integer(0));
  if (fault) throw validationFailed(fault);
  return request;
}
