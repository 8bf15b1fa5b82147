import { InputError, type Shape } from '@schwarzkit/core';
import { gaussLobatto } from '@schwarzkit/mesh';
import { inverse, Matrix } from 'ml-matrix';
import type { FiniteElement } from './finite-element.js';

/** A Lagrange element. Its nodes are a lattice, drawn toward the corners so that each edge has Gauss-Lobatto nodes. */
export interface LagrangeElement extends FiniteElement {
  /** The place of each node in the lattice: an integer from 0 to `degree` for each axis. */
  readonly lattice: readonly (readonly number[])[];
}

const HIGHEST_DEGREE: Readonly<Record<Shape, number>> = {
  point: 0,
  line: 24,
  quadrilateral: 24,
  hexahedron: 8,
  triangle: 4,
  tetrahedron: 4,
  prism: 4,
};

const built = new Map<string, LagrangeElement>();

/** The polynomials of total degree `degree` on a simplex, and their products on the other shapes. */
export function lagrangeElement(shape: Shape, degree: number): LagrangeElement {
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE[shape]) {
    throw new InputError('degree-unsupported', {
      key: 'degree',
      message: `There is no Lagrange element of degree ${degree} on a ${shape}.`,
      hint: `Use a whole number from 1 to ${HIGHEST_DEGREE[shape]}.`,
    });
  }
  const key = `${shape} ${degree}`;
  const element = built.get(key) ?? build(shape, degree);
  built.set(key, element);
  return element;
}

function build(shape: Shape, degree: number): LagrangeElement {
  switch (shape) {
    case 'triangle':
    case 'tetrahedron':
      return simplex(shape, degree);
    case 'quadrilateral':
      return extrude(shape, lagrangeElement('line', degree));
    case 'hexahedron':
      return extrude(shape, lagrangeElement('quadrilateral', degree));
    case 'prism':
      return extrude(shape, lagrangeElement('triangle', degree));
    default:
      return line(degree);
  }
}

function lobattoNodes(degree: number): number[] {
  return Array.from(gaussLobatto(degree + 1).points);
}

function packed(points: readonly (readonly number[])[]): Float64Array {
  return Float64Array.from(points.flatMap(([x, y = 0, z = 0]) => [x, y, z]));
}

/** The polynomial that is one at `node` and zero at `roots`, and its derivative, at x. */
function cardinal(node: number, roots: readonly number[], x: number): [value: number, slope: number] {
  let value = 1;
  let slope = 0;
  for (const root of roots) {
    slope = (slope * (x - root) + value) / (node - root);
    value *= (x - root) / (node - root);
  }
  return [value, slope];
}

function line(degree: number): LagrangeElement {
  const nodes = lobattoNodes(degree);
  const others = nodes.map((_, i) => nodes.toSpliced(i, 1));
  return {
    shape: 'line',
    degree,
    size: nodes.length,
    lattice: nodes.map((_, i) => [i]),
    nodes: packed(nodes.map((x) => [x])),
    basis(xi, values, gradients) {
      gradients.fill(0);
      nodes.forEach((node, i) => ([values[i], gradients[3 * i]] = cardinal(node, others[i], xi[0])));
    },
  };
}

/** The product of `base` with a line along the next axis. */
function extrude(shape: Shape, base: LagrangeElement): LagrangeElement {
  const { degree } = base;
  const axis = base.lattice[0].length;
  const across = lagrangeElement('line', degree);
  const size = base.size * across.size;
  const nodes = new Float64Array(3 * size);
  for (let k = 0; k < size; k++) {
    const i = k % base.size;
    nodes.set(base.nodes.subarray(3 * i, 3 * i + 3), 3 * k);
    nodes[3 * k + axis] = across.nodes[3 * Math.floor(k / base.size)];
  }
  const [f, df, g, dg] = [base.size, 3 * base.size, across.size, 3 * across.size].map((n) => new Float64Array(n));
  return {
    shape,
    degree,
    size,
    nodes,
    lattice: across.lattice.flatMap(([j]) => base.lattice.map((place) => [...place, j])),
    basis(xi, values, gradients) {
      base.basis(xi, f, df);
      across.basis([xi[axis]], g, dg);
      for (let j = 0, k = 0; j < across.size; j++) {
        for (let i = 0; i < base.size; i++, k++) {
          values[k] = f[i] * g[j];
          for (let a = 0; a < 3; a++) gradients[3 * k + a] = a === axis ? f[i] * dg[3 * j] : df[3 * i + a] * g[j];
        }
      }
    },
  };
}

/** The points of the integer lattice whose `dimension` coordinates sum to `degree` at most. */
export function simplexLattice(dimension: number, degree: number): number[][] {
  if (dimension === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, last) =>
    simplexLattice(dimension - 1, degree - last).map((rest) => [...rest, last]),
  ).flat();
}

/**
 * The node with barycentric index α, inside an entity with m corners, has λᵢ = v(αᵢ) + (1 − Σⱼ v(αⱼ)) / m, where v are
 * the Gauss-Lobatto points (the Lobatto grid of Blyth, Luo and Pozrikidis). The basis is found from the one for
 * equal spacing, which has a closed form and is so near to it that the change of basis loses no digits.
 */
function simplex(shape: 'triangle' | 'tetrahedron', degree: number): LagrangeElement {
  const dimension = shape === 'triangle' ? 2 : 3;
  const lattice = simplexLattice(dimension, degree);
  const size = lattice.length;
  const sum = (terms: readonly number[]): number => terms.reduce((a, b) => a + b);
  const indices = lattice.map((place) => [...place, degree - sum(place)]);
  const v = lobattoNodes(degree);
  const points = indices.map((alpha) => {
    const shift = (1 - sum(alpha.map((k) => v[k]))) / alpha.filter((k) => k > 0).length;
    return alpha.slice(0, dimension).map((k) => (k > 0 ? v[k] + shift : 0));
  });

  const rootsBelow = v.map((_, k) => Array.from({ length: k }, (_, root) => root / degree));
  /** Each equally spaced function: its value, then its derivatives. */
  function equallySpaced(xi: ArrayLike<number>): number[][] {
    const lambda = Array.from(xi).slice(0, dimension);
    lambda.push(1 - sum(lambda));
    return indices.map((alpha) => {
      const factors = alpha.map((k, i) => cardinal(k / degree, rootsBelow[k], lambda[i]));
      const derivative = (by: number): number => factors.reduce((all, f, i) => all * f[i === by ? 1 : 0], 1);
      return [derivative(-1), ...lattice[0].map((_, a) => derivative(a) - derivative(dimension))];
    });
  }
  const change = inverse(new Matrix(points.map((xi) => equallySpaced(xi).map(([value]) => value)))).to2DArray();

  return {
    shape,
    degree,
    size,
    lattice,
    nodes: packed(points),
    basis(xi, values, gradients) {
      values.fill(0);
      gradients.fill(0);
      equallySpaced(xi).forEach((jet, k) => {
        for (let i = 0; i < size; i++) {
          values[i] += jet[0] * change[k][i];
          for (let a = 0; a < dimension; a++) gradients[3 * i + a] += jet[a + 1] * change[k][i];
        }
      });
    },
  };
}
