import { Input } from '../../input.js';
import { ISO_DATES, STRICT_ISO, UTC } from '../../search/dates/iso-dates.js';
import { numberOf } from '../../search/mapping/field-types.js';
import { isRecord } from '../../values.js';
import { failingAs, unsupported } from '../http/http-error.js';
import { fitsPattern } from '../http/parameters.js';
import { rawText } from '../http/raw-json.js';
import { type Definition, readField } from './mapping-definition.js';

/** What a template's `match_mapping_type` names, and the mapping that applies if no template does. */
type Detected = readonly [kind: string, definition: Definition];

const TEXT: Detected = ['string', { type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 256 } } }];
const SLASHED_DATE = /^\d{4}\/\d\d\/\d\d( \d\d:\d\d:\d\d)?$/;
const SLASHED: Detected = [
  'date',
  { type: 'date', format: 'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis', print_format: 'yyyy/MM/dd HH:mm:ss' },
];
const CONDITIONS = ['match_mapping_type', 'match', 'unmatch', 'path_match', 'path_unmatch'];

const detectNumber = (text: string): Detected =>
  /[.e]/i.test(text) ? ['double', { type: 'float' }] : ['long', { type: 'long' }];

const isIsoDate = (text: string): boolean => STRICT_ISO.test(text) && ISO_DATES.parse(text, UTC, false) !== undefined;

function detect(value: unknown, root: Input): Detected {
  if (isRecord(value)) return ['object', { type: 'object' }];
  if (typeof value === 'boolean') return ['boolean', { type: 'boolean' }];
  const text = String(value);
  if (typeof value === 'number' || rawText(value)) return detectNumber(rawText(value) ?? text);
  if (numberOf(text) !== undefined) return root.at('numeric_detection').boolean() ? detectNumber(text) : TEXT;
  if (!root.at('date_detection').boolean(true)) return TEXT;
  if (isIsoDate(text)) return ['date', { type: 'date' }];
  return SLASHED_DATE.test(text) && isIsoDate(text.replaceAll('/', '-').replace(' ', 'T')) ? SLASHED : TEXT;
}

/** The `dynamic_templates` of a mapping, checked. */
export function templatesOf(root: Definition): Input[] {
  return new Input(root)
    .at('dynamic_templates')
    .items()
    .map((named) => {
      const template = named.at(named.onlyKey('template'));
      if (template.at('match_pattern').value === 'regex') throw unsupported('[match_pattern: regex] in a template');
      template.keys([...CONDITIONS, 'match_pattern', 'mapping']);
      if (!isRecord(template.at('mapping').value)) template.at('mapping').expected('an object');
      return template;
    });
}

/** The mapping that the server gives a new field, by its first value. */
export function dynamicField(root: Definition, path: string, value: unknown): Definition {
  const [kind, usual] = detect(value, new Input(root));
  const name = path.slice(path.lastIndexOf('.') + 1);
  return failingAs('mapper_parsing_exception', () => {
    const template = templatesOf(root).find((each) =>
      CONDITIONS.every((key) => {
        if (!each.at(key).given) return true;
        const subject = key === 'match_mapping_type' ? kind : key.startsWith('path') ? path : name;
        return fitsPattern(each.at(key).string(), subject) !== key.endsWith('unmatch');
      }),
    );
    if (!template) return usual;
    const filled = JSON.stringify(template.at('mapping').value)
      .replaceAll('{dynamic_type}', usual.type!)
      .replaceAll('{name}', () => JSON.stringify(name).slice(1, -1));
    return readField(new Input({ type: usual.type, ...JSON.parse(filled) }), name);
  });
}
