import { Input } from '../../input.js';
import type { IndexSettings } from '../../store/types/options.js';
import { type Data, isRecord } from '../../values.js';
import { illegalArgument } from '../http/http-error.js';
import { fitsPattern, timeValue } from '../http/parameters.js';

/** Settings by their dotted names, without `index.`. `null` asks for the default. */
export type FlatSettings = Readonly<Record<string, string | readonly string[] | null>>;

/** The whole numbers, each with its default and its least value. */
const NUMBERS = {
  number_of_shards: [1, 1],
  number_of_replicas: [1, 0],
  max_refresh_listeners: [1000, 0],
  max_result_window: [10_000, 1],
  'mapping.total_fields.limit': [1000, 0],
  'mapping.depth.limit': [20, 1],
} as const;

const STATIC = ['number_of_shards', 'number_of_routing_shards', 'codec', 'analysis.*'];

/** These tune a server and change no answer, so they are only kept. */
const TUNING = [
  'auto_expand_replicas',
  'max_ngram_diff',
  'max_shingle_diff',
  'merge.*',
  'priority',
  'requests.cache.enable',
  'routing.allocation.*',
  'search.idle.after',
  'translog.*',
  'unassigned.*',
  '*.slowlog.*',
];

const KNOWN = ['refresh_interval', ...Object.keys(NUMBERS), ...STATIC, ...TUNING];

export function numberSetting(settings: FlatSettings, name: keyof typeof NUMBERS): number {
  const [fallback, least] = NUMBERS[name];
  return new Input(settings).at(name).integer(fallback, least);
}

function flatten(value: unknown, name: string): [string, FlatSettings[string]][] {
  if (isRecord(value)) return Object.keys(value).flatMap((key) => flatten(value[key], name ? `${name}.${key}` : key));
  const text = Array.isArray(value) ? value.map(String) : value === null ? null : String(value);
  return [[name.replace(/^index\./, ''), text]];
}

/** The settings as nested objects. */
export function nestSettings(settings: FlatSettings): Data {
  const root: Record<string, unknown> = Object.create(null);
  for (const [name, value] of Object.entries(settings)) {
    const steps = name.split('.');
    const last = steps.pop()!;
    let parent = root;
    for (const step of steps) {
      if (!isRecord(parent[step])) parent[step] = Object.create(null);
      parent = parent[step] as typeof root;
    }
    if (value !== null) parent[last] = value;
  }
  return root;
}

/** Reads and checks the settings of a request. With `open`, those that are fixed at creation are refused. */
export function readIndexSettings(given: Input, open: boolean): FlatSettings {
  given.keys();
  const settings: FlatSettings = Object.fromEntries(flatten(given.value ?? {}, ''));
  for (const name of Object.keys(settings)) {
    const isIn = (patterns: readonly string[]): boolean => patterns.some((pattern) => fitsPattern(pattern, name));
    if (!isIn(KNOWN)) throw illegalArgument(`unknown setting [index.${name}], or one that neartime does not support`);
    if (open && isIn(STATIC)) throw illegalArgument(`Can't update non dynamic settings [[index.${name}]]`);
  }
  for (const name of Object.keys(NUMBERS)) numberSetting(settings, name as keyof typeof NUMBERS);
  engineSettings(settings, {});
  return settings;
}

/** What the settings mean to the engine. `defaults` stands in for a `null`. */
export function engineSettings(settings: FlatSettings, defaults: IndexSettings): IndexSettings {
  const { refresh_interval: interval, max_refresh_listeners: listeners } = settings;
  const read = <V>(value: unknown, fallback: V, parse: () => V): V | undefined =>
    value === undefined ? undefined : value === null ? fallback : parse();
  return {
    // On the server an interval of 0 turns the timer off.
    refreshInterval: read(interval, defaults.refreshInterval, () => {
      return timeValue(new Input(settings).at('refresh_interval')) || -1;
    }),
    maxRefreshListeners: read(listeners, defaults.maxRefreshListeners, () => Number(listeners)),
  };
}

/** The engine's `settings` option, which holds the analysis alone. */
export function analysisOf(settings: FlatSettings): Data | undefined {
  const { analysis } = nestSettings(settings);
  return analysis ? { analysis } : undefined;
}
