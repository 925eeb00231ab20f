/** Has a `Dataset` on each line, so that the page can parse and show the first flights while the rest arrive. */
export const DATASET_FILE = 'flights.jsonl';

export interface Airport {
  /** The IATA code. */
  id: string;
  name: string;
  city: string;
}

/** Flights by column, which keeps the download small and quick to parse. */
export interface Dataset {
  /** In the file, only the first line lists any. */
  airports: Airport[];
  /** Epoch milliseconds of the first departure. Times are local to the airport, written as UTC. */
  start: number;
  /** Departures, in minutes after `start`. */
  minutes: number[];
  /** Positions in `airports`. */
  origins: number[];
  destinations: number[];
  distances: number[];
  delays: number[];
}

/** Downloads the file and gives its lines as they arrive. */
export async function* fetchParts(): AsyncGenerator<Dataset> {
  const response = await fetch(DATASET_FILE);
  if (!response.ok) throw new Error(`${DATASET_FILE} answered with status ${response.status}`);
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n');
    unfinished = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
  if (unfinished) throw new Error(`${DATASET_FILE} ends in the middle of a line`);
}
