import { tokensOf } from '../../features/full-text/analysis/tokens.js';
import { Input } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { Data } from '../../values.js';
import { failingAs, illegalArgument, unsupported, validationFailed } from '../http/http-error.js';
import { defined, optionalText } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { requireBody } from '../http/request-body.js';
import { type Call, type Reply, type Route, route } from '../http/route.js';
import type { Cluster } from '../indices/cluster.js';
import type { ServedIndex } from '../indices/served-index.js';

const KEYS = ['text', 'field', 'analyzer', 'normalizer', 'tokenizer', 'filter', 'char_filter', 'explain'];
const INLINE = 'inline#';

/** The index's analysis settings, with the request's own chain as the analyser `INLINE`. */
function withInlineAnalyzer(settings: Input, request: Input): Input {
  const analysis: Record<string, Data | undefined> = { ...(settings.at('analysis').value as Record<string, Data>) };
  const nameOf = (kind: string, step: Input, i = 0): unknown => {
    if (typeof step.value !== 'object') return step.value;
    analysis[kind] = { ...analysis[kind], [INLINE + i]: step.value };
    return INLINE + i;
  };
  const steps = (kind: string): unknown[] =>
    request
      .at(kind)
      .items()
      .map((step, i) => nameOf(kind, step, i));
  const tokenizer = nameOf('tokenizer', request.at('tokenizer')) ?? 'keyword';
  const chain = { type: 'custom', tokenizer, filter: steps('filter'), char_filter: steps('char_filter') };
  return settings.with({ analysis: { ...analysis, analyzer: { ...analysis.analyzer, [INLINE]: chain } } });
}

/** A field that analyses as the request says: the index's own, or one of a mapping that is made for the purpose. */
function fieldOf(cluster: Cluster, index: ServedIndex | undefined, request: Input): Field {
  const [name, analyzer, normalizer] = ['field', 'analyzer', 'normalizer'].map((key) => optionalText(request.at(key)));
  const inline = ['tokenizer', 'filter', 'char_filter'].some((key) => request.at(key).given);
  if (name && !analyzer && !inline) {
    if (!index) throw illegalArgument('analysis based on a specific field requires an index');
    const field = index.mapping.anyField(name, request.at('field'));
    if (field.type === 'text' || field.type === 'keyword') return field;
    if (field.type !== 'unmapped') throw illegalArgument(`Can't process field [${name}], which is not analysed`);
  }
  const settings = index?.mapping.settings ?? new Input(undefined);
  const text = normalizer
    ? { type: 'keyword', normalizer }
    : defined({ type: 'text', analyzer: inline ? INLINE : analyzer });
  const mappings = new Input({ properties: { text } });
  const mapping = new Mapping(
    mappings,
    cluster.parts.features,
    inline ? withInlineAnalyzer(settings, request) : settings,
  );
  return mapping.field('text', new Input(undefined));
}

function analyze({ cluster, parameters, body }: Call): Reply {
  const request = new Input(parseObject(requireBody(body)));
  failingAs('x_content_parse_exception', () => request.keys(KEYS, 'field'));
  if (request.at('explain').boolean()) throw unsupported('[explain] in _analyze');
  if (!request.at('text').given) throw validationFailed('text is missing');
  const name = optionalText(parameters.at('index'));
  const field = fieldOf(cluster, name === undefined ? undefined : cluster.forRead(name), request);
  // The values of a text field lie 100 positions apart. An analyser that belongs to no index leaves no gap.
  const gap = name !== undefined && field.type === 'text' && !request.at('tokenizer').given ? 100 : 0;
  const tokens: Data[] = [];
  let [offset, first] = [0, 0];
  for (const text of request
    .at('text')
    .items()
    .map((item) => optionalText(item) ?? '')) {
    const found = tokensOf(field.analyzer, text);
    for (const { term, start, end, position } of found) {
      tokens.push({ token: term, start_offset: offset + start, end_offset: offset + end, position: first + position });
    }
    offset += text.length + 1;
    first += (found.at(-1)?.position ?? -1) + 1 + gap;
  }
  return { body: { tokens } };
}

export const ANALYZE_ROUTES: readonly Route[] = [route('GET POST /_analyze /{index}/_analyze', [], analyze)];
