import { InputError, type BoundaryTerms, type Coefficient } from '@schwarzkit/core';
import { sideNodes } from '../elements/finite-element.js';
import type { Argument, FieldKind } from '../forms/jet.js';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint, describePosition } from '../integration/cell-point.js';
import type { Moment } from '../integration/moment.js';
import { nodeTables } from '../integration/table.js';
import type { Space } from '../space/space.js';

/** Which coefficients are unknown. Coefficient `components * f + c` is component c of basis function f. */
export interface Constraints {
  /** The number of unknowns. */
  readonly size: number;
  /** The unknown that each coefficient is, or −1 if it is held. */
  readonly unknownOf: Int32Array;
  /** Overwrites the held coefficients, in `parts` numbers each. */
  hold(moment: Moment, state: Float64Array): void;
}

/** A held coefficient, and the node at which its value is read. */
interface Held {
  readonly coefficient: number;
  readonly cell: number;
  readonly node: number;
  readonly name: string;
  readonly values: readonly Coefficient[];
}

function renumber(unknownOf: Int32Array): number {
  let size = 0;
  for (let k = 0; k < unknownOf.length; k++) if (unknownOf[k] >= 0) unknownOf[k] = size++;
  return size;
}

/** Interpolates Dirichlet data at the nodes. Where boundaries meet, the first one gives the value. */
export function constrain(
  space: Space,
  { components, parts, dimension }: FieldKind,
  boundaries: readonly BoundaryTerms<Argument>[],
  coefficientCount: number,
): Constraints {
  const { start, index } = space.cellFunctions;
  const unknownOf = new Int32Array(coefficientCount);
  const held: Held[] = [];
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
      for (const node of sideNodes(space.element(cell))[facets.sides[facet]]) {
        for (let c = 0; c < components; c++) {
          const coefficient = components * index[start[cell] + node] + c;
          if (values[c].length === 0 || unknownOf[coefficient] < 0) continue;
          unknownOf[coefficient] = -1;
          held.push({ coefficient, cell, node, name, values: values[c] });
        }
      }
    });
  }

  const tables = nodeTables(space);
  function hold({ time, survey }: Moment, state: Float64Array): void {
    const at = new CellPoint(space.mesh, { time, survey });
    for (const { coefficient, cell, node, name, values } of held) {
      if (at.cell !== cell) at.enter(cell);
      at.moveTo(tables(cell), node);
      for (let part = 0; part < parts; part++) {
        const value = (state[parts * coefficient + part] = part < values.length ? values[part].value(at) : 0);
        if (Number.isFinite(value)) continue;
        throw new InputError('coefficient-out-of-range', {
          key: `boundaries.${name}`,
          message: `The Dirichlet value is ${value} at ${describePosition(at.x, dimension)}.`,
        });
      }
    }
  }
  return { size: renumber(unknownOf), unknownOf, hold };
}

/** The constraints, with some more coefficients held at zero. */
export function withZeros(constraints: Constraints, zeros: readonly number[], parts: number): Constraints {
  if (zeros.length === 0) return constraints;
  const unknownOf = constraints.unknownOf.slice();
  for (const k of zeros) unknownOf[k] = -1;
  return {
    size: renumber(unknownOf),
    unknownOf,
    hold(moment, state) {
      constraints.hold(moment, state);
      for (const k of zeros) for (let part = 0; part < parts; part++) state[parts * k + part] = 0;
    },
  };
}
