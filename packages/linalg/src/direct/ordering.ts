import { type Adjacency, type Choice, InputError, suggest } from '@schwarzkit/core';
import { minimumDegree, nestedDissection, reverseCuthillMcKee } from '@schwarzkit/graph';
import { type EliminationTree, eliminationTree } from './elimination-tree.js';

const NAMED = {
  'minimum-degree': (graph: Adjacency) => minimumDegree(graph),
  'nested-dissection': (graph: Adjacency) => nestedDissection(graph),
  'reverse-cuthill-mckee': (graph: Adjacency) => reverseCuthillMcKee(graph),
  natural: ({ start }: Adjacency) => new Int32Array(start.length - 1).map((_, k) => k),
};

/** The orderings that can be asked for by name. */
export const ORDERINGS = ['auto', ...(Object.keys(NAMED) as (keyof typeof NAMED)[])] as const;

/** A fill-reducing ordering by name, or the unknowns in the order of their elimination. */
export type Ordering = (typeof ORDERINGS)[number] | ArrayLike<number>;

/** Dissection takes about as long as this many flops for each edge and vertex, so below that it cannot pay. */
const DISSECTION_COST = 30_000;

/** Throws unless `ordering` is a known name or a permutation of `size` unknowns. */
export function checkOrdering(ordering: Ordering, size: number): void {
  const key = 'ordering';
  if (typeof ordering === 'string') {
    if (ORDERINGS.includes(ordering)) return;
    throw new InputError('invalid-option', {
      key,
      message: `Unknown ordering "${ordering}".`,
      hint: suggest(ordering, ORDERINGS),
    });
  }
  const hint = `List each unknown from 0 to ${size - 1} once.`;
  if (ordering?.length !== size) {
    throw new InputError('invalid-option', {
      key,
      message: `The ordering has ${ordering?.length} entries for ${size} unknowns.`,
      hint,
    });
  }
  const seen = new Uint8Array(size);
  for (let k = 0; k < size; k++) {
    if (!Number.isInteger(ordering[k]) || seen[ordering[k]] !== 0) {
      throw new InputError('invalid-option', {
        key,
        message: `Entry ${k}, ${ordering[k]}, is repeated or out of range.`,
        hint,
      });
    }
    seen[ordering[k]] = 1;
  }
}

/** Orders a graph for elimination. `choices` says what `auto` chose. */
export function orderGraph(graph: Adjacency, ordering: Ordering): { tree: EliminationTree; choices: Choice[] } {
  if (ordering !== 'auto') {
    const order = typeof ordering === 'string' ? NAMED[ordering](graph) : Int32Array.from(ordering);
    return { tree: eliminationTree(graph, order), choices: [] };
  }
  const chosen = (tree: EliminationTree, value: keyof typeof NAMED, why: string): ReturnType<typeof orderGraph> => ({
    tree,
    choices: [{ what: 'ordering', value, why }],
  });
  const greedy = eliminationTree(graph, minimumDegree(graph));
  if (greedy.flops <= DISSECTION_COST * (graph.index.length + graph.start.length)) {
    return chosen(greedy, 'minimum-degree', 'nested dissection would take longer than it could save');
  }
  const dissected = eliminationTree(graph, nestedDissection(graph));
  return dissected.flops < greedy.flops
    ? chosen(dissected, 'nested-dissection', 'it needs fewer operations than minimum degree')
    : chosen(greedy, 'minimum-degree', 'it needs no more operations than nested dissection');
}
