import type { FeatureDefinition } from '../../search/feature.js';
import { parseFormat } from './format.js';
import { resolveDate } from './math.js';
import { parseZone } from './zone.js';

export const DATE_MATH: FeatureDefinition = {
  name: 'dateMath',
  dateMath: {
    format: (input) => parseFormat(input.string()) ?? input.expected('a supported date format'),
    zone: (input) => parseZone(input.string()) ?? input.expected('a zone such as "+01:00" or "Asia/Tokyo"'),
    resolve: resolveDate,
  },
};
