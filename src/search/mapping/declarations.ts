import { MAX_CLAUSES } from '../../limits.js';
import { type Input, nearest } from '../../input.js';
import { warnOnce } from '../../warn-once.js';
import { checkPath } from './path.js';

const MAX_FIELDS = 4 * MAX_CLAUSES;

/** The parameters that have an effect here. A server has many more, so only a near miss of these is suspect. */
const PARAMETERS = [
  'type',
  'properties',
  'fields',
  'analyzer',
  'search_analyzer',
  'normalizer',
  'format',
  'copy_to',
  'null_value',
  'ignore_above',
  'ignore_malformed',
  'scaling_factor',
  'include_in_parent',
  'include_in_root',
  'language',
  'country',
  'strength',
  'numeric',
  'case_first',
  'dynamic',
];

/** A slip would otherwise change what is found, in silence. It is no error, because released programs may have one. */
function warnOfSlips(input: Input, words: readonly string[], known: readonly string[]): void {
  for (const word of words) {
    const meant = !known.includes(word) && nearest(word, known);
    if (meant) warnOnce(`index "${input.index}", ${input.path}: "${word}" has no effect; did you mean "${meant}"?`);
  }
}

/** One field or object, as the mappings declare it. */
export interface Declaration {
  readonly path: string;
  /** Where documents hold its values. It differs from `path` for a multi-field. */
  readonly source: string;
  /** The mapping's type, or `object`. */
  readonly type: string;
  readonly mapping: Input;
  /** The paths that its values are copied to. */
  readonly copyTo: readonly string[];
  /** The path of the innermost `nested` field that it lies in, or `''`. */
  readonly scope: string;
  /** For a `nested` field, why the fields in it could not be read. */
  readonly fault?: string;
}

/** All that the mappings declare, by path, each object before its fields. */
export function readDeclarations(mappings: Input): Map<string, Declaration> {
  // A server's mapping has more at the top, such as `dynamic` and `_meta`, but then it has `properties` too.
  if (mappings.given && !mappings.at('properties').given) {
    mappings.keys(['properties', 'dynamic', 'dynamic_templates', '_meta']);
  }
  if (mappings.given) warnOfSlips(mappings, mappings.keys(), ['properties', 'dynamic']);
  const declared = new Map<string, Declaration>();
  let count = 0;

  function visit(fields: Input, prefix: string, scope: string, parent?: string): void {
    for (const name of fields.keys()) {
      const mapping = fields.at(name);
      const path = checkPath(prefix + name, mapping);
      warnOfSlips(mapping, mapping.keys(), PARAMETERS);
      if (++count > MAX_FIELDS) mappings.exceeds(MAX_FIELDS, 'fields');
      const type = mapping.at('type').given ? mapping.at('type').string() : 'object';
      const copyTo = mapping.at('copy_to').limitedItems().map((target) => target.string());
      const declaration = { path, source: parent ?? path, type, mapping, copyTo, scope };
      declared.set(path, declaration);
      if (type === 'nested') visitNested(declaration);
      else {
        visit(mapping.at('properties'), `${path}.`, scope);
        visit(mapping.at('fields'), `${path}.`, scope, parent ?? path);
      }
    }
  }

  /** A mistake in there fails only the requests that name the field: released programs may have one. */
  function visitNested(declaration: Declaration): void {
    const { path, mapping } = declaration;
    const before = count;
    try {
      visit(mapping.at('properties'), `${path}.`, path);
    } catch (error) {
      count = before;
      for (const inner of declared.keys()) if (inner.startsWith(`${path}.`)) declared.delete(inner);
      declared.set(path, { ...declaration, fault: (error as Error).message });
    }
  }

  visit(mappings.at('properties'), '', '');
  return declared;
}
