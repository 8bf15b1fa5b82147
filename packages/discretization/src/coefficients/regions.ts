import { InputError, within, type Coefficient, type CoefficientSource, type Mesh } from '@schwarzkit/core';
import { cellCount, selectCells } from '@schwarzkit/mesh';
import { variationOf } from './source.js';

function sameSource(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [a, b].map((source) => new Map<string, unknown>(Object.entries(source)));
  return left.size === right.size && [...left].every(([key, value]) => sameSource(value, right.get(key)));
}

/** Which of the regions each cell is in, or −1. "*" takes the rest. Regions may overlap only where they agree. */
export function regionOfCells(
  mesh: Mesh,
  regions: Readonly<Record<string, CoefficientSource>>,
  key: string,
): Int32Array {
  const names = Object.keys(regions);
  const rest = names.indexOf('*');
  const regionOf = new Int32Array(cellCount(mesh)).fill(rest);
  names.forEach((name, region) => {
    if (region === rest) return;
    const agrees = new Set([rest]);
    for (const cell of within({ key: `${key}.regions.${name}` }, () => selectCells(mesh, name))) {
      const other = regionOf[cell];
      regionOf[cell] = region;
      if (agrees.has(other)) continue;
      agrees.add(other);
      if (sameSource(regions[name], regions[names[other]])) continue;
      throw new InputError('regions-overlap', {
        key: `${key}.regions`,
        message: `Cell ${mesh.piece?.cells[cell] ?? cell} is in both "${names[other]}" and "${name}", which have different values.`,
        hint: 'Name the smaller region, and give the rest its value under "*".',
      });
    }
  });
  return regionOf;
}

/** Refuses a cell that no region covers. */
export function refuseUncovered(mesh: Mesh, cell: number, key: string): never {
  const groups = mesh.groups
    .filter(({ dimension, members }) => dimension === mesh.dimension && members.includes(cell))
    .map(({ name, tag }) => `"${name ?? tag}"`);
  throw new InputError('region-missing', {
    key: `${key}.regions`,
    message: `There is no value for cell ${mesh.piece?.cells[cell] ?? cell}, which is in ${groups.length > 0 ? groups.join(' and ') : 'no group'}.`,
    hint: 'Give a value for each region, or one for the rest under "*".',
  });
}

/** The coefficient that is `pieces[regionOf[cell]]` in each cell. */
export function piecewise(mesh: Mesh, regionOf: Int32Array, pieces: readonly Coefficient[], key: string): Coefficient {
  return {
    varies: variationOf(pieces) === 'by-point' ? 'by-point' : 'by-cell',
    dependencies: [...new Set(pieces.flatMap(({ dependencies }) => dependencies))],
    value: (at) => (regionOf[at.cell] < 0 ? refuseUncovered(mesh, at.cell, key) : pieces[regionOf[at.cell]].value(at)),
  };
}
