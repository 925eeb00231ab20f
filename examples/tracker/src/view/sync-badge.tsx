import { useStatus } from 'neartime/react';
import { issues } from '../data.js';

const STATES = { loading: 'Loading', fresh: 'Up to date', stale: 'Catching up', error: 'Offline' };

export function SyncBadge() {
  const { state, pending } = useStatus(issues);
  return (
    <p className="badge" role="status" data-state={state}>
      {STATES[state]}
      {pending > 0 && <span className="unsaved">{pending} unsaved</span>}
    </p>
  );
}
