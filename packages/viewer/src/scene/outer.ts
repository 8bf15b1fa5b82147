// The outer nodes and facets of a mesh, by hashing. Its topology would take longer than all the rest of a sketch.
import { byType, type Cells } from './corners.js';
import { List } from './list.js';

/** Scatters the bits of a number, with the finalizer of MurmurHash3. */
export function scrambled(bits: number): number {
  let mixed = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** The kinds of node. One that is no corner is 0. */
export const INNER = 1;
export const OUTER = 2;

/** Cells go to a kernel so many at a time, so that it is compiled early and whole. */
const BATCH = 2048;

export function inBatches(count: number, kernel: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += BATCH) kernel(from, Math.min(from + BATCH, count));
}

/**
 * Whether each node is a corner, and if so whether of an outer facet. A facet's hash, the product of its corners' odd
 * keys, is joined to each corner's by exclusive or, so the facets that two cells share cancel.
 */
export function nodeKinds({ types, nodes: { start, index } }: Cells, count: number): Uint8Array {
  const facetsOf = byType(({ reference }) => reference.facets.map(({ corners }) => corners));
  const unrolled = Uint8Array.from(byType(({ shape }) => (shape === 'triangle' ? 3 : shape === 'tetrahedron' ? 4 : 0)));
  const [keys, hashes, kinds] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  inBatches(count, (from, to) => {
    for (let node = from; node < to; node++) keys[node] = scrambled(node + 1) | 1;
  });
  inBatches(types.length, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const first = start[cell];
      const corners = unrolled[types[cell]];
      if (corners > 0) {
        const a = index[first];
        const b = index[first + 1];
        const c = index[first + 2];
        const d = corners === 4 ? index[first + 3] : a;
        const keyD = corners === 4 ? keys[d] : 1;
        const ab = Math.imul(keys[a], keys[b]);
        const cd = Math.imul(keys[c], keyD);
        const notA = Math.imul(keys[b], cd);
        const notB = Math.imul(keys[a], cd);
        const notC = Math.imul(ab, keyD);
        const notD = corners === 4 ? Math.imul(ab, keys[c]) : 0;
        hashes[a] ^= notB ^ notC ^ notD;
        hashes[b] ^= notA ^ notC ^ notD;
        hashes[c] ^= notA ^ notB ^ notD;
        if (corners === 4) hashes[d] ^= notA ^ notB ^ notC;
        kinds[a] = kinds[b] = kinds[c] = kinds[d] = INNER;
        continue;
      }
      const facets = facetsOf[types[cell]];
      for (let side = 0; side < facets.length; side++) {
        const facet = facets[side];
        let hash = 1;
        for (let k = 0; k < facet.length; k++) hash = Math.imul(hash, keys[index[first + facet[k]]]);
        for (let k = 0; k < facet.length; k++) {
          hashes[index[first + facet[k]]] ^= hash;
          kinds[index[first + facet[k]]] = INNER;
        }
      }
    }
  });
  inBatches(count, (from, to) => {
    for (let node = from; node < to; node++) if (hashes[node] !== 0) kinds[node] = OUTER;
  });
  return kinds;
}

/** The facets whose corners are all outer: two hashes, the cell and the side for each. */
function candidates({ types, nodes: { start, index } }: Cells, kinds: Uint8Array): Int32Array {
  const facetsOf = byType(({ reference }) => reference.facets.map(({ corners }) => corners));
  const cornerCounts = Uint8Array.from(byType(({ reference }) => reference.cornerCount));
  const found = new List(1024);
  inBatches(types.length, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const first = start[cell];
      // Three outer corners of a tetrahedron include one of the first two.
      const count = cornerCounts[types[cell]];
      if (count === 4 && (kinds[index[first]] | kinds[index[first + 1]]) === INNER) continue;
      let outer = 0;
      for (let k = first; k < first + count; k++) outer += kinds[index[k]] >> 1;
      const facets = facetsOf[types[cell]];
      for (let side = 0; outer >= 3 && side < facets.length; side++) {
        const corners = facets[side];
        let low = 0;
        let high = 0;
        let k = 0;
        for (; k < corners.length && kinds[index[first + corners[k]]] === OUTER; k++) {
          const key = scrambled(index[first + corners[k]] + 1);
          low = (low + key) | 0;
          high ^= scrambled(key);
        }
        if (k < corners.length) continue;
        found.push(low);
        found.push(high);
        found.push(cell);
        found.push(side);
      }
    }
  });
  return found.values;
}

/** Visits the outer facets of solids, as triangles. */
export function forOuterTriangles(
  cells: Cells,
  kinds: Uint8Array,
  visit: (a: number, b: number, c: number, cell: number) => void,
): void {
  const {
    types,
    nodes: { start, index },
  } = cells;
  const found = candidates(cells, kinds);
  const mask = 2 ** Math.ceil(Math.log2(found.length / 2 + 2)) - 1;
  const [slots, shared] = [new Int32Array(mask + 1).fill(-1), new Uint8Array(found.length / 4)];
  inBatches(shared.length, (from, to) => {
    for (let facet = from; facet < to; facet++) {
      let slot = found[4 * facet] & mask;
      let other = slots[slot];
      while (other >= 0 && (found[4 * other] !== found[4 * facet] || found[4 * other + 1] !== found[4 * facet + 1])) {
        other = slots[(slot = (slot + 1) & mask)];
      }
      if (other < 0) slots[slot] = facet;
      else shared[facet] = shared[other] = 1;
    }
  });
  const facetsOf = byType(({ reference }) => reference.facets);
  inBatches(shared.length, (from, to) => {
    for (let facet = from; facet < to; facet++) {
      if (shared[facet]) continue;
      const cell = found[4 * facet + 2];
      const first = start[cell];
      const { corners } = facetsOf[types[cell]][found[4 * facet + 3]];
      for (let k = 2; k < corners.length; k++)
        visit(index[first + corners[0]], index[first + corners[k - 1]], index[first + corners[k]], cell);
    }
  });
}
