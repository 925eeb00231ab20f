import { useDeferredValue } from 'react';
import { loading$ } from '../model/load.js';
import { Board } from './board.js';
import { useCurrent } from './hooks.js';
import { Settings } from './settings.js';
import { Timeline } from './timeline.js';

export function App() {
  const loading = useCurrent(loading$);
  // React renders a deferred change in slices, and the board's first render is its slowest.
  const hasBoard = useDeferredValue(loading.state === 'filling' || loading.state === 'ready', false);
  return (
    <>
      <header className="masthead">
        <h1>
          <img src="icon.svg" alt="" width="28" height="28" />
          neartime <span>Flight operations</span>
        </h1>
        <p>A write is readable by id at once and searchable on the next tick. Thousands of writes, one render.</p>
      </header>
      <main aria-busy={loading.state === 'fetching' || loading.state === 'filling'}>
        <section className="card engine" aria-label="Feed and refresh">
          <Settings />
          <Timeline />
        </section>
        {!hasBoard && loading.state !== 'failed' && <p className="card notice" role="status">Loading flights…</p>}
        {loading.state === 'failed' && (
          <p className="card notice" role="alert">
            The flights could not be loaded: {loading.reason}. Reload the page to try again.
          </p>
        )}
        {hasBoard && <Board />}
      </main>
      <footer>
        Flights of 1 to 7 January 2001 from the <a href="https://www.transtats.bts.gov/">US Bureau of Transportation
        Statistics</a> and airports from the <a href="https://www.faa.gov/">Federal Aviation Administration</a>,
        through <a href="https://github.com/vega/vega-datasets">vega-datasets</a>. The feed is simulated: it adds
        made-up weather to the recorded delays. Everything runs in this tab.
      </footer>
    </>
  );
}
