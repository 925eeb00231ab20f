import { collect } from '../../search/hits/collect.js';
import { Input } from '../../input.js';
import type { Engine } from '../engine.js';
import type { StoredRow } from '../searchable/stored-row.js';
import type { WriteResult } from '../types/writes.js';
import { refuseAccidentalMatches } from './accidental-matches.js';

interface Counts {
  readonly total: number;
  readonly changed: number;
  readonly versionConflicts: number;
}

/** Writes to every match, in order of insertion, and to none if one write throws. */
export function writeByQuery(
  engine: Engine,
  query: unknown,
  options: Input,
  write: (id: string) => WriteResult,
): Counts {
  const given = new Input(query, engine.name, 'invalid_request', 'query');
  if (!given.given) given.expected('a query; { match_all: {} } takes everything');
  engine.documents.persistence?.admit();
  const plan = engine.compile({ query, sort: '_doc' });
  refuseAccidentalMatches(given);
  const { entries, total } = collect(plan, engine.view(options.at('realtime').boolean(true)), Infinity);
  const { translog } = engine.documents;
  // An index with lookups searches copies of its rows, so they are compared by what they hold.
  const unchanged = entries.filter(({ row }) => {
    const latest = translog.latest(row.id);
    return latest?.doc === row.doc && latest.seqNo === (row as StoredRow).seqNo;
  });
  const changed = engine.writer.atomically(() => unchanged.filter(({ row }) => write(row.id).result !== 'noop').length);
  return { total, changed, versionConflicts: total - unchanged.length };
}
