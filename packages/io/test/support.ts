import { isInputError, type SparseMatrix } from '@schwarzkit/core';

export const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

/** The code, line and message of the InputError that `work` must throw. */
export function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { code: error.code, line: error.faults[0].line, message: error.message };
  }
  throw new Error('The input was accepted.');
}

/** Rows of numbers; a complex entry takes two places. */
export function dense({ rows, columns, start, index, values, complex }: SparseMatrix) {
  const width = complex ? 2 : 1;
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array<number>(width * columns).fill(0);
    for (let p = start[i]; p < start[i + 1]; p++) {
      for (let c = 0; c < width; c++) row[width * index[p] + c] += values[width * p + c];
    }
    return row;
  });
}

/** The ways to store a Gmsh file. */
export const ENCODINGS = [
  { version: 2.2, binary: false, little: true, sizeBytes: 8 },
  { version: 2.2, binary: true, little: true, sizeBytes: 8 },
  { version: 2.2, binary: true, little: false, sizeBytes: 8 },
  { version: 4.1, binary: false, little: true, sizeBytes: 8 },
  { version: 4.1, binary: true, little: true, sizeBytes: 8 },
  { version: 4.1, binary: true, little: false, sizeBytes: 8 },
  { version: 4.1, binary: true, little: true, sizeBytes: 4 },
  { version: 4.1, binary: true, little: false, sizeBytes: 4 },
];

/**
 * The sections of a unit square in two triangles, with scattered tags, parametric nodes, overlapping groups and data.
 * In a record, each number follows its type: i for int, s for size_t, d for double. Other lines are always text.
 */
export function squareSections({ version, binary, little, sizeBytes }: (typeof ENCODINGS)[number]) {
  function encodeLine(line: string) {
    if (!/^[isd]-?\d/.test(line)) return Buffer.from(`${line}\n`);
    if (!binary) return Buffer.from(`${line.replace(/[isd]/g, '')}\n`);
    return Buffer.concat(
      line.split(' ').map((word) => {
        const [type, value] = [word[0], Number(word.slice(1))];
        const bytes = Buffer.alloc(type === 'i' ? 4 : type === 'd' ? 8 : sizeBytes);
        if (type === 'd') bytes.writeDoubleLE(value);
        else bytes.writeInt32LE(value);
        return little ? bytes : bytes.reverse();
      }),
    );
  }
  const section = (name: string, ...lines: string[]) =>
    Buffer.concat([`$${name}`, ...lines, `${binary ? '\n' : ''}$End${name}`].map(encodeLine));
  const head = (name: string, step: number, components: number, count: number) =>
    `1\n"${name}"\n1\n${step / 2}\n3\n${step}\n${components}\n${count}`;
  const element = (tag: number, type: number, rest: string) =>
    binary ? `i${type} i1 i2 i${tag} ${rest}` : `i${tag} i${type} i2 ${rest}`;
  const tag = version === 4.1 ? 's' : 'i';

  const geometry =
    version === 2.2
      ? [
          section(
            'ParametricNodes',
            '4',
            'i9000000 d0 d0 d0 i1 i1 d0',
            'i3 d1 d0 d0 i1 i1 d1',
            'i20 d1 d1 d0 i2 i1 d1 d1',
            'i10 d0 d1 d0 i0 i1',
          ),
          section(
            'Elements',
            '4',
            element(5, 1, 'i7 i1 i9000000 i3'),
            element(8, 2, 'i1 i1 i9000000 i3 i20'),
            element(6, 2, 'i1 i2 i9000000 i20 i10'),
            element(9, 2, 'i-2 i2 i9000000 i10 i20'),
          ),
        ]
      : [
          section(
            'Entities',
            's1 s1 s2 s0',
            'i1 d0 d0 d0 s0',
            'i1 d0 d0 d0 d1 d0 d0 s1 i7 s2 i1 i-2',
            'i1 d0 d0 d0 d1 d1 d0 s1 i1 s0',
            'i2 d0 d0 d0 d1 d1 d0 s2 i1 i-2 s0',
          ),
          section(
            'Nodes',
            's2 s4 s3 s9000000',
            ...['i1 i1 i1 s2', 's9000000', 's3', 'd0 d0 d0 d0', 'd1 d0 d0 d1'],
            ...['i2 i1 i0 s2', 's20', 's10', 'd1 d1 d0', 'd0 d1 d0'],
          ),
          section(
            'Elements',
            's3 s3 s5 s8',
            ...['i1 i1 i1 s1', 's5 s9000000 s3'],
            ...['i2 i1 i2 s1', 's8 s9000000 s3 s20'],
            ...['i2 i2 i2 s1', 's6 s9000000 s20 s10'],
          ),
        ];
  return [
    section('MeshFormat', `${version} ${Number(binary)} ${sizeBytes}`, ...(binary ? ['i1'] : [])),
    section('PhysicalNames', '3', '1 7 "côté sud"', '2 1 "plate"', '2 5 "unused"'),
    ...geometry,
    section('Unknown', 'i36 i10 d1.5', '$Nodes'),
    section('NodeData', head('u', 1, 2, 2), 'i3 d1 d2', 'i10 d3 d4'),
    section('NodeData', head('u', 0, 2, 1), 'i20 d-1 d-1'),
    section('NodeData', head('u', 1, 2, 1), 'i9000000 d5 d6'),
    section('ElementData', head('k', 0, 1, 3), `${tag}6 d0.25`, `${tag}5 d99`, `${tag}8 d400`),
  ];
}
