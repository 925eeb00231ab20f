import { useState } from 'react';
import { FACETS, NO_FILTERS, type Order, ORDERS } from '../requests.js';
import { Editor } from './editor.js';
import { Facet } from './facet.js';
import { IssueList } from './issue-list.js';
import { NewIssue } from './new-issue.js';
import { Refusals } from './refusals.js';
import { ServerSwitches } from './server-switches.js';
import { SyncBadge } from './sync-badge.js';

export function App() {
  const [filters, setFilters] = useState(NO_FILTERS);
  const [order, setOrder] = useState<Order>('Newest');
  const [selected, select] = useState<string>();
  const [composing, setComposing] = useState(false);

  function showCreated(id: string) {
    setFilters(NO_FILTERS);
    setOrder('Newest');
    select(id);
  }

  return (
    <>
      <header className="masthead">
        <h1><img src="/icon.svg" alt="" width={22} height={22} />Issues</h1>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search titles and descriptions, or #number"
          value={filters.text}
          onChange={({ target }) => setFilters({ ...filters, text: target.value })}
        />
        <SyncBadge />
        <button className="primary" onClick={() => setComposing(true)}>New issue</button>
      </header>
      <nav className="facets" aria-label="Filters">
        {FACETS.map((field) => <Facet key={field} field={field} filters={filters} onChange={setFilters} />)}
      </nav>
      <main>
        <IssueList filters={filters} order={order} selected={selected} onSelect={select}>
          {JSON.stringify(filters) !== JSON.stringify(NO_FILTERS) && (
            <button className="link" onClick={() => setFilters(NO_FILTERS)}>Clear filters</button>
          )}
          <label>
            Sort
            <select value={order} onChange={({ target }) => setOrder(target.value as Order)}>
              {Object.keys(ORDERS).map((name) => <option key={name}>{name}</option>)}
            </select>
          </label>
        </IssueList>
        {selected && <Editor key={selected} id={selected} onClose={() => select(undefined)} />}
      </main>
      <ServerSwitches />
      {composing && <NewIssue onCreate={showCreated} onClose={() => setComposing(false)} />}
      <Refusals />
    </>
  );
}
