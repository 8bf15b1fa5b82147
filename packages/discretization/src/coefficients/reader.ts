import {
  InputError,
  type Coefficient,
  type CoefficientRange,
  type CoefficientReader,
  type CoefficientSource,
  type Mesh,
} from '@schwarzkit/core';
import { dataCoefficient, findData } from './mesh-data.js';
import { inRange, inTensorRange } from './ranges.js';
import { piecewise, refuseUncovered, regionOfCells } from './regions.js';
import { constant, has, isList } from './source.js';

/** Turns an expression into a coefficient. `key` names it in errors. */
export type Compile = (expression: string, key: string) => Coefficient;

/** What a reader makes of strings. */
export interface ReaderOptions {
  /** Without it the reader takes no expressions. */
  readonly compile?: Compile;
  /** The components of the field that a name stands for, where a whole vector is wanted. */
  readonly fields?: (name: string) => readonly Coefficient[] | undefined;
}

/** Reads a source that is not split by regions, as a list of scalars. */
type Leaf = (source: CoefficientSource, key: string) => Coefficient[];

const ZERO = constant(0);

/** A value on a boundary is needed only beside it, so its regions need not cover the mesh. */
const ON_BOUNDARY = /^(boundaries|dirichlet)\./;

function refuse(key: string, wanted: string, source: unknown, hint?: string): never {
  const found = typeof source === 'function' ? 'a function' : JSON.stringify(source);
  throw new InputError('coefficient-invalid', { key, message: `Expected ${wanted}, but found ${found}.`, hint });
}

/** Reads coefficients on a mesh. Constants are checked at once, and the others wherever they are evaluated. */
export function coefficientReader(mesh: Mesh, { compile, fields }: ReaderOptions = {}): CoefficientReader {
  const n = mesh.spaceDimension;
  const axes = [...Array(n).keys()];

  function read(source: CoefficientSource, key: string, leaf: Leaf, nested = false): Coefficient[] {
    if (!has(source, 'regions')) return leaf(source, key);
    const regions = Object.entries(source.regions);
    if (regions.length === 0) refuse(key, 'a value for at least one region', source);
    const regionOf = regionOfCells(mesh, source.regions, key);
    const uncovered = regionOf.indexOf(-1);
    if (uncovered >= 0 && !nested && !ON_BOUNDARY.test(key)) refuseUncovered(mesh, uncovered, key);
    const pieces = regions.map(([name, value]) => read(value, `${key}.regions.${name}`, leaf, true));
    // Entries that are one object in every region stay one object, which keeps a tensor known to be symmetric.
    const entries: Coefficient[] = [];
    pieces[0].forEach((_, k) => {
      const twin = entries.find((_, earlier) => pieces.every((piece) => piece[earlier] === piece[k]));
      entries.push(
        twin ??
          piecewise(
            mesh,
            regionOf,
            pieces.map((piece) => piece[k]),
            key,
          ),
      );
    });
    return entries;
  }

  function unchecked(source: CoefficientSource, key: string): Coefficient {
    if (typeof source === 'number') return constant(source);
    if (typeof source === 'function') return { value: (at) => source(at.x, at), varies: 'by-point', dependencies: [] };
    if (typeof source === 'string') {
      return (
        compile?.(source, key) ??
        refuse(key, 'a number or a function', source, 'Expressions need a reader with `compile`.')
      );
    }
    if (has(source, 'value') && typeof source.value === 'function') return source;
    if (!has(source, 'data')) return refuse(key, 'one real value', source);
    const data = findData(mesh, source.data, key);
    if (data.components !== 1) refuse(key, `data with one component, not ${data.components}`, source);
    return dataCoefficient(mesh, data, 0);
  }

  function scalar(source: CoefficientSource, key: string, range: CoefficientRange = 'any'): Coefficient {
    return read(source, key, (source, key) => [inRange(unchecked(source, key), range, key, mesh)])[0];
  }

  /** Scalars for the given components of mesh data. */
  function components(name: string, key: string, wanted: readonly number[]): Coefficient[] {
    const data = findData(mesh, name, key);
    return wanted.map((component) => scalar(dataCoefficient(mesh, data, component), key));
  }

  const vectorLeaf: Leaf = (source, key) => {
    const field = typeof source === 'string' ? fields?.(source.trim()) : undefined;
    if (field?.length === n) return field.map((component) => scalar(component, key));
    if (has(source, 'data') && [n, 3].includes(findData(mesh, source.data, key).components)) {
      return components(source.data, key, axes);
    }
    if (isList(source) && source.length === n) return source.map((entry, k) => scalar(entry, `${key}.${k}`));
    if (n === 1 && !isList(source)) return [scalar(source, key)];
    // A misspelt field is better told as such.
    if (typeof source === 'string' && !field) compile?.(source, key);
    return refuse(key, `a vector of ${n} entries`, source);
  };

  function isIsotropic(source: CoefficientSource, key: string): boolean {
    if (has(source, 'regions')) return Object.values(source.regions).every((value) => isIsotropic(value, key));
    return has(source, 'data') ? findData(mesh, source.data, key).components === 1 : !isList(source);
  }

  function tensorEntries(source: CoefficientSource, key: string): Coefficient[] {
    if (has(source, 'data')) {
      const width = Math.sqrt(findData(mesh, source.data, key).components);
      if (width !== n && width !== 3)
        refuse(key, `data with 1, ${n < 3 ? `${n * n} or 9` : 'or 9'} components`, source);
      return components(
        source.data,
        key,
        axes.flatMap((i) => axes.map((j) => width * i + j)),
      );
    }
    if (!isList(source) || source.length !== n || !source.every((row) => isList(row) && row.length === n)) {
      const diagonal = JSON.stringify(axes.map((i) => axes.map((j) => (i === j ? i + 1 : 0))));
      refuse(key, `a scalar, or a tensor as ${n} rows of ${n}`, source, `A diagonal one is written ${diagonal}.`);
    }
    const rows = source as readonly (readonly CoefficientSource[])[];
    const entries: Coefficient[] = [];
    for (const i of axes) {
      for (const j of axes)
        entries.push(j < i && rows[i][j] === rows[j][i] ? entries[n * j + i] : scalar(rows[i][j], `${key}.${i}.${j}`));
    }
    return entries;
  }

  return {
    scalar,
    vector: (source, key) => read(source, key, vectorLeaf),
    complex(source, key) {
      const [re, im] = read(source, key, (source, key) =>
        has(source, 're')
          ? [scalar(source.re, `${key}.re`), scalar(source.im, `${key}.im`)]
          : [scalar(source, key), ZERO],
      );
      return { re, im };
    },
    tensor(source, key, range = 'any') {
      if (isIsotropic(source, key)) return scalar(source, key, range);
      const entries = read(source, key, (source, key) => {
        if (!isIsotropic(source, key)) return inTensorRange(tensorEntries(source, key), range, key, mesh);
        const diagonal = scalar(source, key, range);
        return axes.flatMap((i) => axes.map((j) => (i === j ? diagonal : ZERO)));
      });
      return axes.map((i) => entries.slice(n * i, n * (i + 1)));
    },
  };
}
