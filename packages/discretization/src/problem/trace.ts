import { InputError, type BilinearForm, type DiscreteProblem, type MaybeComplex } from '@schwarzkit/core';
import { cellCount, referenceShape } from '@schwarzkit/mesh';
import { ProbeJets, type FieldKind } from '../forms/jet.js';
import { isComplex, ProbedForm } from '../forms/probed-form.js';
import { CellSystem } from '../integration/cell-system.js';
import type { Space } from '../space/space.js';
import { requireAscending, ROUNDING } from './assembler.js';
import type { Formulation } from './formulation.js';
import { addBlock, couplingMatrix, lowerBound } from './pattern.js';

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

/** Integrates scalar forms over facets. Only the functions that a form reaches get entries. */
export function traceAssembler({ space, kind, constraints }: Formulation): DiscreteProblem['assembleTrace'] {
  const { components, parts } = kind;
  const scalar: FieldKind = { ...kind, rank: 'scalar', components: 1 };
  const system = new CellSystem(space, scalar);
  const jets = new ProbeJets(scalar);
  const linear = new ProbedForm({}, 'linear', scalar);
  const { start, index } = space.cellFunctions;

  function integrate(cell: number, side: number, form: MaybeComplex<BilinearForm>): void {
    requireFacet(space, cell, side);
    if (isComplex(form) && parts === 1) {
      throw new InputError('form-invalid', { message: 'A complex form on facets needs a complex problem.' });
    }
    const bilinear = new ProbedForm({ bilinear: form, varies: 'by-point' }, 'bilinear', scalar, 'trace.', jets);
    system.begin(cell);
    system.add({ bilinear, linear }, side);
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
      for (let c = 0; c < components; c++) {
        for (const i of rows) {
          const unknown = constraints.unknownOf[components * index[start[cell] + i] + c];
          const local = lowerBound(unknowns, unknown, 0, unknowns.length);
          members.push(unknowns[local] === unknown ? local : -1);
        }
        blocks.push({ matrix, size: rows.length });
        starts.push(members.length);
      }
    });
    const lists = { start: Int32Array.from(starts), index: Int32Array.from(members) };
    const result = couplingMatrix(unknowns.length, lists, parts === 2);
    blocks.forEach((block, k) => addBlock(result, lists.index, starts[k], block));
    return result;
  };
}
