/** Why a document is or is not on the page that a request gives. */
export interface Explanation {
  /**
   * - `listed`: a search gives it now, even if an unrefreshed write is about to change that.
   * - `off_page`: it is a hit, but on another page.
   * - `unrefreshed`: the next refresh will make it a hit, or move it onto this page.
   * - `no_match`: its newest version is no hit, so a refresh will not help.
   * - `missing`: the index has no such document.
   */
  readonly reason: 'listed' | 'off_page' | 'unrefreshed' | 'no_match' | 'missing';
  /** For `listed` and `off_page`: its place among the hits of all pages, counted from 0. */
  readonly position: number | undefined;
  /** For `no_match`: the first clause of the request that fails, such as `query.bool.filter[1].range`. */
  readonly path: string | undefined;
}
