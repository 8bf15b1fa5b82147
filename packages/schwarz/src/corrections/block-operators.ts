// The matrix way of a transmission condition: it reads blocks of A around a subdomain, and returns a block to add.
import { InputError, type BlockRule, type SparseMatrix, type SubdomainBlocks } from '@schwarzkit/core';
import { add, submatrix } from '@schwarzkit/linalg';
import type { Decomposition, LocalOperator, Subdomain } from '../decomposition/decomposition.js';
import { concatenate, pick, positionsWhere, range } from '../distributed/indices.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import { Stack } from '../distributed/stack.js';
import { inPlace } from './block-diagonal.js';

/** Returns a function that gathers whole layers around some vertices, until it has `layers` or `enough` vertices. */
function exteriorFinder(
  { rows, start, index }: SparseMatrix,
  layers: number,
): (vertices: Int32Array, enough: number) => { outside: Int32Array; depth: number } {
  const seen = new Uint8Array(rows);
  const queue = new Int32Array(rows);
  return (vertices, enough) => {
    queue.set(vertices);
    for (const vertex of vertices) seen[vertex] = 1;
    let end = vertices.length;
    let depth = 0;
    for (let next = 0; depth < layers && end - vertices.length < enough; depth++) {
      for (const layerEnd = end; next < layerEnd; next++) {
        for (let k = start[queue[next]]; k < start[queue[next] + 1]; k++) {
          if (seen[index[k]]) continue;
          seen[index[k]] = 1;
          queue[end++] = index[k];
        }
      }
      if (next === end) break;
    }
    for (let k = 0; k < end; k++) seen[queue[k]] = 0;
    return { outside: queue.slice(vertices.length, end), depth };
  };
}

/** Collective. Gives Rᵢ A Rᵢᵀ + Dᵢ on all the unknowns of each of this rank's subdomains, with Dᵢ from `matrixFor`. */
export function blockOperators(
  { matrix, subdomains }: Decomposition,
  { layers, exteriorRatio = Infinity }: BlockRule,
  matrixFor: (blocks: SubdomainBlocks) => SparseMatrix,
): (subdomain: Subdomain) => LocalOperator {
  if (!(layers >= 0 && Math.floor(layers) === layers && exteriorRatio > 0)) {
    const message = `The condition asks for ${layers} layers of the exterior, up to the ratio ${exteriorRatio}.`;
    const hint = 'Layers are a whole number or Infinity, and the ratio is positive.';
    throw new InputError('plugin-failed', { key: 'transmission', message, hint });
  }
  const { context, rowDistribution } = matrix;
  const sets = subdomains.map(({ unknowns }) => unknowns);
  const { halo, block } =
    layers < rowDistribution.total
      ? neighbourhood(matrix, sets, layers)
      : neighbourhood(matrix, [range(rowDistribution.total)]);

  const stack = new Stack(context, rowDistribution, sets);
  const copies = halo.extend(stack.sum(sets.map(({ length }) => new Float64Array(length).fill(1))));
  const claims = subdomains.map(({ id, unknowns, owned }) => {
    const claim = new Float64Array(unknowns.length);
    for (const k of owned) claim[k] = id;
    return claim;
  });
  const ownerOf = halo.extend(stack.sum(claims));
  // Ranks renumber the unknowns, but never within a part.
  const byOwner = (a: number, b: number): number => ownerOf[a] - ownerOf[b] || a - b;
  const findExterior = exteriorFinder(block, layers);

  return ({ id, unknowns }) => {
    const size = unknowns.length;
    const vertices = unknowns.map((unknown) => halo.position(unknown));
    const order = range(size).sort((a, b) => byOwner(vertices[a], vertices[b]));
    const inside = pick(vertices, order);
    const { outside, depth } = findExterior(inside, exteriorRatio * size);
    const owns = (k: number): boolean => ownerOf[inside[k]] === id;
    const blocks: SubdomainBlocks = {
      matrix: submatrix(block, concatenate(Int32Array, [inside, outside.sort(byOwner)])),
      size,
      inner: positionsWhere(size, (k) => owns(k) && copies[inside[k]] === 1),
      lent: positionsWhere(size, (k) => owns(k) && copies[inside[k]] > 1),
      borrowed: positionsWhere(size, (k) => !owns(k)),
      exterior: range(outside.length, size),
      layers: depth,
      workspace: context.heap,
    };
    const change = inPlace(`Subdomain ${id}`, () => matrixFor(blocks));
    const placeOf = new Int32Array(size);
    order.forEach((k, place) => (placeOf[k] = place));
    return { kept: range(size), matrix: add(submatrix(block, vertices), submatrix(change, placeOf)) };
  };
}
