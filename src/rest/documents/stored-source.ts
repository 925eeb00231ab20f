import { sourceFilter } from '../../features/source-filtering/source-filter.js';
import type { Input } from '../../input.js';
import type { Row } from '../../search/view.js';
import { type Data, sameData } from '../../values.js';
import { listParameter } from '../http/parameters.js';
import { parseKeepingNumbers, raw } from '../http/raw-json.js';

/** What a request said about a version of a document and the engine does not keep. */
interface Sent {
  /** Only if `JSON.stringify` would spell the document in another way. */
  readonly source?: string;
  readonly routing?: string;
}

/** Gives the `_source` of a row in a reply, or `undefined` for none. */
export type SourceReader = (row: Row) => unknown;

export const SOURCE_PARAMETERS = ['_source', '_source_includes', '_source_excludes'];

const sentByRow = new WeakMap<Row, Sent>();

/** Keeps the text that `doc` was parsed from, unless a schema has made the stored document differ from it. */
export function remember(row: Row, doc: Data, text: string, routing: string | undefined): void {
  const source = text !== JSON.stringify(row.doc) && sameData(doc, row.doc) ? text : undefined;
  if (source ?? routing) sentByRow.set(row, { source, routing });
}

export const sourceText = (row: Row): string => sentByRow.get(row)?.source ?? JSON.stringify(row.doc);

export const routingOf = (row: Row): string | undefined => sentByRow.get(row)?.routing;

/** The `_source` of a body that a URL's parameters amount to. */
export function sourceOfUrl(parameters: Input): Input {
  const given = parameters.at('_source');
  const [includes, excludes] = SOURCE_PARAMETERS.slice(1).map((name) => listParameter(parameters.at(name)));
  if (given.value === 'false') return given.with(false);
  if (given.value !== 'true' && !includes.length) includes.push(...listParameter(given));
  return given.with(includes.length || excludes.length ? { includes, excludes } : given.given || undefined);
}

/** Reads a `_source` option. */
export function sourceReader(option: Input): SourceReader {
  if (option.value === false) return () => undefined;
  if (option.given && option.value !== true) {
    const filter = sourceFilter(option);
    return (row) => filter(parseKeepingNumbers(sourceText(row)));
  }
  return (row) => {
    const source = sentByRow.get(row)?.source;
    return source === undefined ? row.doc : raw(source);
  };
}
