import { useEffect, useState } from 'react';
import type { Switches } from '../../issue.js';

const DELAYS = [0, 500, 3000, 10_000];
const TOGGLES = { refuse: 'Refuse writes', offline: 'Offline', activity: 'Simulated colleagues' } as const;

/** Controls the example's server, for every tab. An application would have nothing like it. */
export function ServerSwitches() {
  const [switches, setSwitches] = useState<Switches>();
  const ask = (init?: RequestInit) =>
    void fetch('/api/switches', init)
      .then((response) => response.json())
      .then(setSwitches, () => setSwitches(undefined));

  function change(changes: Partial<Switches>) {
    setSwitches({ ...switches!, ...changes });
    ask({ method: 'PATCH', body: JSON.stringify(changes) });
  }

  useEffect(() => {
    const read = () => ask();
    read();
    addEventListener('focus', read);
    return () => removeEventListener('focus', read);
  }, []);

  return (
    <footer className="switches">
      <fieldset disabled={!switches} aria-label="Server">
        <b>Server</b>
        <label>
          Reply delay
          <select value={switches?.delay ?? 0} onChange={({ target }) => change({ delay: +target.value })}>
            {DELAYS.map((delay) => <option key={delay} value={delay}>{delay ? `${delay / 1000} s` : 'None'}</option>)}
          </select>
        </label>
        {Object.entries(TOGGLES).map(([name, text]) => (
          <label key={name}>
            <input
              type="checkbox"
              role="switch"
              checked={switches?.[name as keyof typeof TOGGLES] ?? false}
              onChange={({ target }) => change({ [name]: target.checked })}
            />
            {text}
          </label>
        ))}
      </fieldset>
      <small>The issues are made up. Open a second tab, or reload while offline.</small>
    </footer>
  );
}
