import type { Input } from '../../input.js';
import type { Interval } from './ticker.js';

export interface Settings {
  readonly interval: Interval;
  readonly maxListeners: number;
}

export const DEFAULT_SETTINGS: Settings = { interval: 1000, maxListeners: 1000 };

export const SETTING_NAMES = ['refreshInterval', 'maxRefreshListeners'];

function intervalOf(input: Input): Interval {
  const { value } = input;
  if (value === 'frame') return value;
  if (value === -1 || value === '-1') return -1;
  return value === '0' ? 0 : input.duration(0, ', or -1 or "frame"');
}

/** `current`, with what `options` changes. */
export function readSettings(options: Input, current: Settings): Settings {
  const interval = options.at('refreshInterval');
  return {
    interval: interval.value === undefined ? current.interval : intervalOf(interval),
    maxListeners: options.at('maxRefreshListeners').size(current.maxListeners),
  };
}
