import type { Elements } from '@schwarzkit/core';
import type { Listing } from './elements.js';
import { emptySlots, mix } from './tag-index.js';

/** The distinct elements of a listing, and which of them each listed one is. */
export interface Distinct {
  readonly elements: Elements;
  readonly positionOf: Int32Array;
}

/**
 * Keeps the first of all elements with one type and one set of nodes. Version 2 lists an element once for each of its
 * groups, and backwards where the group reverses it, so neither the hash nor the comparison depends on node order.
 */
export function mergeRepeats(listing: Listing): Distinct {
  const types = listing.types.view();
  const start = listing.start.view();
  const nodes = listing.nodes.view();

  const covers = (a: number, b: number): boolean => {
    for (let p = start[b]; p < start[b + 1]; p++) {
      let q = start[a];
      while (q < start[a + 1] && nodes[q] !== nodes[p]) q++;
      if (q === start[a + 1]) return false;
    }
    return true;
  };

  const slots = emptySlots(types.length);
  const mask = slots.length - 1;
  const hashes = new Int32Array(types.length);
  const positionOf = new Int32Array(types.length);
  const kept = { types: new Uint8Array(types.length), start: new Int32Array(start.length) };
  const index = new Int32Array(nodes.length);
  let count = 0;
  let length = 0;
  for (let e = 0; e < types.length; e++) {
    let hash = 0;
    for (let p = start[e]; p < start[e + 1]; p++) hash = (hash + mix(nodes[p] + 1)) | 0;
    hashes[e] = hash;
    let slot = hash & mask;
    for (let other; (other = slots[slot]) >= 0; slot = (slot + 1) & mask) {
      if (hashes[other] === hash && types[other] === types[e] && covers(other, e) && covers(e, other)) break;
    }
    if (slots[slot] >= 0) {
      positionOf[e] = positionOf[slots[slot]];
      continue;
    }
    slots[slot] = e;
    positionOf[e] = count;
    for (let p = start[e]; p < start[e + 1]; p++) index[length++] = nodes[p];
    kept.types[count] = types[e];
    kept.start[++count] = length;
  }

  const elements = {
    types: kept.types.slice(0, count),
    nodes: { start: kept.start.slice(0, count + 1), index: length < index.length ? index.slice(0, length) : index },
  };
  return { elements, positionOf };
}
