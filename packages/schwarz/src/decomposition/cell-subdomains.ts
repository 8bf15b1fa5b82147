import type { DiscreteProblem } from '@schwarzkit/core';
import { cellGrower } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { reduce, type Context } from '../distributed/context.js';
import { lazy, lowerBound, pick, positionsWhere } from '../distributed/indices.js';
import { cellRim } from './cell-rim.js';
import { assembleParts, type Patch } from './cell-system.js';
import type { DecomposedSystem, Subdomain } from './decomposition.js';
import type { Growth, Parts } from './partitions.js';

const layersOf = ({ layerOf }: Pick<Patch, 'layerOf'>): number => layerOf.reduce((a, b) => Math.max(a, b), 0);

/** Gives the patch on exactly the cells of `extent`, in place of one that was grown by layers. */
function reshaper(problem: DiscreteProblem): (patch: Patch, extent?: Int32Array) => Patch {
  const grow = lazy(() => cellGrower(problem.mesh));
  return ({ id, cells, layerOf }, extent) => {
    const own = cells.filter((_, k) => layerOf[k] === 0);
    if (!extent) return { id, cells: own, layerOf: new Int32Array(own.length), system: problem.assemble(own) };
    for (let layers = 1; ; layers *= 2) {
      const reach = grow()(own, layers);
      const found = extent.map((cell) => {
        const k = lowerBound(reach.cells, cell);
        return reach.cells[k] === cell ? reach.layerOf[k] : -1;
      });
      if (found.includes(-1) && layersOf(reach) === layers) continue;
      // Cells that no layer reaches lie on another piece of the mesh.
      return { id, cells: extent, layerOf: found.map(Math.abs), system: problem.assemble(extent) };
    }
  };
}

export function decomposeCells(
  context: Context,
  problem: DiscreteProblem,
  parts: Parts,
  growth: Growth,
): DecomposedSystem {
  const { communicator } = context;
  const byLayers = typeof growth === 'number';
  const assembled = assembleParts(context, problem, parts, byLayers ? Math.max(growth, 1) : 1);
  const { system, numbering, ownerOf, valence } = assembled;
  const reshape = reshaper(problem);
  const patches = collectively(communicator, () =>
    assembled.patches.map((patch) =>
      !byLayers ? reshape(patch, growth[patch.id]) : growth > 0 ? patch : reshape(patch),
    ),
  );
  const layerSum = patches.reduce((sum, patch) => sum + layersOf(patch), 0);
  const overlap = byLayers ? growth : reduce(communicator, layerSum, 'sum') / parts.count;

  const { start, index } = problem.cellUnknowns;
  const position = new Int32Array(problem.size);

  function subdomainOf(patch: Patch): Subdomain {
    const { id, cells, layerOf, system: local } = patch;
    const size = local.unknowns.length;
    const layers = layersOf(patch);
    local.unknowns.forEach((unknown, k) => (position[unknown] = k));
    const touches = new Int32Array(size);
    const nearest = new Int32Array(size).fill(layers);
    const farthest = new Int32Array(size);
    for (let c = 0; c < cells.length; c++) {
      for (let k = start[cells[c]]; k < start[cells[c] + 1]; k++) {
        const at = position[index[k]];
        touches[at]++;
        nearest[at] = Math.min(nearest[at], layerOf[c]);
        farthest[at] = Math.max(farthest[at], layerOf[c]);
      }
    }
    const owns = (k: number): boolean => ownerOf[local.unknowns[k]] === id;
    // Without overlap, the owned part of the rim stays in: the classical methods are then block relaxations.
    const interior = positionsWhere(size, (k) => touches[k] === valence[local.unknowns[k]] || owns(k));
    const depth = new Float64Array(size).fill(overlap > 0 ? 0 : 1);
    if (overlap > 0) for (const k of interior) depth[k] = layers + (1 - nearest[k] - farthest[k]) / 2;
    return {
      id,
      unknowns: pick(numbering.renumber, local.unknowns),
      interior,
      owned: positionsWhere(size, owns),
      depth,
      assembled: { cells, ...local },
      operatorWith: (conditionOn) => cellRim(problem, parts.partOf, { id, cells, overlap, local }, conditionOn),
    };
  }

  return { ...system, subdomains: patches.map(subdomainOf), count: parts.count, overlap };
}
