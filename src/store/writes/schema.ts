import { isStackOverflow, NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import { copyAndFreeze } from './copy-and-freeze.js';
import type { Schema } from '../types/options.js';

/** Returns the schema's output for a document, or throws its complaint. */
export type Validate = (doc: unknown, id?: string) => unknown;

export function validatorOf(option: Input): Validate | undefined {
  if (!option.given) return undefined;
  const standard = (option.value as Partial<Schema<unknown>>)['~standard'];
  if (typeof standard?.validate !== 'function') return option.expected('a Standard Schema, such as one from zod');
  return (doc, id) => {
    let result;
    try {
      result = standard.validate(doc);
    } catch (error) {
      // A recursive schema overflows the stack on a deep or cyclic document, which has a better error.
      if (isStackOverflow(error)) copyAndFreeze(doc, undefined, option.index!, id);
      throw error;
    }
    if ('then' in result) {
      result.catch(() => {});
      // zod answers so when its validation throws.
      copyAndFreeze(doc, undefined, option.index!, id);
      return option.fail('the schema is async, but writes are not; check such rules before writing');
    }
    if (!result.issues) return result.value;
    const [{ message, path }, ...others] = result.issues;
    throw new NeartimeError('invalid_document', others.length ? `${message} (and ${others.length} more)` : message, {
      index: option.index,
      id,
      path: path?.map((step) => String(typeof step === 'object' ? step.key : step)).join('.') || undefined,
      cause: result.issues,
    });
  };
}
