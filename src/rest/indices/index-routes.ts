import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { failingAs, illegalArgument, validationFailed } from '../http/http-error.js';
import { fitsPattern, flag, listParameter } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { requireBody } from '../http/request-body.js';
import { ACKNOWLEDGED, type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import { mergeDefinitions, readDefinition } from '../mappings/mapping-definition.js';
import { readAlias } from './alias-routes.js';
import { TARGET_PARAMETERS } from './cluster.js';
import { type FlatSettings, nestSettings, readIndexSettings } from './index-settings.js';
import type { ServedIndex } from './served-index.js';

const PARAMETERS = [...TARGET_PARAMETERS, ...WAIT_PARAMETERS, 'local'];
const SETTINGS_PARAMETERS = [...PARAMETERS, 'flat_settings'];

function createIndex({ cluster, parameters, body }: Call): Reply {
  const name = parameters.at('index').string();
  const request = new Input(parseObject(body || '{}', 'parse_exception'));
  failingAs('parse_exception', () => request.keys(['settings', 'mappings', 'aliases'], 'key'));
  const given = request.at('aliases');
  const aliases = new Map(given.keys().map((alias) => [alias, readAlias(cluster, alias, given.at(alias))]));
  for (const [alias, { is_write_index: writes }] of aliases) {
    if (alias === name) throw illegalArgument(`alias name [${alias}] self-conflicts with index name`);
    if (!writes || !cluster.named(alias).some((other) => other.aliases.get(alias)?.is_write_index)) continue;
    throw illegalArgument(`alias [${alias}] has more than one write index`);
  }
  const settings = readIndexSettings(request.at('settings'), false);
  cluster.create(name, settings, readDefinition(request.at('mappings').value)).aliases = aliases;
  return { body: { acknowledged: true, shards_acknowledged: true, index: name } };
}

async function deleteIndices({ cluster, parameters }: Call): Promise<Reply> {
  const alias = listParameter(parameters.at('index')).find((name) => cluster.named(name)[0]?.aliases.has(name));
  if (alias) throw illegalArgument(`The provided expression [${alias}] matches an alias; name its indices instead`);
  await Promise.all(cluster.resolve(parameters).map((index) => index.delete()));
  return ACKNOWLEDGED;
}

function putMapping({ cluster, parameters, body }: Call): Reply {
  const added = readDefinition(parseObject(requireBody(body), 'parse_exception'));
  const indices = cluster.resolve(parameters);
  const mappings = indices.map((index) => index.prepareMapping(mergeDefinitions(index.mapping.json, added)));
  indices.forEach((index, i) => index.useMapping(mappings[i]));
  return ACKNOWLEDGED;
}

function putSettings({ cluster, parameters, body }: Call): Reply {
  const request = new Input(parseObject(requireBody(body)));
  const changes = readIndexSettings(request.at('settings').given ? request.at('settings') : request, true);
  if (!Object.keys(changes).length) throw validationFailed('no settings to update');
  for (const index of cluster.resolve(parameters)) index.configure(changes);
  return ACKNOWLEDGED;
}

/** The settings of an index that the store's own API created are the engine's. */
function localSettings({ engine }: ServedIndex): FlatSettings {
  const { interval, maxListeners } = engine.refresher.settings;
  const spelled = typeof interval === 'number' && interval >= 0 ? `${interval}ms` : String(interval);
  return { refresh_interval: spelled, max_refresh_listeners: String(maxListeners) };
}

function settingsOf(index: ServedIndex, parameters: Input): Data {
  const patterns = listParameter(parameters.at('name'));
  const given = Object.entries({ ...(!index.dynamic && localSettings(index)), ...index.settings });
  const entries = Object.entries({
    number_of_shards: '1',
    number_of_replicas: '1',
    provided_name: index.name,
    creation_date: String(index.createdAt),
    uuid: index.uuid,
    ...Object.fromEntries(given.filter(([, value]) => value !== null)),
  })
    .map(([name, value]) => [`index.${name}`, value])
    .filter(([name]) => !patterns.length || patterns.some((pattern) => fitsPattern(pattern, name)));
  const flat: FlatSettings = Object.fromEntries(entries);
  return flag(parameters.at('flat_settings')) ? flat : nestSettings(flat);
}

/** A handler that answers with one entry for each index. */
const describing =
  (describe: (index: ServedIndex, parameters: Input) => Data) =>
  ({ cluster, parameters }: Call): Reply => {
    const entries = cluster.resolve(parameters).map((index) => [index.name, describe(index, parameters)]);
    return { body: Object.fromEntries(entries) };
  };

export const INDEX_ROUTES: readonly Route[] = [
  route(
    'GET /_mapping /{index}/_mapping',
    PARAMETERS,
    describing(({ mapping }) => ({ mappings: mapping.json })),
  ),
  route('PUT POST /{index}/_mapping', PARAMETERS, putMapping),
  route(
    'GET /_settings /_settings/{name} /{index}/_settings /{index}/_settings/{name}',
    SETTINGS_PARAMETERS,
    describing((index, parameters) => ({ settings: settingsOf(index, parameters) })),
  ),
  route('PUT /_settings /{index}/_settings', SETTINGS_PARAMETERS, putSettings),
  route('PUT /{index}', WAIT_PARAMETERS, createIndex),
  route('DELETE /{index}', PARAMETERS, deleteIndices),
  route(
    'GET HEAD /{index}',
    SETTINGS_PARAMETERS,
    describing((index, parameters) => ({
      aliases: Object.fromEntries(index.aliases),
      mappings: index.mapping.json,
      settings: settingsOf(index, parameters),
    })),
  ),
];
