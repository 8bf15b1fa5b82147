import { InputError, type Elements, type Group, type Mesh } from '@schwarzkit/core';
import { groupLabel } from '../groups/find.js';
import { elementType } from '../reference/element-types.js';

function refuse(message: string, hint?: string): never {
  throw new InputError('bad-mesh', { message, hint });
}

function validateElements({ types, nodes: { start, index } }: Elements, dimension: number, nodeCount: number): void {
  if (start.length !== types.length + 1 || start[0] !== 0 || start[types.length] !== index.length) {
    refuse(`The node lists of dimension ${dimension} do not fit its ${types.length} elements.`);
  }
  for (let element = 0; element < types.length; element++) {
    const type = elementType(types[element]);
    const size = start[element + 1] - start[element];
    if (type.dimension !== dimension) refuse(`A ${type.name} is listed among the elements of dimension ${dimension}.`);
    if (size !== type.nodeCount) refuse(`Element ${element}, a ${type.name}, has ${size} nodes.`);
    for (let at = start[element]; at < start[element + 1]; at++) {
      if (index[at] >= 0 && index[at] < nodeCount) continue;
      refuse(`Element ${element}, a ${type.name}, uses node ${index[at]}.`, `There are ${nodeCount}, counted from 0.`);
    }
  }
}

function validateGroup(group: Group, elements: readonly Elements[]): void {
  const { dimension, members } = group;
  const label = `Group "${groupLabel(group)}"`;
  if (![0, 1, 2, 3].includes(dimension)) refuse(`${label} has dimension ${dimension}.`);
  const count = elements[dimension]?.types.length ?? 0;
  for (let k = 0; k < members.length; k++) {
    if (!(members[k] >= 0 && members[k] < count)) {
      refuse(`${label} lists element ${members[k]}.`, `There are ${count} of dimension ${dimension}, counted from 0.`);
    }
    if (k > 0 && members[k] <= members[k - 1])
      refuse(`${label} does not ascend: ${members[k]} follows ${members[k - 1]}.`);
  }
}

function validatePeriodic(periodic: Int32Array, { types, nodes }: Elements, nodeCount: number): void {
  if (periodic.length !== nodeCount) refuse(`"periodic" has ${periodic.length} entries for ${nodeCount} nodes.`);
  const bad = periodic.findIndex((node) => periodic[node] !== node);
  if (bad >= 0) refuse(`Node ${bad} is identified with ${periodic[bad]}, which is not a node that stands for itself.`);
  const seenBy = new Int32Array(nodeCount).fill(-1);
  for (let cell = 0; cell < types.length; cell++) {
    for (let at = nodes.start[cell]; at < nodes.start[cell + 1]; at++) {
      const node = periodic[nodes.index[at]];
      if (seenBy[node] === cell) refuse(`Cell ${cell} spans a whole period.`, 'Use at least two cells to a period.');
      seenBy[node] = cell;
    }
  }
}

/** Throws unless the arrays of a mesh fit together. */
export function validateMesh(mesh: Omit<Mesh, 'spaceDimension'>): void {
  const { coordinates, elements } = mesh;
  const cells = elements[mesh.dimension];
  const nodeCount = coordinates.length / 3;
  if (!Number.isInteger(nodeCount)) refuse(`There are ${coordinates.length} coordinates.`, 'Each node needs three.');
  for (let at = 0; at < coordinates.length; at++) {
    if (!Number.isFinite(coordinates[at])) refuse(`Node ${Math.floor(at / 3)} has the coordinate ${coordinates[at]}.`);
  }
  elements.forEach((list, dimension) => validateElements(list, dimension, nodeCount));
  for (const group of mesh.groups) validateGroup(group, elements);
  for (const { name, on, components, values } of mesh.data) {
    const count = on === 'nodes' ? nodeCount : cells.types.length;
    if (Number.isInteger(components) && components > 0 && values.length === components * count) continue;
    refuse(`Data "${name}" has ${values.length} values, not ${components} for each of ${count} ${on}.`);
  }
  if (mesh.periodic) validatePeriodic(mesh.periodic, cells, nodeCount);
}
