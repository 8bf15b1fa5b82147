import { dot, InputError, type BilinearForm, type DiscreteProblem, type MaybeComplex } from '@schwarzkit/core';
import { cellCount, referenceShape } from '@schwarzkit/mesh';
import { ABSENT } from '../forms/form.js';
import { ProbeJets, type FieldKind } from '../forms/jet.js';
import { isComplex, ProbedForm } from '../forms/probed-form.js';
import { CellSystem } from '../integration/cell-system.js';
import type { Space } from '../space/space.js';
import { requireAscending, ROUNDING } from './assembler.js';
import type { Formulation } from './formulation.js';
import { BlockPattern, lowerBound } from './pattern.js';

/** Refuses a facet that the mesh does not have. */
export function requireFacet(space: Space, cell: number, side: number): void {
  if (cell >= 0 && cell < cellCount(space.mesh) && referenceShape(space.element(cell).shape).facets[side]) return;
  throw new InputError('facet-invalid', { message: `The mesh has no cell ${cell} with a side ${side}.` });
}

/** The rows of a facet's matrix in which it, or its transpose, has more than rounding errors. */
function rowsInUse({ matrix, size }: CellSystem, parts: number): number[] {
  const largest = new Array<number>(size).fill(0);
  for (let k = 0; k < parts * size * size; k++) {
    const i = Math.floor(k / size) % size;
    const j = k % size;
    largest[i] = Math.max(largest[i], Math.abs(matrix[k]));
    largest[j] = Math.max(largest[j], Math.abs(matrix[k]));
  }
  const floor = ROUNDING * largest.reduce((a, b) => Math.max(a, b));
  return [...largest.keys()].filter((i) => largest[i] > floor);
}

/** The block for all components of a scalar matrix m, between nodes that have frames: mᵢⱼ Qᵢ Qⱼᵀ. */
function inFrames(
  scalar: Float64Array,
  frames: readonly (Float64Array | undefined)[],
  { components, parts }: FieldKind,
): { matrix: Float64Array; size: number } {
  const n = frames.length;
  const size = components * n;
  const axis = (row: number): ArrayLike<number> => {
    const c = Math.floor(row / n);
    return frames[row % n]?.subarray(3 * c, 3 * c + 3) ?? [0, 1, 2].map((k) => Number(k === c));
  };
  const matrix = Float64Array.from({ length: parts * size * size }, (_, k) => {
    const [part, i, j] = [Math.floor(k / size ** 2), Math.floor(k / size) % size, k % size];
    return scalar[(part * n + (i % n)) * n + (j % n)] * dot(axis(i), axis(j));
  });
  return { matrix, size };
}

/** Integrates scalar forms over facets. Only the functions that a form reaches get entries. */
export function traceAssembler(formulation: Formulation): DiscreteProblem['assembleTrace'] {
  const { space, kind, constraints, layout } = formulation;
  const { components, parts } = kind;
  const scalar: FieldKind = { ...kind, rank: 'scalar', components: 1 };
  const system = new CellSystem(space, scalar, formulation.point(), space.cellFunctions);
  const jets = new ProbeJets(scalar);
  const { start, index } = space.cellFunctions;

  function integrate(cell: number, side: number, form: MaybeComplex<BilinearForm>): void {
    requireFacet(space, cell, side);
    if (isComplex(form) && parts === 1) {
      throw new InputError('form-invalid', { message: 'A complex form on facets needs a complex problem.' });
    }
    const bilinear = new ProbedForm({ bilinear: form, varies: 'by-point' }, 'bilinear', scalar, 'trace.', jets);
    system.begin(cell);
    system.add({ bilinear, linear: ABSENT }, side);
    for (let part = 0; part < parts; part++) system.mirror(part, 1, ROUNDING);
  }

  return ({ cells, sides }, formOn, unknowns) => {
    requireAscending(unknowns, constraints.size, 'unknowns');
    const blocks: { matrix: Float64Array; size: number }[] = [];
    const members: number[] = [];
    const starts = [0];
    cells.forEach((cell, facet) => {
      integrate(cell, sides[facet], formOn(facet));
      const rows = rowsInUse(system, parts);
      const matrix = new Float64Array(parts * rows.length ** 2);
      for (let part = 0, to = 0; part < parts; part++) {
        for (const i of rows)
          for (const j of rows) matrix[to++] = system.matrix[(part * system.size + i) * system.size + j];
      }
      const frames = rows.map((i) => layout.frames?.of.get(index[start[cell] + i]));
      const turned = frames.some(Boolean);
      for (let c = 0; c < components; c++) {
        for (const i of rows) {
          const unknown = constraints.unknownOf[components * index[start[cell] + i] + c];
          const local = lowerBound(unknowns, unknown, 0, unknowns.length);
          members.push(unknowns[local] === unknown ? local : -1);
        }
        if (turned && c + 1 < components) continue;
        blocks.push(turned ? inFrames(matrix, frames, kind) : { matrix, size: rows.length });
        starts.push(members.length);
      }
    });
    const lists = { start: Int32Array.from(starts), index: Int32Array.from(members) };
    const pattern = new BlockPattern(unknowns.length, lists);
    const result = pattern.zero(parts === 2);
    blocks.forEach(({ matrix }, k) => pattern.add(result, k, matrix));
    return result;
  };
}
