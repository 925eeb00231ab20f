import { useEffect, useState } from 'react';
import { issues } from '../data.js';

/** Tells of the newest write that was rolled back. A lost connection has no status, and the badge tells of that. */
export function Refusals() {
  const [message, setMessage] = useState<string>();
  useEffect(
    () =>
      issues.on('error', (thrown) => {
        const { status, code, message } = thrown as Error & { status?: number; code?: string };
        if (status) setMessage(`Your change was undone. ${message}.`);
        else if (code) setMessage(message);
      }),
    [],
  );
  if (!message) return null;
  return (
    <div className="toast" role="alert">
      {message}
      <button className="link" onClick={() => setMessage(undefined)}>Dismiss</button>
    </div>
  );
}
