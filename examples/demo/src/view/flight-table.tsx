import { memo, useEffect, useMemo, useState } from 'react';
import { type Filters, matchingAirports, queryOf, rankedQueryOf, wordsOf } from '../model/filters.js';
import { BY_DEPARTURE, prepareSort, type Sort } from '../model/requests.js';
import { FlightRow, type FlightRowProps } from './flight-row.js';
import { formatCount } from './format.js';
import { useFlights } from './hooks.js';

const PAGE = 10;

const COLUMNS = [
  { field: 'departs', label: 'Departs', first: 'asc', className: '' },
  { field: 'origin', label: 'From', first: 'asc', className: '' },
  { field: 'destination', label: 'To', first: 'asc', className: '' },
  { field: 'distance', label: 'Miles', first: 'desc', className: 'number wide' },
  { field: 'delay', label: 'Delay', first: 'desc', className: 'number' },
] as const;

const REVERSE = { asc: 'desc', desc: 'asc' } as const;
const ARIA_SORT = { asc: 'ascending', desc: 'descending' } as const;

interface FlightTableProps {
  filters: Filters;
  selectedId: number;
  onSelect: FlightRowProps['onSelect'];
}

/** Follows `sort` once its field is indexed, which for a new one takes too long to do in a render. */
function usePrepared(sort: Sort | undefined): Sort | undefined {
  const [prepared, setPrepared] = useState(sort);
  useEffect(() => {
    if (!sort) return setPrepared(sort);
    let wanted = true;
    void prepareSort(sort).then(() => wanted && setPrepared(sort));
    return () => void (wanted = false);
  }, [sort]);
  return prepared;
}

export const FlightTable = memo(function FlightTable({ filters, selectedId, onSelect }: FlightTableProps) {
  const [chosenSort, setSort] = useState<Sort>();
  const searching = wordsOf(filters.text).length > 0;
  // Until a column is chosen, a search is ranked by relevance.
  const fallback = searching ? undefined : BY_DEPARTURE;
  // The headers show a choice at once, and the rows follow.
  const shown = chosenSort ?? fallback;
  const sort = usePrepared(chosenSort) ?? fallback;
  // A place in the list holds only for the filters and the sort under which it was reached.
  const [place, setPlace] = useState({ filters, sort, from: 0 });
  const from = place.filters === filters && place.sort === sort ? place.from : 0;
  const airports = useMemo(() => matchingAirports(filters.text), [filters.text]);
  const request = useMemo(() => {
    if (!sort) return { query: rankedQueryOf(filters, airports) };
    return { query: queryOf(filters), sort: [{ [sort.field]: sort.order }] };
  }, [filters, sort, airports]);
  const { hits, total } = useFlights({ ...request, from, size: PAGE, highlight: { fields: { note: {} } } });

  const lastFrom = Math.max(0, Math.ceil(total / PAGE) - 1) * PAGE;
  // The feed can shorten the list until this page is gone.
  if (from > lastFrom) setPlace({ filters, sort, from: lastFrom });

  function rank() {
    setSort(undefined);
    setPlace({ filters, sort: undefined, from: 0 });
  }

  function pageButton(label: string, target: number) {
    const possible = target >= 0 && target <= lastFrom;
    const go = () => possible && setPlace({ filters, sort, from: target });
    // Not `disabled`, which would drop the keyboard focus on reaching either end.
    return <button type="button" aria-disabled={!possible} onClick={go}>{label}</button>;
  }

  return (
    <section className="card flights" aria-label="Flights">
      <table>
        <thead>
          <tr>
            {COLUMNS.map(({ field, label, first, className }) => (
              <th
                key={field}
                className={`${field} ${className}`}
                aria-sort={field === shown?.field ? ARIA_SORT[shown.order] : undefined}
              >
                <button
                  type="button"
                  onClick={() => setSort({ field, order: field === shown?.field ? REVERSE[shown.order] : first })}
                >
                  {label}
                </button>
              </th>
            ))}
            <th className="note">Note</th>
            <th className="action"><span className="unseen">Action</span></th>
          </tr>
        </thead>
        <tbody>
          {hits.map((hit) => (
            <FlightRow key={hit.id} {...{ hit, airports, onSelect }} selected={hit.doc.id === selectedId} />
          ))}
        </tbody>
      </table>
      {!total && <p className="notice">No flights match. Try another word or fewer filters.</p>}
      <nav aria-label="Pages">
        <small>
          {total > 0 && `${formatCount(from + 1)}–${formatCount(from + hits.length)} of ${formatCount(total)}`}
        </small>
        {searching && <button type="button" aria-pressed={!shown} onClick={rank}>Best match</button>}
        {pageButton('Previous', from - PAGE)}
        {pageButton('Next', from + PAGE)}
      </nav>
    </section>
  );
});
