import { describe, expect, it } from 'vitest';
import {
  cellCentres,
  createMesh,
  describeMesh,
  measure,
  refine,
  selectCells,
  selectFacets,
  submesh,
  transform,
  withGroup,
} from '../src/index.js';
import { bend, boxOf, mixedSolid, refusal, typeNamed, unitBox } from './meshes.js';

const square = unitBox('quadrilateral', 2);
const group = (dimension: number, tag: number, name: string | null, ...members: number[]) => ({
  dimension,
  tag,
  name,
  members: Int32Array.from(members),
});
const mesh = createMesh({
  ...square,
  elements: [
    { types: Uint8Array.of(15, 15), nodes: { start: Int32Array.of(0, 1, 2), index: Int32Array.of(0, 8) } },
    ...square.elements.slice(1),
  ],
  groups: [
    group(2, 1, 'steel', 0, 1),
    group(2, 2, 'steel', 1, 2),
    group(1, 1, 'steel', 0),
    group(1, 3, 'wall', 2, 3),
    group(2, 7, null, 3),
    group(0, 1, 'pins', 0, 1),
  ],
  data: [
    { name: 'x', on: 'nodes', components: 3, values: square.coordinates },
    { name: 'centre', on: 'cells', components: 3, values: cellCentres(square) },
  ],
});

describe('selections', () => {
  it('take the dimension that the call needs', () => {
    expect([...selectCells(mesh, 'steel')]).toEqual([0, 1, 2]);
    expect([...selectCells(mesh, [1, '7'])]).toEqual([0, 1, 3]);
    expect([...selectCells(mesh, ([x]) => x > 0.5)]).toEqual([1, 3]);
    expect(selectFacets(mesh, ['steel', 1])).toEqual({ cells: Int32Array.of(0), sides: Uint8Array.of(3) });
    expect([2, 1, 0].map((dimension) => measure(mesh, 1, dimension))).toEqual([expect.closeTo(0.5, 14), 0.5, 2]);
    expect(measure(mesh, 'steel')).toBeCloseTo(0.75, 14);
  });

  it('give an interior facet once', () => {
    expect(selectFacets(mixedSolid(), 'wall')).toEqual({ cells: Int32Array.of(0, 1), sides: Uint8Array.of(3, 1) });
  });

  it('explain a wrong name', () => {
    expect(refusal(() => selectCells(mesh, 'stell'))).toMatch(/^unknown-group.*Did you mean "steel"\? Valid: steel, 7/);
    expect(refusal(() => selectCells(mesh, 'wall'))).toMatch(/^group-dimension.*holds lines/);
    expect(refusal(() => measure(mesh, ['wall', 7]))).toMatch(/dimensions 1 and 2/);
    const loose = createMesh({
      nodes: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      cells: [[0, 1, 2, 3]],
      groups: { cut: { facets: [[0, 2]] } },
    });
    expect(refusal(() => selectFacets(loose, 'cut'))).toMatch(/^detached-group.*"cut"/);
  });
});

describe('withGroup', () => {
  it('reuses the elements that there are', () => {
    const more = withGroup(mesh, 'top', { facets: ([, y]) => y === 1 });
    expect(describeMesh(more).elements).toEqual(describeMesh(mesh).elements);
    expect(measure(more, 8)).toBe(1);
  });

  it.each(['tri6', 'tet10', 'hex20', 'hex27', 'prism15', 'prism18'])('makes curved facets of %s', (name) => {
    const whole = bend(boxOf(typeNamed(name), 2));
    const bare = createMesh({
      coordinates: whole.coordinates,
      elements: whole.elements.map((list, d) => (d === whole.dimension ? list : undefined)),
    });
    const expected = measure(
      whole,
      whole.groups.map(({ tag }) => tag),
    );
    expect(measure(withGroup(bare, 'skin', { facets: () => true }), 'skin')).toBeCloseTo(expected, 11);
  });

  it('refuses a taken name and an empty group', () => {
    expect(refusal(() => withGroup(mesh, 'steel', { cells: () => true }))).toMatch(/^duplicate-group/);
    expect(refusal(() => withGroup(mesh, 'far', { cells: ([x]) => x > 9 }))).toMatch(/^empty-group/);
  });
});

describe('submesh', () => {
  it('keeps the groups and data that touch it', () => {
    const part = submesh(mesh, 7);
    expect(describeMesh(part).groups.map(({ name, cells }) => [name, cells])).toEqual([
      ['pins', 1],
      ['wall', 1],
      [null, 1],
    ]);
    expect(part.data.map(({ values }) => values)).toEqual([part.coordinates, cellCentres(part)]);
    expect(part.coordinates).toHaveLength(12);
    expect(measure(refine(part), 'pins')).toBe(1);
    expect(refusal(() => submesh(mesh, () => false))).toMatch(/^empty-mesh/);
  });

  it('turns an interface into a boundary', () => {
    expect(
      measure(
        submesh(mixedSolid(), ([x]) => x < 1),
        'wall',
      ),
    ).toBeCloseTo(1, 14);
  });
});

describe('createMesh and transform', () => {
  const nodes = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];

  it('finds the space from the nodes in use', () => {
    const cells = [[0, 1, 2]];
    expect(createMesh({ nodes: [...nodes, [0, 0, 9]], cells }).spaceDimension).toBe(2);
    expect(createMesh({ nodes: nodes.with(2, [0, 0, 1]), cells }).spaceDimension).toBe(3);
    expect(createMesh({ nodes, cells: [[0, 2]], dimension: 1 }).spaceDimension).toBe(2);
  });

  it.each([
    [{ cells: [[0, 1, 3]] }, /uses node 3/],
    [{ cells: [[0, 1, 1.5]] }, /whole numbers/],
    [{ cells: [[0, 1]] }, /give "dimension"/],
    [{ cells: [] }, /^empty-mesh/],
    [{ nodes: nodes.with(1, [NaN, 0]) }, /nodes\.1/],
    [{ groups: { a: { cells: [1] } } }, /"a" lists element 1/],
    [{ data: [{ name: 'k', on: 'nodes' as const, components: 1, values: new Float64Array(2) }] }, /"k" has 2 values/],
  ])('refuses %j', (change, message) => {
    expect(refusal(() => createMesh({ nodes, cells: [[0, 1, 2]], ...change }))).toMatch(message);
  });

  it('moves the grid with the nodes', () => {
    expect(transform(square, { scale: [-2, 1], translate: [1, 1] }).grid).toEqual([
      Float64Array.of(-1, 0, 1),
      Float64Array.of(1, 1.5, 2),
    ]);
    expect(refusal(() => transform(square, { scale: 0 }))).toMatch(/flatten/);
  });
});
