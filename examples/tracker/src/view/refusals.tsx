import { useEffect, useState } from 'react';
import { ReplaySubject } from 'rxjs';
import { assignees, issues, labels } from '../data.js';

const messages = new ReplaySubject<string>(1);

/** A lost connection has neither a status nor a code, and the badge tells of that. */
function report(thrown: unknown): void {
  const { status, code, message } = thrown as Error & { status?: number; code?: string };
  if (status) messages.next(`Not saved, as ${message}.`);
  else if (code) messages.next(message);
}

// Not in an effect, since a load can fail before the first render.
for (const index of [issues, assignees, labels]) index.on('error', report);

/** Tells of the newest write that was rolled back. */
export function Refusals() {
  const [message, setMessage] = useState<string>();
  useEffect(() => {
    const subscription = messages.subscribe(setMessage);
    return () => subscription.unsubscribe();
  }, []);
  if (!message) return null;
  return (
    <div className="toast" role="alert">
      {message}
      <button className="link" onClick={() => setMessage(undefined)}>Dismiss</button>
    </div>
  );
}
