import { InputError } from '@schwarzkit/core';
import { elementType } from '@schwarzkit/mesh';
import type { FieldKind } from '../forms/jet.js';
import type { CellSystem } from '../integration/cell-system.js';
import { formTables, Table, type Tables } from '../integration/table.js';
import { lagrange, type Space } from '../space/space.js';

/**
 * The multiplier that keeps a vector field free of divergence, continuous and one degree below it (Taylor and Hood,
 * Comput. Fluids 1, 1973). It adds −∫ p div v − ∫ q div u, and its rows follow the field's in a cell's system.
 */
export class Pressure {
  readonly name: string;
  readonly space: Space;
  /** Its first coefficient. */
  readonly offset: number;
  private readonly tables: Tables;
  private readonly companions = new WeakMap<Table, Table>();

  constructor(velocity: Space, { rank, components, parts }: FieldKind, name: string) {
    const { mesh, degree } = velocity;
    if (rank !== 'vector' || parts > 1 || mesh.dimension < 2 || mesh.dimension < mesh.spaceDimension) {
      const message = 'A pressure goes with a real vector field on a solid, or on a mesh in the x-y plane.';
      throw new InputError('physics-mismatch', { key: 'physics', message });
    }
    if (degree < 2) {
      throw new InputError('invalid-option', {
        key: 'discretization',
        message: `Flow needs elements of degree 2 or more, as the ${name} is one degree lower, but these have degree ${degree}.`,
        hint: 'Use lagrange, and leave the degree out.',
      });
    }
    this.name = name;
    this.space = lagrange(mesh, { degree: degree - 1 });
    this.offset = components * velocity.size;
    this.tables = formTables(velocity);
  }

  /** Its own functions at the points of one of the field's tables. */
  beside(table: Table, cell: number): Table {
    let companion = this.companions.get(table);
    if (companion) return companion;
    const { mesh } = this.space;
    companion = new Table(elementType(mesh.elements[mesh.dimension].types[cell]), this.space.element(cell), table);
    this.companions.set(table, companion);
    return companion;
  }

  /** Adds its terms to the cell that `system` is on. */
  add({ at, matrix, size }: CellSystem): void {
    const table = this.tables(at.cell);
    const { size: n, jets } = table;
    const { size: m, jets: own } = this.beside(table, at.cell);
    const { inverse } = at;
    const first = size - m;
    for (let q = 0; q < table.count; q++) {
      if (q === 0 || !at.affine) at.moveTo(table, q);
      const weight = at.scale * table.weights[q];
      for (let row = 0, c = 0; row < first; c++) {
        for (let from = (4 * q + 1) * n, end = from + n; from < end; from++, row++) {
          const slope = jets[from] * inverse[c] + jets[from + n] * inverse[3 + c] + jets[from + 2 * n] * inverse[6 + c];
          for (let j = 0; j < m; j++) {
            const entry = weight * slope * own[4 * q * m + j];
            matrix[row * size + first + j] -= entry;
            matrix[(first + j) * size + row] -= entry;
          }
        }
      }
    }
  }
}
