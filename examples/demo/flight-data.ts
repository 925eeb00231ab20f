import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { decompress } from 'fzstd';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import type { Plugin } from 'vite';
import { type Airport, DATASET_FILE, type Dataset } from './src/model/dataset.js';

const FLIGHTS = 100_000;
const FLIGHTS_PER_LINE = 5000;
const DATA = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data');

/** The first 100,000 flights of 2001 and their airports. The package's JSON files have fewer flights, or no routes. */
export async function readDataset(): Promise<Dataset> {
  const rows = await parquetReadObjects({
    file: await asyncBufferFromFile(join(DATA, 'flights-3m.parquet')),
    rowEnd: FLIGHTS,
    compressors: { ZSTD: (input, length) => decompress(input, new Uint8Array(length)) },
  });
  const served = new Set<string>(rows.flatMap(({ origin, destination }) => [origin, destination]));
  const listed = parse<Record<string, string>>(await readFile(join(DATA, 'airports.csv')), { columns: true });
  const airports = listed
    .filter(({ iata }) => served.has(iata))
    .map(({ iata, name, city }): Airport => ({ id: iata, name, city: city === 'NA' ? name : city }));
  const positions = new Map(airports.map(({ id }, position) => [id, position]));
  const start: number = rows[0].date.getTime();
  return {
    airports,
    start,
    minutes: rows.map(({ date }) => (date.getTime() - start) / 60_000),
    origins: rows.map(({ origin }) => positions.get(origin)!),
    destinations: rows.map(({ destination }) => positions.get(destination)!),
    distances: rows.map(({ distance }) => Number(distance)),
    delays: rows.map(({ delay }) => Number(delay)),
  };
}

function* linesOf({ airports, start, ...columns }: Dataset): Generator<string> {
  for (let from = 0; from < FLIGHTS; from += FLIGHTS_PER_LINE) {
    const part = Object.entries(columns).map(([name, values]) => [name, values.slice(from, from + FLIGHTS_PER_LINE)]);
    yield `${JSON.stringify({ airports: from ? [] : airports, start, ...Object.fromEntries(part) })}\n`;
  }
}

/** Puts the dataset beside the page, in a build and on the development server. */
export function flightData(): Plugin {
  let file: Promise<string> | undefined;
  const source = () => (file ??= readDataset().then((dataset) => [...linesOf(dataset)].join('')));
  return {
    name: 'flight-data',
    configureServer(server) {
      server.middlewares.use(`/${DATASET_FILE}`, (_request, response, next) => {
        source().then((text) => response.setHeader('Content-Type', 'application/jsonl').end(text), next);
      });
    },
    async generateBundle() {
      this.emitFile({ type: 'asset', fileName: DATASET_FILE, source: await source() });
    },
  };
}
