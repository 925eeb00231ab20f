import type { Engine } from '../store/engine.js';
import { type StoredRow, storedRow } from '../store/searchable/stored-row.js';
import type { WriteResult } from '../store/types/writes.js';
import type { Data } from '../values.js';

/**
 * Makes an index hold a document that is checked and frozen already, or none. Unlike a write it cannot be refused.
 * `order` is the place among the documents for a row that is new; by default it comes last.
 */
export function replaceRow(
  { documents }: Engine,
  id: string,
  old: StoredRow | undefined,
  doc: Data | undefined,
  expiresAt?: number,
  order?: number,
): WriteResult {
  const seqNo = documents.nextSeqNo++;
  const version = (old?.version ?? 0) + 1;
  const row = doc && storedRow(old?.id ?? id, doc, version, seqNo, old?.order ?? order ?? seqNo);
  documents.replace(id, old, row, doc && expiresAt);
  return { id, version, seqNo, result: !doc ? 'deleted' : old ? 'updated' : 'created' };
}
