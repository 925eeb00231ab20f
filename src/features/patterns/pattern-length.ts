import type { Input } from '../../input.js';
import { MAX_PATTERN_LENGTH } from '../../limits.js';

export function checkPatternLength(pattern: string, at: Input): void {
  if (pattern.length > MAX_PATTERN_LENGTH) at.exceeds(MAX_PATTERN_LENGTH, 'characters in a pattern');
}
