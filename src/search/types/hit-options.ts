import type { AnyDocument, FieldPath } from './fields.js';
import type { Query } from './query-dsl.js';
import type { Sort } from './request.js';
import type { FieldPattern, SourceFilter } from './source.js';

// Paths are templates here so that the compiler compares members, and a typed request can stand where any request may.

/** How a field is highlighted. What is set beside `fields` holds for all of them. */
export interface HighlightOptions<T = AnyDocument> {
  /** What `hit.highlight` puts before a match. The default is `<em>`. */
  readonly pre_tags?: readonly string[];
  /** What `hit.highlight` puts after a match. The default is `</em>`. */
  readonly post_tags?: readonly string[];
  /** About how many characters a fragment has. The default is 100. */
  readonly fragment_size?: number;
  /** The most fragments to give; 5 by default. With 0 each matching value comes whole. */
  readonly number_of_fragments?: number;
  /** About how many characters to give from the start of a field that has no match. */
  readonly no_match_size?: number;
  /** `'score'` puts the best fragment first. */
  readonly order?: 'none' | 'score';
  /** `false` marks the query's terms whichever field it looks for them in. */
  readonly require_field_match?: boolean;
  /** Marks what this query looks for, in place of the request's own. */
  readonly highlight_query?: Query<T>;
  /** Other fields whose matches are marked in this one, such as its multi-fields. */
  readonly matched_fields?: readonly `${FieldPath<T>}`[];
  /** Accepted for the server's sake: fragments are cut as the `unified` highlighter cuts them. */
  readonly type?: 'unified' | 'plain' | 'fvh';
  /** `'word'` makes each matching word a fragment. */
  readonly boundary_scanner?: 'sentence' | 'word' | 'chars';
}

type HighlightFields<T> = { readonly [P in FieldPattern<T>]?: HighlightOptions<T> };

/** The `highlight` of a request. */
export interface Highlight<T = AnyDocument> extends HighlightOptions<T> {
  /** The fields or patterns to highlight, each with its own options or `{}`. */
  readonly fields: HighlightFields<T> | readonly HighlightFields<T>[];
  /** `'html'` escapes the text of `hit.highlight`. */
  readonly encoder?: 'default' | 'html';
  /** `'styled'` gives the tag `<em class="hlt1">`. */
  readonly tags_schema?: 'default' | 'styled';
}

type FieldRequest<T> = FieldPattern<T> | {
  /** A path, or a pattern with `*`. */
  readonly field: `${FieldPattern<T>}`;
  /** A date format for the values. */
  readonly format?: string;
};

/** What each hit has besides its id and score. */
export interface HitOptions<T = AnyDocument, S = SourceFilter<T>> {
  /** Which fields of its document each hit has. */
  readonly _source?: S;
  /** Gives `hit.marks` and `hit.highlight`. */
  readonly highlight?: Highlight<T>;
  /** Gives `hit.fields`: values as the mapping reads them, in the document's order. */
  readonly fields?: readonly FieldRequest<T>[];
  /** Gives `hit.fields`: values as they are sorted and aggregated, in ascending order. */
  readonly docvalue_fields?: readonly FieldRequest<T>[];
  /** Accepted for the server's sake. `index.entry(id)` has the version. */
  readonly version?: boolean;
  /** Accepted for the server's sake. `index.entry(id)` has the sequence number. */
  readonly seq_no_primary_term?: boolean;
  /** Accepted for the server's sake. */
  readonly stored_fields?: string | readonly string[];
  /** Only a server explains scores. */
  readonly explain?: false;
}

/** The options of a list of hits inside a result: `inner_hits`, or the `top_hits` aggregation. */
export interface InnerHitsOptions<T = AnyDocument> extends HitOptions<T> {
  /** Its key in `hit.inner_hits`. For a `nested` query the default is the path. */
  readonly name?: string;
  /** How many hits to skip. */
  readonly from?: number;
  /** 3 by default. */
  readonly size?: number;
  /** The order. Without it, the best score is first. */
  readonly sort?: Sort<T>;
  /** Computes scores although the sort does not need them. */
  readonly track_scores?: boolean;
}

/** The `collapse` of a request: only the first hit is listed for each value of `field`. */
export interface Collapse<T = AnyDocument> {
  /** The field whose values make the groups. */
  readonly field: `${FieldPath<T>}`;
  /** Lists more hits of each group in `hit.inner_hits`. Its paths are checked when it runs. */
  readonly inner_hits?: InnerHitsOptions | readonly InnerHitsOptions[];
  /** Accepted for the server's sake. */
  readonly max_concurrent_group_searches?: number;
}
