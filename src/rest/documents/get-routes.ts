import { Input } from '../../input.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import type { Data } from '../../values.js';
import { asHttpError, failingAs, HttpError, validationFailed } from '../http/http-error.js';
import { flag, optionalText } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { requireBody } from '../http/request-body.js';
import { type Call, type Reply, type Route, route } from '../http/route.js';
import type { ServedIndex } from '../indices/served-index.js';
import { conflict, PRIMARY_TERM, requireRouting } from './prepare-write.js';
import { routingOf, SOURCE_PARAMETERS, sourceOfUrl, type SourceReader, sourceReader } from './stored-source.js';

const PARAMETERS = [...SOURCE_PARAMETERS, 'realtime', 'refresh', 'routing', 'preference'];

/** `options` has the `routing` and `version` of this one read. */
function find(index: ServedIndex, id: string, parameters: Input, options: Input): StoredRow | undefined {
  const { documents } = index.engine;
  requireRouting(index, id, optionalText(options.at('routing')) ?? optionalText(parameters.at('routing')));
  const realtime = flag(parameters.at('realtime'), true);
  if (flag(parameters.at('refresh')) && !realtime) index.index.refresh();
  const row = realtime ? documents.latest(id) : documents.translog.published(id);
  const version = options.at('version').integer(row?.version ?? 0);
  if (!row || row.version === version) return row;
  throw conflict(index, id, `current version [${row.version}] is different than the one provided [${version}]`);
}

function describe(index: ServedIndex, id: string, row: StoredRow | undefined, readSource: SourceReader): Data {
  const place = { _index: index.name, _id: id };
  if (!row) return { ...place, found: false };
  const version = { _version: row.version, _seq_no: row.seqNo, _primary_term: PRIMARY_TERM };
  return { ...place, ...version, _routing: routingOf(row), found: true, _source: readSource(row) };
}

function getOne({ cluster, parameters }: Call): Data {
  const readSource = sourceReader(sourceOfUrl(parameters));
  const index = cluster.forRead(parameters.at('index').string());
  const id = parameters.at('id').string();
  return describe(index, id, find(index, id, parameters, parameters), readSource);
}

function getDocument(call: Call): Reply {
  const body = getOne(call);
  return { status: body.found ? 200 : 404, body };
}

function getSource(call: Call): Reply {
  if (sourceOfUrl(call.parameters).value === false) throw validationFailed('fetching source can not be disabled');
  const { _index, _id, found, _source } = getOne(call);
  if (found) return { body: _source };
  throw new HttpError(404, 'resource_not_found_exception', `Document not found [${_index}]/[${_id}]`);
}

function multiGet({ cluster, parameters, body }: Call): Reply {
  const request = new Input(parseObject(requireBody(body)));
  failingAs('parsing_exception', () => request.keys(['docs', 'ids'], 'key'));
  const items = [
    ...request.at('docs').items(),
    ...request
      .at('ids')
      .items()
      .map((id) => id.with({ _id: id.value })),
  ];
  if (!items.length) throw validationFailed('no documents to get');
  const usual = sourceReader(sourceOfUrl(parameters));
  const reads = items.map((item) => {
    failingAs('parse_exception', () => item.keys(['_index', '_id', '_source', 'routing', 'version']));
    const name = optionalText(item.at('_index')) ?? optionalText(parameters.at('index'));
    const id = optionalText(item.at('_id'));
    if (name === undefined || id === undefined) throw validationFailed(`${name ? 'id' : 'index'} is missing for a doc`);
    return { item, name, id, readSource: item.at('_source').given ? sourceReader(item.at('_source')) : usual };
  });
  const docs = reads.map(({ item, name, id, readSource }) => {
    try {
      const index = cluster.forRead(name);
      return describe(index, id, find(index, id, parameters, item), readSource);
    } catch (error) {
      return { _index: name, _id: id, error: asHttpError(error).body.error };
    }
  });
  return { body: { docs } };
}

export const GET_ROUTES: readonly Route[] = [
  route('GET HEAD /{index}/_doc/{id}', [...PARAMETERS, 'version', 'version_type'], getDocument),
  route('GET HEAD /{index}/_source/{id}', PARAMETERS, getSource),
  route('GET POST /_mget /{index}/_mget', PARAMETERS, multiGet),
];
