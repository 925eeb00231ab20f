import { onField } from '../../search/queries/clause.js';
import { patternQuery, startingWith } from '../../search/queries/pattern.js';

export const prefixClause = /* @__PURE__ */ onField('value', ['case_insensitive'], (field, value, options) =>
  patternQuery(field, value, options, startingWith),
);
