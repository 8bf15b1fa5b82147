import { InputError, type Elements, type Mesh, type Selector } from '@schwarzkit/core';
import { selectCells } from '../groups/select.js';
import { elementType } from '../reference/element-types.js';
import { nodeCells } from '../structure/adjacency.js';
import { cellCount, nodeCount, pickElements, pickRows, positionsWhere, usedNodes } from '../structure/elements.js';
import { createMesh } from './create-mesh.js';

/** For each of `count` positions, its place among the chosen, or −1. */
function placesAmong(chosen: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let k = 0; k < chosen.length; k++) places[chosen[k]] = k;
  return places;
}

/** The elements whose corners all belong to one kept cell. */
function elementsOn(mesh: Mesh, { types, nodes }: Elements, cellPlaces: Int32Array): Int32Array {
  const cells = mesh.elements[mesh.dimension].nodes;
  const { start, index } = nodeCells(mesh);
  return positionsWhere(types.length, (element) => {
    const first = nodes.start[element];
    const corners = nodes.index.subarray(first, first + elementType(types[element]).reference.cornerCount);
    return index.subarray(start[corners[0]], start[corners[0] + 1]).some((cell) => {
      if (cellPlaces[cell] < 0) return false;
      const own = cells.index.subarray(cells.start[cell], cells.start[cell + 1]);
      return corners.every((corner) => own.includes(corner));
    });
  });
}

/** The first kept node of each set of images stands for the set. */
function restrictPeriodic(periodic: Int32Array, nodes: Int32Array): Int32Array {
  const firstKept = new Int32Array(periodic.length).fill(-1);
  return nodes.map((node, k) => {
    if (firstKept[periodic[node]] < 0) firstKept[periodic[node]] = k;
    return firstKept[periodic[node]];
  });
}

/**
 * The selected cells and their nodes, in the same order, with their data. Each group keeps the part that lies on those
 * cells, and is dropped if there is none. An `Int32Array` lists the cells themselves, ascending.
 */
export function submesh(mesh: Mesh, selector: Selector | Int32Array): Mesh {
  const cells = selector instanceof Int32Array ? selector : selectCells(mesh, selector);
  if (cells.length === 0) {
    throw new InputError('empty-mesh', { message: `The selection holds none of the ${cellCount(mesh)} cells.` });
  }
  const cellPlaces = placesAmong(cells, cellCount(mesh));
  const kept = mesh.elements.map((list, d) => (d === mesh.dimension ? cells : elementsOn(mesh, list, cellPlaces)));
  const places = kept.map((chosen, d) => placesAmong(chosen, mesh.elements[d].types.length));
  const elements = kept.map((chosen, d) => pickElements(mesh.elements[d], chosen));
  const nodes = usedNodes(nodeCount(mesh), elements);
  const nodePlaces = placesAmong(nodes, nodeCount(mesh));
  for (const { index } of elements.map((list) => list.nodes)) {
    for (let at = 0; at < index.length; at++) index[at] = nodePlaces[index[at]];
  }
  const part = createMesh({
    coordinates: pickRows(mesh.coordinates, 3, nodes),
    elements,
    groups: mesh.groups
      .map((group) => ({
        ...group,
        members: group.members.map((k) => places[group.dimension][k]).filter((k) => k >= 0),
      }))
      .filter(({ members }) => members.length > 0),
    data: mesh.data.map((data) => ({
      ...data,
      values: pickRows(data.values, data.components, data.on === 'nodes' ? nodes : cells),
    })),
    periodic: mesh.periodic && restrictPeriodic(mesh.periodic, nodes),
  });
  // A flat piece of a surface stays in the surface's space, so that points and vectors keep their meaning.
  return { ...part, spaceDimension: mesh.spaceDimension };
}
