import type { Mesh } from '@schwarzkit/core';
import { cellMap, type CellMap } from '../geometry/cell-map.js';
import { cellCount } from '../structure/elements.js';

/**
 * The mean ratio d |det S|^(2/d) / ‖S‖², where S maps the cell with unit edges onto this one. On a simplex factor with n
 * axes that cell has the metric G = (I + 11ᵀ) / 2, with G⁻¹ = 2 (I − 11ᵀ / (n + 1)) and det G = (n + 1) / 2ⁿ; then
 * ‖S‖² = tr(J G⁻¹ Jᵀ) and det S = det J / √det G.
 */
function meanRatio({ type, jacobian, density }: CellMap): number {
  let normSquared = 0;
  let metric = 1;
  for (const axes of type.reference.factors) {
    metric *= (axes.length + 1) / (1 << axes.length);
    for (let i = 0; i < 3; i++) {
      let sum = 0;
      for (const axis of axes) {
        sum += jacobian[3 * i + axis];
        normSquared += 2 * jacobian[3 * i + axis] ** 2;
      }
      normSquared -= (2 * sum ** 2) / (axes.length + 1);
    }
  }
  const { dimension } = type;
  return density > 0 ? Math.min(1, (dimension * (density ** 2 / metric) ** (1 / dimension)) / normSquared) : 0;
}

/** The least mean ratio over each cell's nodes: 1 for a regular simplex, square, cube or prism, and 0 for a flat one. */
export function cellQualities(mesh: Mesh): Float64Array {
  const map = cellMap(mesh);
  const qualities = new Float64Array(cellCount(mesh)).fill(1);
  for (let cell = 0; cell < qualities.length; cell++) {
    const { nodeCount, referenceNodes } = map.setCell(cell).type;
    for (let node = 0; node < (map.affine ? 1 : nodeCount); node++) {
      qualities[cell] = Math.min(qualities[cell], meanRatio(map.at(referenceNodes, 3 * node)));
    }
  }
  return qualities;
}
