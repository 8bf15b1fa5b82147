import type { Mesh } from '@schwarzkit/core';
import { elementType, type ElementType } from '@schwarzkit/mesh';

const HEX20 = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const PRISM15 = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11];

/** VTK's number for each element type and, where the orders differ, the Gmsh node at each of VTK's places. */
const VTK_CELLS: Record<string, { code: number; order?: readonly number[] }> = {
  point: { code: 1 },
  line2: { code: 3 },
  line3: { code: 21 },
  tri3: { code: 5 },
  tri6: { code: 22 },
  quad4: { code: 9 },
  quad8: { code: 23 },
  quad9: { code: 28 },
  tet4: { code: 10 },
  tet10: { code: 24, order: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8] },
  hex8: { code: 12 },
  hex20: { code: 25, order: HEX20 },
  hex27: { code: 29, order: [...HEX20, 22, 23, 21, 24, 20, 25, 26] },
  prism6: { code: 13 },
  prism15: { code: 26, order: PRISM15 },
  prism18: { code: 32, order: [...PRISM15, 15, 17, 16] },
};

/** How cells of one type are written. */
interface Layout {
  readonly code: number;
  readonly order: readonly number[];
  /** For a solid: its order when it is inside out, and the corners along ξ, η and ζ from corner 0. */
  readonly solid?: { readonly mirrored: readonly number[]; readonly axes: readonly number[] };
}

function layoutOf(type: ElementType, legacyPrisms: boolean): Layout {
  const { name, shape, dimension, nodeCount, referenceNodes: xi } = type;
  const nodes = Array.from({ length: nodeCount }, (_, k) => k);
  const { code, order = nodes } = VTK_CELLS[name];
  if (dimension < 3) return { code, order };
  const nodeAt = (...point: number[]): number => nodes.findIndex((k) => point.every((x, c) => x === xi[3 * k + c]));
  // Exchanging ξ and η maps every reference solid onto itself, and reverses it.
  const mirrored = order.map((k) => nodeAt(xi[3 * k + 1], xi[3 * k], xi[3 * k + 2]));
  const axes = [nodeAt(1, 0, 0), nodeAt(0, 1, 0), nodeAt(0, 0, 1)];
  if (legacyPrisms && shape === 'prism') return { code, order: mirrored, solid: { mirrored: order, axes } };
  return { code, order, solid: { mirrored, axes } };
}

/** (a − o) · ((b − o) × (c − o)), for offsets into `x`. */
function tripleProduct(x: Float64Array, o: number, a: number, b: number, c: number): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const cross = (x[b + j] - x[o + j]) * (x[c + k] - x[o + k]) - (x[b + k] - x[o + k]) * (x[c + j] - x[o + j]);
    sum += (x[a + i] - x[o + i]) * cross;
  }
  return sum;
}

/** The cells in VTK's terms. VTK's volumes are signed, so solids that are inside out are turned. */
export function vtkCells(
  mesh: Mesh,
  legacyPrisms: boolean,
): { connectivity: Int32Array; offsets: Int32Array; types: Uint8Array } {
  const { types: gmshTypes, nodes } = mesh.elements[mesh.dimension];
  const { start, index } = nodes;
  const layouts: Layout[] = [];
  const connectivity = new Int32Array(index.length);
  const types = new Uint8Array(gmshTypes.length);
  for (let cell = 0; cell < types.length; cell++) {
    const layout = (layouts[gmshTypes[cell]] ??= layoutOf(elementType(gmshTypes[cell]), legacyPrisms));
    const first = start[cell];
    let order = layout.order;
    if (layout.solid) {
      const { axes, mirrored } = layout.solid;
      const a = 3 * index[first + axes[0]];
      const b = 3 * index[first + axes[1]];
      const c = 3 * index[first + axes[2]];
      if (tripleProduct(mesh.coordinates, 3 * index[first], a, b, c) < 0) order = mirrored;
    }
    types[cell] = layout.code;
    for (let k = 0; k < order.length; k++) connectivity[first + k] = index[first + order[k]];
  }
  return { connectivity, offsets: start.subarray(1), types };
}
