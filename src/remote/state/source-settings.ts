// What an index's mappings and settings do to the `_source` of its documents.
import { type Data, isRecord, listOf } from '../../values.js';
import type { IndexDescription } from './index-metadata.js';

const VECTOR_TYPE = /"type":"(dense_vector|sparse_vector|rank_vectors|semantic_text)"/;
const REBUILT_SOURCE = /^index\.(mapping\.source\.mode|mode|(knn\.)?derived_source\.enabled)$/;

function sourceOptions({ mappings }: IndexDescription): Data {
  return isRecord(mappings?._source) ? mappings._source : {};
}

/** The options of the mapping that keep fields out of `_source`, each as text for a message. */
export function sourceFilters(index: IndexDescription): string[] {
  const options = sourceOptions(index);
  const given = ['includes', 'excludes'].filter((key) => listOf(options[key]).length);
  return given.map((key) => `_source.${key} ${JSON.stringify(options[key])}`);
}

/** Whether an ingest pipeline may change the documents that are written. */
export function hasPipeline({ settings = {} }: IndexDescription): boolean {
  return ['index.default_pipeline', 'index.final_pipeline'].some((key) => (settings[key] ?? '_none') !== '_none');
}

/** Elasticsearch 9.2 and later leave vectors out of replies, and may map a field as one at any write. */
export function mayOmitVectors({ mappings, settings }: IndexDescription): boolean {
  const createdBy = String(settings?.['index.version.created']);
  // Elasticsearch 9 numbers its formats from 9,000,000, and OpenSearch from above 100,000,000.
  return !settings || /^(9|[1-9]\d)\d{6}$/.test(createdBy) || VECTOR_TYPE.test(JSON.stringify(mappings));
}

/** Whether a `_source` reads back byte for byte as it was sent; `undefined` if the settings are not known. */
export function keepsSourceText(index: IndexDescription): boolean | undefined {
  const { mappings, settings, verbatim } = index;
  const isOn = (value: unknown): boolean => !/^(false|stored|standard)$/i.test(String(value));
  const rebuilt =
    isOn(sourceOptions(index).mode ?? false) ||
    Object.entries(settings ?? {}).some(([key, value]) => REBUILT_SOURCE.test(key) && isOn(value)) ||
    (mayOmitVectors(index) && VECTOR_TYPE.test(JSON.stringify(mappings ?? {})));
  if (rebuilt || hasPipeline(index) || sourceFilters(index).length) return false;
  return settings && verbatim;
}
