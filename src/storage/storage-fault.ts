import { NeartimeError } from '../errors.js';

/** A failure whose message continues a sentence that begins with the log's location. `storageError` joins the two. */
export class StorageFault extends Error {}

export function damage(what: string): StorageFault {
  const advice = 'restore a backup, or call clear() to start empty';
  return new StorageFault(`is damaged (${what}) and was left as it is; ${advice}`);
}

export function newerFormat(): StorageFault {
  return new StorageFault('was written in a newer format and was left as it is; upgrade neartime');
}

/** The error for whatever was thrown while loading or saving. */
export function storageError(thrown: unknown, index: string, location: string, loaded: boolean): NeartimeError {
  if (thrown instanceof StorageFault) return new NeartimeError('storage', `${location} ${thrown.message}`, { index });
  const { name, message } = Object(thrown) as Partial<Error>;
  const reason = [name !== 'Error' && name, message].filter(Boolean).join(': ') || String(thrown);
  const what = loaded ? 'could not be saved' : 'could not be loaded';
  const advice = 'writes stay in memory, so remove the cause and call flush()';
  return new NeartimeError('storage', `${location} ${what} (${reason}); ${advice}`, { index, cause: thrown });
}
