import { InputError, type Mesh } from '@schwarzkit/core';
import { cellMap, type CellMap } from '../geometry/cell-map.js';
import { writeCentre } from '../geometry/centres.js';
import { elementType, perType } from '../reference/element-types.js';
import { quadrature } from '../reference/quadrature.js';
import { cellCount } from '../structure/elements.js';
import { topology } from '../structure/topology.js';

const samplePoints = perType(({ shape, order, referenceNodes }) =>
  Float64Array.of(...referenceNodes, ...(order === 1 ? [] : quadrature(shape, 5).points)),
);

/** The size of det J that rounding of the coordinates could give to a flat cell. */
function flatnessLimit({ type, jacobian: J, x }: CellMap): number {
  let reach = Math.max(Math.abs(x[0]), Math.abs(x[1]), Math.abs(x[2]));
  let product = 1;
  let cofactors = 0;
  for (let k = 0; k < type.dimension; k++) {
    const length = Math.sqrt(J[k] ** 2 + J[3 + k] ** 2 + J[6 + k] ** 2);
    reach = Math.max(reach, length);
    cofactors = cofactors * length + product;
    product *= length;
  }
  return 4 * Number.EPSILON * reach * cofactors;
}

/** Writes a vector of length |det J| that reverses where the cell folds: its tangent, its normal, or (det J, 0, 0). */
function writeOrientation({ type, jacobian: J, determinant }: CellMap, vector: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    const j = 3 * ((i + 1) % 3);
    const k = 3 * ((i + 2) % 3);
    if (type.dimension === 3) vector[i] = i === 0 ? determinant : 0;
    else vector[i] = type.dimension === 1 ? J[3 * i] : J[j] * J[k + 1] - J[k] * J[j + 1];
  }
}

function refuseAny(mesh: Mesh, cells: readonly number[], code: string, fault: string, hint: string): void {
  if (cells.length === 0) return;
  const { name } = elementType(mesh.elements[mesh.dimension].types[cells[0]]);
  const centre = writeCentre(mesh, cells[0], undefined, new Float64Array(3)).subarray(0, mesh.spaceDimension);
  const place = Array.from(centre, (x) => Number(x.toPrecision(8))).join(', ');
  const others = cells.length > 1 ? ` It is the first of ${cells.length} such cells.` : '';
  throw new InputError(code, { message: `Cell ${cells[0]}, the ${name} at (${place}), ${fault}.${others}`, hint });
}

/** Refuses flat and tangled cells, and returns the sign of each cell's determinant. */
function checkCells(mesh: Mesh): Int8Array {
  const map = cellMap(mesh);
  const signs = new Int8Array(cellCount(mesh));
  const flat: number[] = [];
  const tangled: number[] = [];
  const atCentre = new Float64Array(3);
  const here = new Float64Array(3);
  for (let cell = 0; cell < signs.length; cell++) {
    const { code, reference } = map.setCell(cell).type;
    const { density, determinant } = map.at(reference.centre);
    const limit = flatnessLimit(map);
    signs[cell] = Math.sign(determinant);
    if (!(density > limit)) flat.push(cell);
    if (map.affine) continue;
    writeOrientation(map, atCentre);
    const points = samplePoints(code);
    // A determinant that only touches zero is sound: collapsed and quarter-point cells have one.
    const least = -(1e-8 * density + 16 * limit) * density;
    for (let at = 0; at < points.length; at += 3) {
      writeOrientation(map.at(points, at), here);
      if (here[0] * atCentre[0] + here[1] * atCentre[1] + here[2] * atCentre[2] >= least) continue;
      tangled.push(cell);
      break;
    }
  }
  refuseAny(
    mesh,
    flat,
    'degenerate-cell',
    'is flat',
    'Look for repeated or misordered nodes, or mesh this place again.',
  );
  const hint = "Check the order of its nodes, refine the mesh there, or use Gmsh's high-order optimization.";
  refuseAny(mesh, tangled, 'tangled-cell', 'is tangled: its Jacobian changes sign', hint);
  return signs;
}

/** ±1, by the way round that a cell runs through the corners of one of its sides. */
function sideSense({ elements, dimension, periodic }: Mesh, cell: number, side: number): number {
  if (dimension === 1) return 2 * side - 1;
  const { types, nodes } = elements[dimension];
  const { corners } = elementType(types[cell]).reference.facets[side];
  const nodeAt = (k: number): number => {
    const node = nodes.index[nodes.start[cell] + corners[k % corners.length]];
    return periodic ? periodic[node] : node;
  };
  if (dimension === 2) return Math.sign(nodeAt(1) - nodeAt(0));
  let least = 0;
  for (let k = 1; k < corners.length; k++) if (nodeAt(k) < nodeAt(least)) least = k;
  return Math.sign(nodeAt(least + 1) - nodeAt(least + corners.length - 1));
}

/** Either orientation is valid, so a fold shows only as two cells on the same side of the facet that they share. */
function checkOverlaps(mesh: Mesh, signs: Int8Array): void {
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const overlapping: number[] = [];
  for (let cell = 0; cell < signs.length; cell++) {
    for (let at = facetStart[cell]; at < facetStart[cell + 1]; at++) {
      const other = neighbour[at];
      if (other <= cell) continue;
      const junction = neighbour[facetStart[other] + neighbourSide[at]] !== cell;
      const own = signs[cell] * sideSense(mesh, cell, at - facetStart[cell]);
      if (!junction && own * signs[other] * sideSense(mesh, other, neighbourSide[at]) <= 0) continue;
      overlapping.push(cell);
      break;
    }
  }
  const hint = 'Look for a misplaced node, or for a region that was meshed twice.';
  refuseAny(mesh, overlapping, 'overlapping-cells', 'overlaps a neighbour', hint);
}

/**
 * Throws if a cell is flat, if its Jacobian changes sign (sampled at its nodes and, if it is curved, at Gauss points),
 * or if it lies over a neighbour. Inverted cells, and junctions of curves and surfaces, are valid.
 */
export function checkMesh(mesh: Mesh): void {
  const signs = checkCells(mesh);
  if (mesh.dimension === mesh.spaceDimension) checkOverlaps(mesh, signs);
}
