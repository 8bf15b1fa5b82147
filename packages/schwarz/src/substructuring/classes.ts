import type { Communicator, DiscreteProblem } from '@schwarzkit/core';
import { connectedComponents, partMembers, type Components } from '@schwarzkit/graph';
import { fromTriplets } from '@schwarzkit/linalg';
import { cellGraph, ownCells, sharedCells } from '@schwarzkit/mesh';
import { Distribution } from '../distributed/distribution.js';
import { lowerBound, pick, positionsWhere } from '../distributed/indices.js';

/** A vertex is one node. In three dimensions a face lies between two subdomains. Anything else is an edge. */
export type InterfaceKind = 'vertex' | 'edge' | 'face';

/** A connected set of unknowns that the same subdomains share. */
export interface InterfaceClass {
  readonly kind: InterfaceKind;
  /** By the problem's numbers, ascending. */
  readonly unknowns: Int32Array;
  /** The subdomains around it, ascending. */
  readonly subdomains: readonly number[];
  /** The bodies around it, ascending. A body is a piece of a subdomain whose cells hold together by their facets. */
  readonly bodies: readonly number[];
}

const ascending = (a: number, b: number): number => a - b;

/** The groups that links, given by their two ends, make of `count` items. */
export function linkedGroups(count: number, from: readonly number[], to: readonly number[]): Components {
  const values = new Float64Array(from.length);
  return connectedComponents(fromTriplets({ rows: count, columns: count, row: from, column: to, values }));
}

/** Cells that meet at a corner or an edge alone can turn against each other, so they count as separate bodies. */
function bodiesOf({ mesh }: DiscreteProblem, partOf: Int32Array, communicator: Communicator): Int32Array {
  const { start, index } = cellGraph(mesh);
  const within = new Int32Array(index.length);
  for (let cell = 0; cell < partOf.length; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) within[k] = partOf[index[k]] === partOf[cell] ? index[k] : cell;
  }
  const { componentOf } = connectedComponents({ start, index: within });
  if (!mesh.piece) return componentOf;
  // A piece sees only some of a ghost's body, so each rank numbers its own.
  const own = ownCells(mesh);
  const numbers = new Map([...new Set(pick(componentOf, own))].map((body, k) => [body, k]));
  const { first } = Distribution.of(communicator, numbers.size);
  const bodyOf = new Float64Array(componentOf).map((body) => first + (numbers.get(body) ?? 0));
  sharedCells(mesh, communicator).fill(bodyOf);
  return new Int32Array(bodyOf);
}

/** Calls `visit` for each cell and each of its unknowns. */
function forEachTouch({ cellUnknowns }: DiscreteProblem, visit: (cell: number, unknown: number) => void): void {
  const { start, index } = cellUnknowns;
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) visit(cell, index[k]);
  }
}

/** Those that several parts touch; on a piece, one of them its own. */
function sharedUnknowns(problem: DiscreteProblem, partOf: Int32Array): Int32Array {
  const lastPart = new Int32Array(problem.size).fill(-1);
  const shared = new Uint8Array(problem.size);
  const near = new Uint8Array(problem.size);
  const { piece } = problem.mesh;
  forEachTouch(problem, (cell, unknown) => {
    if (!piece?.layerOf[cell]) near[unknown] = 1;
    if (lastPart[unknown] >= 0 && lastPart[unknown] !== partOf[cell]) shared[unknown] = 1;
    lastPart[unknown] = partOf[cell];
  });
  return positionsWhere(problem.size, (unknown) => shared[unknown] === 1 && near[unknown] === 1);
}

/**
 * Sorts the interface of a partition of the cells into classes, in the order of their lowest subdomains. For a piece it
 * is collective, and gives those around the rank's own subdomains.
 */
export function interfaceClasses(
  problem: DiscreteProblem,
  partOf: Int32Array,
  communicator: Communicator,
): InterfaceClass[] {
  const bodyOf = bodiesOf(problem, partOf, communicator);
  const partOfBody = new Int32Array(bodyOf.reduce((most, body) => Math.max(most, body), 0) + 1);
  bodyOf.forEach((body, cell) => (partOfBody[body] = partOf[cell]));

  const shared = sharedUnknowns(problem, partOf);
  const placeOf = new Int32Array(problem.size).fill(-1);
  shared.forEach((unknown, place) => (placeOf[unknown] = place));
  const around = Array.from(shared, (): number[] => []);
  forEachTouch(problem, (cell, unknown) => {
    const place = placeOf[unknown];
    if (place >= 0 && !around[place].includes(bodyOf[cell])) around[place].push(bodyOf[cell]);
  });
  const signatures = new Map<string, number>();
  const signatureOf = Int32Array.from(around, (bodies) => {
    const key = bodies.sort(ascending).join();
    if (!signatures.has(key)) signatures.set(key, signatures.size);
    return signatures.get(key) ?? 0;
  });

  // Unknowns with the same bodies around them are in one class if cells link them.
  const lastCell = new Int32Array(signatures.size).fill(-1);
  const lastPlace = new Int32Array(signatures.size);
  const from: number[] = [];
  const to: number[] = [];
  forEachTouch(problem, (cell, unknown) => {
    const place = placeOf[unknown];
    if (place < 0) return;
    const signature = signatureOf[place];
    if (lastCell[signature] === cell) {
      from.push(lastPlace[signature]);
      to.push(place);
    }
    lastCell[signature] = cell;
    lastPlace[signature] = place;
  });
  const { count, componentOf } = linkedGroups(shared.length, from, to);
  const members = partMembers(componentOf, count);

  const { components, mesh } = problem;
  return Array.from({ length: count }, (_, c): InterfaceClass => {
    const places = members.index.subarray(members.start[c], members.start[c + 1]);
    const unknowns = pick(shared, places);
    const bodies = around[places[0]];
    const oneNode = unknowns.length === (components ? new Set(pick(components, unknowns)).size : 1);
    const kind = oneNode ? 'vertex' : mesh.dimension === 3 && bodies.length === 2 ? 'face' : 'edge';
    return { kind, unknowns, bodies, subdomains: [...new Set(bodies.map((body) => partOfBody[body]))].sort(ascending) };
  }).sort((a, b) => a.subdomains[0] - b.subdomains[0]);
}

/** A class, with the places of its unknowns among those that one subdomain shares. */
export interface PlacedClass<Class> {
  readonly class: Class;
  readonly places: Int32Array;
}

/** For each of the given subdomains, the classes that touch it. */
export function classesAround<Class extends InterfaceClass>(
  classes: readonly Class[],
  subdomains: readonly { readonly id: number; readonly sharedUnknowns: Int32Array }[],
): PlacedClass<Class>[][] {
  const byId = new Map(subdomains.map(({ id }) => [id, [] as Class[]]));
  for (const one of classes) for (const id of one.subdomains) byId.get(id)?.push(one);
  return subdomains.map(({ id, sharedUnknowns }) =>
    (byId.get(id) ?? []).map((one) => ({
      class: one,
      places: one.unknowns.map((unknown) => lowerBound(sharedUnknowns, unknown)),
    })),
  );
}
