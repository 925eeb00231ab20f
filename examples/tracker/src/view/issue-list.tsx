import { useVirtualizer } from '@tanstack/react-virtual';
import { useSearch, useStatus } from 'neartime/react';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { issues } from '../data.js';
import { type Filters, type Order, queryOf, rowsRequest } from '../requests.js';
import { IssueRow } from './issue-row.js';

const ROW_HEIGHT = 42;

const NOTICES = {
  loading: 'Loading issues…',
  error: 'No issues match, and the server cannot be reached.',
  stale: 'No issues match.',
  fresh: 'No issues match.',
};

interface Props {
  filters: Filters;
  order: Order;
  selected: string | undefined;
  onSelect(key: string): void;
  /** The controls above the rows. */
  children: ReactNode;
}

/** Only the rows in sight are searched for and rendered. */
export function IssueList({ filters, order, selected, onSelect, children }: Props) {
  // This also renders the list again whenever `isPending` may have changed.
  const { state } = useStatus(issues);
  const { total } = useSearch(issues, { query: queryOf(filters), size: 0 });
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const slots = virtualizer.getVirtualItems();
  const request = rowsRequest(filters, order, slots[0]?.index ?? 0, slots.at(-1)?.index ?? 0);
  const { hits } = useSearch(issues, request);
  useLayoutEffect(() => void scroller.current!.scrollTo(0, 0), [filters, order]);

  return (
    <section className="issues" aria-label="Issues">
      <header>
        <h2>{total.toLocaleString('en')} {total === 1 ? 'issue' : 'issues'}</h2>
        {children}
      </header>
      <div className="scroller" ref={scroller}>
        {total === 0 && <p className="notice">{NOTICES[state]}</p>}
        <ul style={{ height: virtualizer.getTotalSize() }}>
          {slots.map(({ index, start }) => {
            const hit = hits[index - request.from];
            if (!hit) return null;
            // The key stays the same when the server gives a new issue its number, so the row is not remounted.
            const key = issues.keyOf(hit.id);
            return (
              <li key={key} style={{ top: start, height: ROW_HEIGHT }} aria-posinset={index + 1} aria-setsize={total}>
                <IssueRow hit={hit} unsaved={issues.isPending(key)} selected={key === selected} onSelect={onSelect} />
              </li>
            );
          })}
        </ul>
      </div>
    </section>
  );
}
