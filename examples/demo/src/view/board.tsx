import { useCallback, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { type FacetField, isFiltered, NO_FILTERS } from '../model/filters.js';
import { HAULS, STATUSES } from '../model/flight.js';
import { startAggregations } from '../model/requests.js';
import { Editor } from './editor.js';
import { Facet } from './facet.js';
import { FlightTable } from './flight-table.js';
import { Histogram } from './histogram.js';

export function Board() {
  const [filters, setFilters] = useState(NO_FILTERS);
  // The inputs show `filters` at once, and the results follow together when their searches are ready.
  // Without `flushSync` the next key could release those searches before the render has taken them over.
  const [applied, setApplied] = useState(filters);
  useEffect(() => startAggregations(filters, () => flushSync(() => setApplied(filters))), [filters]);
  const [selected, setSelected] = useState<{ id: number; opener?: HTMLElement }>({ id: 0 });
  const searchBox = useRef<HTMLInputElement>(null);
  const select = useCallback((id: number, opener: HTMLElement) => setSelected({ id, opener }), []);

  const facet = (field: FacetField) => ({
    field,
    filters: applied,
    chosen: filters[field],
    onChange: (values: string[]) => setFilters({ ...filters, [field]: values }),
  });

  function clear() {
    setFilters(NO_FILTERS);
    searchBox.current!.focus();
  }

  return (
    <div className="board">
      <section className="card filters" role="search" aria-label="Filters">
        <label className="field">
          Search
          <input
            ref={searchBox}
            type="search"
            placeholder="City, airport or note"
            maxLength={100}
            spellCheck={false}
            value={filters.text}
            onChange={({ target }) => setFilters({ ...filters, text: target.value })}
          />
        </label>
        <Facet legend="Status" labels={STATUSES} {...facet('status')} />
        <Facet legend="Distance in miles" labels={HAULS} {...facet('haul')} />
        <Facet legend="Origin" {...facet('origin')} />
        <button type="button" aria-disabled={!isFiltered(filters)} onClick={clear}>Clear filters</button>
      </section>
      <Histogram filters={applied} />
      <FlightTable filters={applied} selectedId={selected.id} onSelect={select} />
      <Editor selection={selected} />
    </div>
  );
}
