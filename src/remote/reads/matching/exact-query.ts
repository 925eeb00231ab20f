import { type Data, isRecord, listOf } from '../../../values.js';
import { requestJson } from '../../wire/wide-numbers.js';

const ANY_DOCUMENT = ['match_all', 'match_none', 'ids'];
const ON_A_FIELD = ['term', 'terms', 'range', 'prefix'];
const OCCURRENCES = ['must', 'filter', 'should', 'must_not'];
const PLAIN_TYPE = /^(keyword|boolean|date|long|integer|short|byte|double|float)$/;
const PLAIN_OPTIONS = ['type', 'fields', 'ignore_above'];

const childOf = (parent: unknown, key: string): unknown =>
  isRecord(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;

function isPlainField(path: string, operand: unknown, mappings: Data): boolean {
  let field: unknown = mappings;
  for (const name of path.split('.')) {
    if (childOf(field, 'enabled') === false || childOf(field, 'type') === 'nested') return false;
    field = childOf(childOf(field, 'properties') ?? childOf(field, 'fields'), name);
  }
  if (isRecord(field)) {
    return PLAIN_TYPE.test(String(field.type)) && Object.keys(field).every((key) => PLAIN_OPTIONS.includes(key));
  }
  // By default the server maps a new number or boolean as what it is, but analyses a new string.
  const hasString = /(^|[:[,])"[^"]*"(?!:)/.test(requestJson(operand));
  return !hasString && !/"(dynamic|dynamic_templates|enabled)"/.test(JSON.stringify(mappings));
}

/**
 * Whether the mappings alone decide what a query matches, so that matching it locally gives the server's answer. For
 * text they do not: analysers, synonyms and the default field are in the settings, and in files on the server.
 */
export function isExactQuery(query: unknown, mappings: Data | undefined): boolean {
  const isExact = (part: unknown): boolean => isExactQuery(part, mappings);
  return Object.entries(isRecord(query) ? query : {}).every(([clause, body]) => {
    if (ANY_DOCUMENT.includes(clause)) return true;
    if (!isRecord(body) || !mappings || mappings.runtime) return false;
    if (clause === 'bool' || clause === 'constant_score') {
      return OCCURRENCES.every((key) => listOf(body[key]).every(isExact));
    }
    if (clause === 'exists') return isPlainField(String(body.field), '', mappings);
    const fields = Object.keys(body).filter((key) => key !== 'boost' && key !== '_name');
    return ON_A_FIELD.includes(clause) && fields.every((path) => isPlainField(path, body[path], mappings));
  });
}
