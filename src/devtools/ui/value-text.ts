import { tagOf } from '../../values.js';

/** Longer text would stall the page's layout. */
const LONGEST_BLOCK = 50_000;
const LONGEST_LINE = 300;

export const countText = (count: number): string => Math.round(count).toLocaleString('en-US');

/** Such as "1 hit" or "1,200 hits". */
export const plural = (count: number, noun: string): string => `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Browsers round their clocks to about a tenth of a millisecond. */
export function timeText(ms: number): string {
  if (ms < 0.1) return '< 0.1 ms';
  return `${ms < 100 ? ms.toFixed(1) : countText(ms)} ms`;
}

export const errorText = (error: unknown): string => (error instanceof Error ? error.message : lineOf(error));

/** Spells out what JSON would refuse, or would show as `null` or `{}`. */
function visible(_: string, value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value !== 'object') return value;
  return ['Map', 'Set'].includes(tagOf(value)) ? [...(value as Iterable<unknown>)] : value;
}

export function jsonOf(value: unknown, indent?: number): string {
  return JSON.stringify(value, visible, indent) ?? String(value);
}

/** A value as JSON on one line, cut short if it is long. */
export function lineOf(value: unknown): string {
  const text = jsonOf(value);
  return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
}

/** A value as indented JSON, cut short if it is very long. */
export function blockOf(value: unknown): string {
  const text = jsonOf(value, 2);
  const rest = text.length - LONGEST_BLOCK;
  return rest > 0 ? `${text.slice(0, LONGEST_BLOCK)}\n… and ${plural(rest, 'more character')}` : text;
}
