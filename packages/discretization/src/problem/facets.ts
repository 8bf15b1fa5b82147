import type { Facets } from '@schwarzkit/core';

/** One number for a facet as a cell sees it. */
export function facetKey(cell: number, side: number): number {
  return 8 * cell + side;
}

/** The facets whose keys pass a test. */
export function facetsWhere({ cells, sides }: Facets, test: (key: number) => boolean): Facets {
  const kept = { cells: new Int32Array(cells.length), sides: new Uint8Array(cells.length) };
  let count = 0;
  for (let k = 0; k < cells.length; k++) {
    if (!test(facetKey(cells[k], sides[k]))) continue;
    kept.cells[count] = cells[k];
    kept.sides[count++] = sides[k];
  }
  return { cells: kept.cells.slice(0, count), sides: kept.sides.slice(0, count) };
}

/** The keys of several lists of facets. */
export function facetKeys(lists: readonly Facets[]): Set<number> {
  const keys = new Set<number>();
  for (const { cells, sides } of lists) for (let k = 0; k < cells.length; k++) keys.add(facetKey(cells[k], sides[k]));
  return keys;
}
