import {
  InputError,
  type Adjacency,
  type BilinearForm,
  type DiscreteProblem,
  type LocalSystem,
} from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { requireAscending, upTo } from '../problem/assembler.js';
import { lowerBound } from '../problem/pattern.js';
import { once } from '../memoize.js';
import { cellBalance, type CellBalance } from './balance.js';
import { ONE } from './equation.js';
import type { Stencil } from './stencil.js';
import { VolumePoint } from './volume-point.js';

/** What all the linear problems of one model share. */
export interface Unknowns {
  readonly stencil: Stencil;
  /** The coefficient of each free unknown, and the unknown of each coefficient or −1. */
  readonly free: Int32Array;
  readonly numberOf: Int32Array;
  readonly ofCells: () => Adjacency;
}

/** The coefficient of row i of a cell's balance. */
function coefficientAt({ geometry, volumeOf, unknownOf }: Stencil, cell: number, i: number): number {
  return i === 0 ? volumeOf[cell] : unknownOf[geometry.sideStart[cell] + i - 1];
}

/** Numbers the coefficients that are not held. */
export function unknownsOf(stencil: Stencil, isHeld: (coefficient: number) => boolean): Unknowns {
  const { sideStart } = stencil.geometry;
  const free = upTo(stencil.size).filter((coefficient) => !isHeld(coefficient));
  const numberOf = new Int32Array(stencil.size).fill(-1);
  free.forEach((coefficient, unknown) => (numberOf[coefficient] = unknown));
  function ofCells(): Adjacency {
    const start = new Int32Array(sideStart.length);
    const index: number[] = [];
    for (let cell = 0; cell + 1 < start.length; start[++cell] = index.length) {
      for (let i = 0; i <= sideStart[cell + 1] - sideStart[cell]; i++) {
        const unknown = numberOf[coefficientAt(stencil, cell, i)];
        if (unknown >= 0 && !index.includes(unknown, start[cell])) index.push(unknown);
      }
    }
    return { start, index: Int32Array.from(index) };
  }
  return { stencil, free, numberOf, ofCells: once(ofCells) };
}

/** The side that a cell's facet is. One that the mesh does not have is refused. */
export function sideOf({ geometry: { sideStart } }: Stencil, cell: number, facet: number): number {
  if (facet >= 0 && sideStart[cell] + facet < sideStart[cell + 1]) return sideStart[cell] + facet;
  throw new InputError('facet-invalid', { message: `The mesh has no cell ${cell} with a side ${facet}.` });
}

interface Posed extends Pick<DiscreteProblem, 'traits' | 'frozenModel'> {
  readonly balance: (cell: number, out: CellBalance) => void;
  /** The values of the held coefficients. Default: zero. */
  readonly held?: Float64Array;
}

function assembled({ stencil, numberOf, ofCells }: Unknowns, { balance, held }: Posed, cells: Int32Array): LocalSystem {
  const { start, index } = ofCells();
  const touched = new Set<number>();
  if (cells.length < stencil.volumeOf.length) {
    for (const cell of cells) for (let k = start[cell]; k < start[cell + 1]; k++) touched.add(index[k]);
  }
  const whole = cells.length === stencil.volumeOf.length;
  const unknowns = whole ? numberOf.filter((unknown) => unknown >= 0) : Int32Array.from(touched).sort();
  const rhs = new Float64Array(unknowns.length);
  const [row, column, values]: number[][] = [[], [], []];
  const own = cellBalance();
  const places = new Int32Array(own.load.length);
  for (const cell of cells) {
    balance(cell, own);
    const { size: n, matrix, load } = own;
    for (let i = 0; i < n; i++) {
      const unknown = numberOf[coefficientAt(stencil, cell, i)];
      places[i] = whole || unknown < 0 ? unknown : lowerBound(unknowns, unknown, 0, unknowns.length);
    }
    for (let i = 0; i < n; i++) {
      if (places[i] < 0) continue;
      rhs[places[i]] += load[i];
      for (let j = 0; j < n; j++) {
        // Two faces meet only through their cell.
        if (i > 0 && j > 0 && i !== j) continue;
        if (places[j] < 0) rhs[places[i]] -= matrix[n * i + j] * (held?.[coefficientAt(stencil, cell, j)] ?? 0);
        else {
          row.push(places[i]);
          column.push(places[j]);
          values.push(matrix[n * i + j]);
        }
      }
    }
  }
  return { unknowns, rhs, matrix: fromTriplets({ rows: rhs.length, columns: rhs.length, row, column, values }) };
}

/** x, y and z of each coefficient. */
function positionsOf({ geometry, size, volumeOf, points, unknownOf, volumeSides }: Stencil): Float64Array {
  const x = new Float64Array(3 * size);
  volumeOf.forEach((volume, cell) => x.set(points.subarray(3 * cell, 3 * cell + 3), 3 * volume));
  for (const side of volumeSides.index) x.set(geometry.centres.subarray(3 * side, 3 * side + 3), 3 * unknownOf[side]);
  return x;
}

/** The linear problem of some balances. With an unknown on every face it is a sum over cells, as the engines ask. */
export function cellwiseProblem(unknowns: Unknowns, posed: Posed): DiscreteProblem {
  const { stencil, free, numberOf } = unknowns;
  const { geometry, volumeOf, unknownOf } = stencil;
  return {
    mesh: geometry.mesh,
    size: free.length,
    complex: false,
    degree: 1,
    traits: posed.traits,
    frozenModel: posed.frozenModel,
    get cellUnknowns() {
      return unknowns.ofCells();
    },
    assemble(cells = upTo(volumeOf.length)) {
      requireAscending(cells, volumeOf.length, 'cells');
      return assembled(unknowns, posed, cells);
    },
    assembleTrace({ cells, sides }, formOn, among) {
      requireAscending(among, free.length, 'unknowns');
      const at = new VolumePoint(geometry, '');
      const entries = Array.from(cells).flatMap((cell, k): [number, number, number][] => {
        const side = sideOf(stencil, cell, sides[k]);
        const unknown = numberOf[unknownOf[side]];
        const i = lowerBound(among, unknown, 0, among.length);
        const form = constantTraceForm(formOn(k));
        return among[i] === unknown
          ? [[i, i, geometry.areas[geometry.faceOf[side]] * form(ONE, ONE, at.onSide(side))]]
          : [];
      });
      return fromTriplets(entries, { rows: among.length, columns: among.length });
    },
    positions() {
      const x = positionsOf(stencil);
      return new Float64Array(3 * free.length).map((_, k) => x[3 * free[Math.floor(k / 3)] + (k % 3)]);
    },
    nearNullSpace: () => [new Float64Array(free.length).fill(1)],
  };

  /** A value that is constant on each face has no derivative along it, so a form that asks for one is refused. */
  function constantTraceForm(form: unknown): BilinearForm {
    const along = { ...ONE, value: 0, tangentialGrad: Float64Array.of(1, 1, 1) };
    return (u, v, at) => {
      const real = typeof form === 'function' ? (form as BilinearForm) : undefined;
      if (real && (geometry.mesh.dimension === 1 || real(along, along, at) === 0)) return real(u, v, at);
      throw new InputError('transmission-mismatch', {
        key: 'transmission',
        message: `The condition needs ${real ? 'derivatives along the interface' : 'complex fields'}, which finite volumes do not have.`,
        hint: 'Use robin.',
      });
    };
  }
}
