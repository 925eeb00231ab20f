import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { failingAs, HttpError, illegalArgument, indexNotFound, unsupported } from '../http/http-error.js';
import { fitsPattern, listParameter } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { requireBody } from '../http/request-body.js';
import { ACKNOWLEDGED, type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import { type Cluster, faultOfName, TARGET_PARAMETERS } from './cluster.js';
import type { Alias, ServedIndex } from './served-index.js';

const LACKING = ['filter', 'routing', 'index_routing', 'search_routing', 'is_hidden'];
const ACTION_KEYS = ['index', 'indices', 'alias', 'aliases', 'is_write_index', 'must_exist', ...LACKING];

/** Checks a new alias and its options. `deleted` are indices that the same request removes. */
export function readAlias(cluster: Cluster, name: string, options: Input, deleted?: ReadonlySet<ServedIndex>): Alias {
  const lacking = options.keys(ACTION_KEYS).find((key) => LACKING.includes(key));
  if (lacking) throw unsupported(`[${lacking}] in an alias`);
  const [index] = cluster.named(name);
  const fault = index?.name === name && !deleted?.has(index) ? 'an index has the same name' : faultOfName(name);
  if (fault) throw new HttpError(400, 'invalid_alias_name_exception', `Invalid alias name [${name}], ${fault}`);
  const writes = options.at('is_write_index');
  return writes.given ? { is_write_index: writes.boolean() } : {};
}

const aliasesNotFound = (names: readonly string[]): HttpError =>
  new HttpError(404, 'aliases_not_found_exception', `aliases [${names}] missing`);

const aliasFits = (pattern: string, alias: string): boolean => pattern === '_all' || fitsPattern(pattern, alias);

function readAction(cluster: Cluster, action: Input): [verb: string, ServedIndex[], aliases: string[], Input] {
  const verb = failingAs('x_content_parse_exception', () =>
    action.onlyKey('action', ['add', 'remove', 'remove_index']),
  );
  const options = action.at(verb);
  failingAs('x_content_parse_exception', () => options.keys(ACTION_KEYS));
  const target = options.at(options.at('index').given ? 'index' : 'indices');
  const names = [...listParameter(options.at('alias')), ...listParameter(options.at('aliases'))];
  if (!listParameter(target).length) throw illegalArgument('One of [index] or [indices] is required');
  if (!names.length && verb !== 'remove_index') throw illegalArgument('One of [alias] or [aliases] is required');
  const indices = cluster.resolve(options, target);
  if (!indices.length) throw indexNotFound(String(target.value));
  return [verb, indices, names, options];
}

/** Applies all the actions or none. */
async function applyActions(cluster: Cluster, given: readonly Input[]): Promise<Reply> {
  const actions = given.map((action) => readAction(cluster, action));
  const deleted = new Set(actions.flatMap(([verb, indices]) => (verb === 'remove_index' ? indices : [])));
  const next = new Map(cluster.all.map((index) => [index, new Map(index.aliases)]));
  let effective = deleted.size > 0;
  for (const [verb, indices, names, options] of actions) {
    for (const index of indices) {
      const aliases = next.get(index)!;
      if (verb === 'add') for (const name of names) aliases.set(name, readAlias(cluster, name, options, deleted));
      const isNamed = (alias: string): boolean => names.some((name) => aliasFits(name, alias));
      const removed = verb === 'remove' ? [...index.aliases.keys()].filter(isNamed) : [];
      if (verb === 'remove' && !removed.length && options.at('must_exist').boolean()) throw aliasesNotFound(names);
      for (const alias of removed) aliases.delete(alias);
      effective ||= verb === 'add' || removed.length > 0;
    }
  }
  if (!effective) throw aliasesNotFound(actions.flatMap(([, , names]) => names));
  const written = [...next].flatMap(([index, aliases]) =>
    [...aliases.keys()].filter((name) => !deleted.has(index) && aliases.get(name)!.is_write_index),
  );
  const twice = written.find((name, i) => written.indexOf(name) !== i);
  if (twice) throw new HttpError(500, 'illegal_state_exception', `alias [${twice}] has more than one write index`);
  for (const [index, aliases] of next) index.aliases = aliases;
  await Promise.all([...deleted].map((index) => index.delete()));
  return ACKNOWLEDGED;
}

function updateAliases({ cluster, body }: Call): Promise<Reply> {
  const request = new Input(parseObject(requireBody(body)));
  failingAs('x_content_parse_exception', () => request.keys(['actions']));
  const actions = request.at('actions').items();
  if (!actions.length) throw illegalArgument('No action specified');
  return applyActions(cluster, actions);
}

function changeAlias({ cluster, method, parameters, body }: Call): Promise<Reply> {
  const options = {
    ...parseObject(body || '{}'),
    index: parameters.at('index').value,
    alias: parameters.at('name').value,
  };
  return applyActions(cluster, [new Input({ [method === 'DELETE' ? 'remove' : 'add']: options })]);
}

function getAliases({ cluster, parameters }: Call): Reply {
  const patterns = listParameter(parameters.at('name'));
  const found = new Set<string>();
  const entries = cluster.resolve(parameters).flatMap(({ name, aliases }): [string, Data][] => {
    const named = [...aliases].filter(([alias]) => !patterns.length || patterns.some((each) => aliasFits(each, alias)));
    for (const [alias] of named) found.add(alias);
    return patterns.length && !named.length ? [] : [[name, { aliases: Object.fromEntries(named) }]];
  });
  const missing = patterns.filter((name) => !name.includes('*') && name !== '_all' && !found.has(name));
  if (!missing.length) return { body: Object.fromEntries(entries) };
  const error = `${missing.length > 1 ? 'aliases' : 'alias'} [${missing}] missing`;
  return { status: 404, body: { error, status: 404, ...Object.fromEntries(entries) } };
}

export const ALIAS_ROUTES: readonly Route[] = [
  route('POST /_aliases', WAIT_PARAMETERS, updateAliases),
  route('PUT POST DELETE /{index}/_alias/{name} /{index}/_aliases/{name}', WAIT_PARAMETERS, changeAlias),
  route(
    'GET HEAD /_alias /_aliases /_alias/{name} /{index}/_alias /{index}/_alias/{name}',
    [...TARGET_PARAMETERS, 'local'],
    getAliases,
  ),
];
