import { dot, InputError, type BoundaryTerms } from '@schwarzkit/core';
import { sideNodes } from '../elements/finite-element.js';
import type { Argument, FieldKind } from '../forms/jet.js';
import { CellPoint } from '../integration/cell-point.js';
import { formTables } from '../integration/table.js';
import type { Space } from '../space/space.js';
import { withZeros, type Constraints } from './constraints.js';
import { facetKeys, facetsWhere } from './facets.js';
import { Frames } from './frames.js';

/** Facets whose normals have a smaller cosine than this, of 37°, meet in an edge and not in a smooth wall. */
const SMOOTH = 0.8;

/** A direction that leaves less than this outside those already held adds nothing to them. */
const INDEPENDENT = 0.1;

/** A frame that is this close to the axes is the axes. */
const ALIGNED = 1e-12;

/** A smooth wall at a node whose function is φ. */
interface Wall {
  /** ∫ φ n: what a unit velocity of the node lets out. */
  readonly outflow: number[];
  /** ∫ φ² n, which points the right way also where ∫ φ vanishes, as at a corner of a quadratic triangle. */
  readonly normal: number[];
}

const lengthOf = (a: readonly number[]): number => Math.sqrt(dot(a, a));
const unit = (a: readonly number[]): number[] => a.map((x) => x / lengthOf(a));
const axis = (k: number): number[] => [0, 1, 2].map((i) => Number(i === k));

function wallsAtNodes(space: Space, boundaries: readonly BoundaryTerms<Argument>[]): Map<number, Wall[]> {
  const { start, index } = space.cellFunctions;
  const at = new CellPoint(space.mesh);
  const tables = formTables(space);
  const walls = new Map<number, Wall[]>();
  const unseen = facetKeys(boundaries.map(({ facets }) => facets));
  for (const { facets } of boundaries) {
    const { cells, sides } = facetsWhere(facets, (key) => unseen.delete(key));
    cells.forEach((cell, facet) => {
      const table = tables(cell, sides[facet]);
      const nodes = sideNodes(space.element(cell))[sides[facet]];
      const shares = nodes.map((): Wall => ({ outflow: [0, 0, 0], normal: [0, 0, 0] }));
      at.enter(cell);
      for (let q = 0; q < table.count; q++) {
        at.moveTo(table, q);
        nodes.forEach((node, i) => {
          const phi = table.jets[4 * q * table.size + node];
          for (let k = 0; k < 3; k++) {
            shares[i].outflow[k] += at.scale * table.weights[q] * phi * at.normal[k];
            shares[i].normal[k] += at.scale * table.weights[q] * phi * phi * at.normal[k];
          }
        });
      }
      shares.forEach((share, i) => {
        const f = index[start[cell] + nodes[i]];
        const known = walls.get(f) ?? [];
        const wall = known.find(({ normal }) => dot(unit(normal), unit(share.normal)) > SMOOTH);
        if (!wall) return void walls.set(f, [...known, share]);
        for (let k = 0; k < 3; k++) {
          wall.outflow[k] += share.outflow[k];
          wall.normal[k] += share.normal[k];
        }
      });
    });
  }
  return walls;
}

const normalOf = ({ outflow, normal }: Wall): number[] =>
  unit(dot(outflow, normal) > dot(normal, normal) / 2 ? outflow : normal);

/** The directions across a wall's normal. Where it meets slipping walls about squarely, that normal runs along them. */
function tangentsOf(wall: Wall, slipNormals: readonly number[][], dimension: number): number[][] {
  let normal = normalOf(wall);
  for (const other of slipNormals) {
    const along = normal.map((x, k) => x - dot(normal, other) * other[k]);
    if (lengthOf(along) > SMOOTH) normal = unit(along);
  }
  const { rows, held } = frameFor([normal], [], dimension);
  return rows.filter((_, k) => k < dimension && k !== held[0]);
}

/** An orthonormal frame that has the `fixed` axes as they are, and whose `held` rows span the rest of the normals. */
function frameFor(normals: number[][], fixed: number[], dimension: number): { rows: number[][]; held: number[] } {
  const rows = new Map(fixed.map((k) => [k, axis(k)]));
  const open = (): number[] => [0, 1, 2].filter((k) => k < dimension && !rows.has(k));
  function place(direction: number[]): number[] {
    for (const row of rows.values()) {
      const along = dot(direction, row);
      direction = direction.map((x, k) => x - along * row[k]);
    }
    if (lengthOf(direction) < INDEPENDENT) return [];
    const slot = open().reduce((a, b) => (Math.abs(direction[b]) > Math.abs(direction[a]) ? b : a));
    rows.set(slot, unit(direction.map((x) => (direction[slot] < 0 ? -x : x))));
    return [slot];
  }
  const held = normals.flatMap(place);
  for (const k of [...open(), 0, 1, 2]) if (k < dimension) place(axis(k));
  return { rows: [0, 1, 2].map((k) => rows.get(k) ?? axis(k)), held };
}

/**
 * Holds u · n = 0 on the boundaries that slip. A node's normal is ∫ φ n, with which the walls together let nothing
 * through (Engelman, Sani and Gresho, Int. J. Numer. Methods Fluids 2, 1982). On an edge, each wall's normal is held.
 * On the boundaries that grip, it holds the directions across that normal instead.
 */
export function slipConstraints(
  space: Space,
  { rank, components, parts }: FieldKind,
  boundaries: readonly BoundaryTerms<Argument>[],
  constraints: Constraints,
): { constraints: Constraints; frames?: Frames } {
  const slipping = boundaries.filter(({ slip }) => slip);
  const gripping = boundaries.filter(({ grip }) => grip);
  const [first] = [...slipping, ...gripping];
  if (!first) return { constraints };
  if (rank !== 'vector') {
    const key = `boundaries.${first.name}`;
    throw new InputError('component-count', { key, message: 'Only a vector field can slip.' });
  }
  const zeros: number[] = [];
  const frames = new Map<number, Float64Array>();
  const directions = new Map([...wallsAtNodes(space, slipping)].map(([f, walls]) => [f, walls.map(normalOf)]));
  for (const [f, walls] of wallsAtNodes(space, gripping)) {
    const normals = directions.get(f) ?? [];
    directions.set(f, [...normals, ...walls.flatMap((wall) => tangentsOf(wall, normals, components))]);
  }
  for (const [f, normals] of directions) {
    const fixed = [0, 1, 2].filter((c) => c < components && constraints.unknownOf[components * f + c] < 0);
    const { rows, held } = frameFor(normals, fixed, components);
    for (const c of held) zeros.push(components * f + c);
    const turned = rows.some((row, i) => row.some((x, k) => k !== i && Math.abs(x) > ALIGNED));
    if (turned && fixed.length + held.length < components) frames.set(f, Float64Array.from(rows.flat()));
  }
  return {
    constraints: withZeros(constraints, zeros, parts),
    frames: frames.size > 0 ? new Frames(space, frames) : undefined,
  };
}
