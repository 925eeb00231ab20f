import type { Hit } from 'neartime';
import { memo } from 'react';
import type { Airport } from '../model/dataset.js';
import { type Flight, STATUSES } from '../model/flight.js';
import { cityOf } from '../model/store.js';
import { formatCount, formatDay, formatDelay, formatTime } from './format.js';
import { Marked } from './marked.js';

export interface FlightRowProps {
  hit: Hit<Flight>;
  /** The airports that the search text matches. */
  airports: readonly Hit<Airport>[];
  selected: boolean;
  onSelect(id: number, opener: HTMLElement): void;
}

function Place({ code, airports }: { code: string } & Pick<FlightRowProps, 'airports'>) {
  const marks = airports.find(({ id }) => id === code)?.marks;
  return (
    <td>
      <b className="code"><Marked text={code} marks={marks?.id} /></b>{' '}
      <span className="wide"><Marked text={cityOf(code)} marks={marks?.city} /></span>
    </td>
  );
}

/** An unchanged hit keeps its identity, so `memo` skips every row that a tick did not touch. */
export const FlightRow = memo(function FlightRow({ hit, airports, selected, onSelect }: FlightRowProps) {
  const { id, departs, origin, destination, distance, delay, status, note } = hit.doc;
  return (
    <tr aria-current={selected}>
      <td><small>{formatDay(departs)}</small> {formatTime(departs)}</td>
      <Place code={origin} airports={airports} />
      <Place code={destination} airports={airports} />
      <td className="number wide">{formatCount(distance)}</td>
      <td className="number">
        <span className="delay" data-value={status} title={STATUSES[status]}>{formatDelay(delay)}</span>
      </td>
      <td className="note" title={note}><Marked text={note} marks={hit.marks?.note} /></td>
      <td>
        <button
          type="button"
          aria-label={`Edit ${origin} to ${destination}, ${formatDay(departs)} ${formatTime(departs)}`}
          onClick={({ currentTarget }) => onSelect(id, currentTarget)}
        >
          Edit
        </button>
      </td>
    </tr>
  );
});
