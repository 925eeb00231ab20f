import { useEffect, useState } from 'react';
import { assignees, issues, labels } from '../data.js';

/** Tells of the newest write that was rolled back. A lost connection has no status, and the badge tells of that. */
export function Refusals() {
  const [message, setMessage] = useState<string>();
  useEffect(() => {
    function show(thrown: unknown) {
      const { status, code, message } = thrown as Error & { status?: number; code?: string };
      if (status) setMessage(`Not saved, as ${message}.`);
      else if (code) setMessage(message);
    }
    const stops = [issues.on('error', show), assignees.on('error', show), labels.on('error', show)];
    return () => stops.forEach((stop) => stop());
  }, []);
  if (!message) return null;
  return (
    <div className="toast" role="alert">
      {message}
      <button className="link" onClick={() => setMessage(undefined)}>Dismiss</button>
    </div>
  );
}
