import { Input } from '../../../input.js';
import type { Mapping } from '../../../search/mapping/mapping.js';
import { compile, type Plan } from '../../../search/plan.js';
import type { Data } from '../../../values.js';
import { requestJson } from '../../wire/wide-numbers.js';

/** A pending write has no values for these fields. */
const METADATA_FIELD = /"_(version|seq_no|primary_term|index|routing|ignored)"/;

/** Compiles a request for this client's own writes; `undefined` if it takes the server, or a feature that is absent. */
export function localPlan(request: Data, mapping: Mapping, now: number): Plan | undefined {
  try {
    return METADATA_FIELD.test(requestJson(request)) ? undefined : compile(new Input(request), mapping, now);
  } catch {
    return undefined;
  }
}
