import { inlineAnalyzer } from '../../features/custom-analysis/chains.js';
import { standard } from '../../features/full-text/analysis/analyzers.js';
import { tokensOf } from '../../features/full-text/analysis/tokens.js';
import { analyzerOf, defaultAnalyzer } from '../../features/full-text/text-type.js';
import { Input, NO_OPTIONS } from '../../input.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { Analyzer } from '../../search/types/mappings.js';
import type { Data } from '../../values.js';
import { failingAs, illegalArgument, unsupported, validationFailed } from '../http/http-error.js';
import { defined, optionalText } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { requireBody } from '../http/request-body.js';
import { type Call, type Reply, type Route, route } from '../http/route.js';

const KEYS = ['text', 'field', 'analyzer', 'normalizer', 'tokenizer', 'filter', 'char_filter', 'explain'];
const CHAIN = ['tokenizer', 'filter', 'char_filter'];

/** The analyser that the request names, defines or takes from a field. */
function analyzerFor(mapping: Mapping, request: Input): Analyzer {
  const { features } = mapping;
  if (CHAIN.some((key) => request.at(key).given)) {
    const chain = defined(Object.fromEntries(CHAIN.map((key) => [key, request.at(key).value])));
    return inlineAnalyzer(request.with({ tokenizer: 'keyword', ...chain }), mapping);
  }
  const normalizer = request.at('normalizer');
  if (normalizer.given) {
    const kind = features.find('fieldTypes', 'keyword', normalizer)!;
    return kind(request.with({ normalizer: normalizer.value }), features, mapping).analyzer!;
  }
  const name = request.at('field');
  const field = name.given && !request.at('analyzer').given ? mapping.anyField(name.string(), name) : undefined;
  if (field?.type === 'text' || field?.type === 'keyword') return field.analyzer;
  if (field && field.type !== 'unmapped') name.fail('only a text or keyword field is analysed');
  return analyzerOf(request.at('analyzer'), mapping) ?? defaultAnalyzer(mapping, 'default') ?? standard;
}

function analyze({ cluster, parameters, body }: Call): Reply {
  const request = new Input(parseObject(requireBody(body)));
  failingAs('x_content_parse_exception', () => request.keys(KEYS, 'field'));
  if (request.at('explain').boolean()) throw unsupported('[explain] in _analyze');
  if (!request.at('text').given) throw validationFailed('text is missing');
  const name = optionalText(parameters.at('index'));
  if (name === undefined && request.at('field').given) throw illegalArgument('analysis by a field requires an index');
  const mapping = name === undefined ? new Mapping(NO_OPTIONS, cluster.parts.features) : cluster.forRead(name).mapping;
  const analyzer = analyzerFor(mapping, request);
  // An index's analysers put 100 positions between the values of a field, and the built-in ones none.
  const gap = name !== undefined || request.at('tokenizer').given ? 100 : 0;
  const tokens: Data[] = [];
  let [offset, first] = [0, 0];
  for (const text of request
    .at('text')
    .items()
    .map((item) => optionalText(item) ?? '')) {
    const found = tokensOf(analyzer, text);
    for (const { term, start, end, position } of found) {
      tokens.push({ token: term, start_offset: offset + start, end_offset: offset + end, position: first + position });
    }
    offset += text.length + 1;
    first += (found.at(-1)?.position ?? -1) + 1 + gap;
  }
  return { body: { tokens } };
}

export const ANALYZE_ROUTES: readonly Route[] = [route('GET POST /_analyze /{index}/_analyze', [], analyze)];
