import type { FeatureDefinition } from '../../search/feature.js';
import { distanceSort, geoDistances } from './distances.js';
import { geoBoundingBoxClause, geoDistanceClause } from './geo-queries.js';

export const GEO: FeatureDefinition = {
  name: 'geo',
  clauses: { geo_distance: geoDistanceClause, geo_bounding_box: geoBoundingBoxClause },
  // The mapping's own field serves `exists` alone. The points are read through a `GeoField`.
  fieldTypes: { geo_point: () => ({ type: 'opaque', lenient: true, convert: () => true }) },
  sortOptions: { _geo_distance: distanceSort },
  geoDistances,
};
