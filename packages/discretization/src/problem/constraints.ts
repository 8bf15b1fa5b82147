import { InputError, type BoundaryTerms } from '@schwarzkit/core';
import { sideNodes } from '../elements/finite-element.js';
import type { Argument, FieldKind } from '../forms/jet.js';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint, describePosition } from '../integration/cell-point.js';
import { nodeTables } from '../integration/table.js';
import type { Space } from '../space/space.js';

/** Which coefficients of a field are unknown. Coefficient `components * f + c` is component c of basis function f. */
export interface Constraints {
  /** The number of unknowns. */
  readonly size: number;
  /** The unknown that each coefficient is, or −1 if it is held. */
  readonly unknownOf: Int32Array;
  /** The value of each held coefficient, in `parts` numbers; zero for the others. */
  readonly held: Float64Array;
}

/** Interpolates Dirichlet data at the nodes. Where boundaries meet, the first one gives the value. */
export function constrain(
  space: Space,
  { components, parts, dimension }: FieldKind,
  boundaries: readonly BoundaryTerms<Argument>[],
): Constraints {
  const { start, index } = space.cellFunctions;
  const unknownOf = new Int32Array(components * space.size);
  const held = new Float64Array(parts * unknownOf.length);
  const at = new CellPoint(space.mesh);
  const tables = nodeTables(space);

  for (const { name, facets, dirichlet } of boundaries) {
    if (dirichlet === undefined) continue;
    if (dirichlet.length !== components) {
      throw new InputError('component-count', {
        key: `boundaries.${name}`,
        message: `There are ${dirichlet.length} Dirichlet values for a field of ${components} components.`,
      });
    }
    const values = dirichlet.map(partsOf);
    facets.cells.forEach((cell, facet) => {
      at.enter(cell);
      for (const node of sideNodes(space.element(cell))[facets.sides[facet]]) {
        at.moveTo(tables(cell), node);
        for (let c = 0; c < components; c++) {
          const coefficient = components * index[start[cell] + node] + c;
          if (values[c].length === 0 || unknownOf[coefficient] < 0) continue;
          unknownOf[coefficient] = -1;
          for (let part = 0; part < values[c].length; part++) {
            const value = (held[parts * coefficient + part] = values[c][part].value(at));
            if (Number.isFinite(value)) continue;
            throw new InputError('coefficient-out-of-range', {
              key: `boundaries.${name}`,
              message: `The Dirichlet value is ${value} at ${describePosition(at.x, dimension)}.`,
            });
          }
        }
      }
    });
  }

  let size = 0;
  for (let k = 0; k < unknownOf.length; k++) if (unknownOf[k] === 0) unknownOf[k] = size++;
  return { size, unknownOf, held };
}
