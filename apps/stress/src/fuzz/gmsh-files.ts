import { elementType, type Mesh } from 'schwarzkit';

/** A number of a record, with its type in the format: int, size_t or double. */
type Field = readonly ['i' | 's' | 'd', number];
type Line = string | readonly Field[];

const typed = (type: Field[0], values: Iterable<number>): Field[] => [...values].map((value) => [type, value]);
const ints = (...values: number[]): Field[] => typed('i', values);
const sizes = (...values: number[]): Field[] => typed('s', values);

function encode(line: Line, binary: boolean): Buffer[] {
  if (typeof line === 'string') return [Buffer.from(`${line}\n`)];
  if (!binary) return encode(line.map(([, value]) => value).join(' '), false);
  return line.map(([type, value]) => {
    const bytes = Buffer.alloc(type === 'i' ? 4 : 8);
    if (type === 'd') bytes.writeDoubleLE(value);
    else bytes.writeInt32LE(value);
    return bytes;
  });
}

/** The groups of a mesh as a Gmsh file, with the data "k" on its cells and "g" on its nodes. */
export function gmshFile(mesh: Mesh, version: 2.2 | 4.1, binary: boolean): Buffer {
  const positions = Array.from({ length: mesh.coordinates.length / 3 }, (_, node) =>
    typed('d', mesh.coordinates.subarray(3 * node, 3 * node + 3)),
  );
  let last = 0;
  const blocks = mesh.groups.map(({ dimension, name, members }, g) => {
    const { types, nodes } = mesh.elements[dimension];
    const elements = [...members].map((e) => {
      const own = [...nodes.index.subarray(nodes.start[e], nodes.start[e + 1])];
      return { tag: ++last, nodes: own.map((node) => node + 1) };
    });
    return { dimension, name, group: g + 1, type: elementType(types[members[0]]).code, elements };
  });
  const count = positions.length;
  const cells = blocks.filter(({ dimension }) => dimension === mesh.dimension).flatMap(({ elements }) => elements);
  const data = (name: string, tags: readonly number[]): Line[] => [
    `1\n"${name}"\n1\n0\n3\n0\n1\n${tags.length}`,
    ...tags.map((tag): Field[] => [...ints(tag), ['d', 1 + (tag % 3) / 4]]),
  ];

  const old = (): Record<string, Line[]> => ({
    Nodes: [String(count), ...positions.map((x, node) => [...ints(node + 1), ...x])],
    Elements: [
      String(last),
      ...blocks.flatMap(({ group, type, elements }) =>
        elements.map(({ tag, nodes }) =>
          ints(...(binary ? [type, 1, 2, tag] : [tag, type, 2]), group, group, ...nodes),
        ),
      ),
    ],
  });
  const current = (): Record<string, Line[]> => ({
    Entities: [
      sizes(...[0, 1, 2, 3].map((d) => blocks.filter(({ dimension }) => dimension === d).length)),
      ...blocks
        .toSorted((a, b) => a.dimension - b.dimension)
        .map(({ dimension, group }) => {
          const place = typed('d', dimension > 0 ? [0, 0, 0, 1, 1, 1] : [0, 0, 0]);
          return [...ints(group), ...place, ...sizes(1), ...ints(group), ...(dimension > 0 ? sizes(0) : [])];
        }),
    ],
    Nodes: [
      sizes(1, count, 1, count),
      [...ints(mesh.dimension, blocks.length, 0), ...sizes(count)],
      ...positions.map((_, node) => sizes(node + 1)),
      ...positions,
    ],
    Elements: [
      sizes(blocks.length, last, 1, last),
      ...blocks.flatMap(({ dimension, group, type, elements }) => [
        [...ints(dimension, group, type), ...sizes(elements.length)],
        ...elements.map(({ tag, nodes }) => sizes(tag, ...nodes)),
      ]),
    ],
  });

  const sections: Record<string, Line[]> = {
    MeshFormat: [`${version} ${Number(binary)} 8`, ...(binary ? [ints(1)] : [])],
    PhysicalNames: [String(blocks.length), ...blocks.map((one) => `${one.dimension} ${one.group} "${one.name}"`)],
    ...(version === 2.2 ? old() : current()),
    NodeData: data(
      'g',
      Array.from(positions.keys(), (node) => node + 1),
    ),
    ElementData: data(
      'k',
      cells.map(({ tag }) => tag),
    ),
  };
  const lines = Object.entries(sections).flatMap(([name, body]) => [
    `$${name}`,
    ...body,
    `${binary ? '\n' : ''}$End${name}`,
  ]);
  return Buffer.concat(lines.flatMap((line) => encode(line, binary)));
}
