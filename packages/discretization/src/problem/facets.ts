import type { Facets } from '@schwarzkit/core';

/** One number for a facet as a cell sees it. */
export function facetKey(cell: number, side: number): number {
  return 8 * cell + side;
}

/** The facets whose keys pass a test. */
export function facetsWhere({ cells, sides }: Facets, test: (key: number) => boolean): Facets {
  const kept = [...cells.keys()].filter((k) => test(facetKey(cells[k], sides[k])));
  return { cells: Int32Array.from(kept, (k) => cells[k]), sides: Uint8Array.from(kept, (k) => sides[k]) };
}

/** The keys of several lists of facets. */
export function facetKeys(lists: readonly Facets[]): Set<number> {
  return new Set(lists.flatMap(({ cells, sides }) => Array.from(cells, (cell, k) => facetKey(cell, sides[k]))));
}
