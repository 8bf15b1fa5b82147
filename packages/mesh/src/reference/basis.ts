import type { ReferenceShape } from './shapes.js';

/** Writes the value of each node's function at ξ and, if asked, its three derivatives: `gradients[3 * node + axis]`. */
export type Basis = (xi: ArrayLike<number>, values: Float64Array, gradients?: Float64Array) => void;

/** c₀ + c₁ξ + c₂η + c₃ζ. */
type Affine = number[];

function barycentricCoordinates({ factors }: ReferenceShape): Affine[] {
  return factors.flatMap((axes) => [
    [1, ...[0, 1, 2].map((axis) => (axes.includes(axis) ? -1 : 0))],
    ...axes.map((own) => [0, ...[0, 1, 2].map((axis) => (axis === own ? 1 : 0))]),
  ]);
}

/**
 * The complete Lagrange basis of order p on a product of simplices. The function of a node whose barycentric
 * coordinates are mₖ / p is the product over k, and over j < mₖ, of (p λₖ − j) / (j + 1).
 */
export function lagrangeBasis(shape: ReferenceShape, order: number, nodes: readonly number[][]): Basis {
  const lambdas = barycentricCoordinates(shape);
  const factorsOf = ([x, y, z]: number[]): Affine[] =>
    lambdas.flatMap((lambda) =>
      Array.from({ length: Math.round(order * (lambda[0] + lambda[1] * x + lambda[2] * y + lambda[3] * z)) }, (_, j) =>
        lambda.map((c, k) => (order * c - (k === 0 ? j : 0)) / (j + 1)),
      ),
    );
  const c = Float64Array.from(nodes.flatMap(factorsOf).flat());
  const { dimension } = shape;
  const count = nodes.length;
  const factorCount = order * shape.factors.length;

  return (xi, values, gradients) => {
    const x = dimension > 0 ? xi[0] : 0;
    const y = dimension > 1 ? xi[1] : 0;
    const z = dimension > 2 ? xi[2] : 0;
    for (let node = 0, at = 0; node < count; node++) {
      let value = 1;
      let dx = 0;
      let dy = 0;
      let dz = 0;
      for (let k = 0; k < factorCount; k++, at += 4) {
        const factor = c[at] + c[at + 1] * x + c[at + 2] * y + c[at + 3] * z;
        dx = dx * factor + value * c[at + 1];
        dy = dy * factor + value * c[at + 2];
        dz = dz * factor + value * c[at + 3];
        value *= factor;
      }
      values[node] = value;
      if (gradients === undefined) continue;
      gradients[3 * node] = dx;
      gradients[3 * node + 1] = dy;
      gradients[3 * node + 2] = dz;
    }
  };
}

/**
 * The quadratic serendipity basis on the first `count` nodes of a complete one; `spans` has the corners around each
 * node. A serendipity function's value at the centre of a face is −¼ Σ corners + ½ Σ mid-edges, and at the centre of a
 * cube −¼ Σ corners + ¼ Σ mid-edges, so the functions of the centres are shared out with those weights.
 */
export function serendipityBasis(complete: Basis, spans: readonly (readonly number[])[], count: number): Basis {
  const shares = spans.slice(count).flatMap((around, k) =>
    spans.slice(0, count).flatMap((span, to) => {
      const weight = span.length === 1 ? -1 / 4 : 2 / around.length;
      return span.every((corner) => around.includes(corner)) ? [{ from: count + k, to, weight }] : [];
    }),
  );
  const allValues = new Float64Array(spans.length);
  const allGradients = new Float64Array(3 * spans.length);
  const keptValues = allValues.subarray(0, count);
  const keptGradients = allGradients.subarray(0, 3 * count);

  return (xi, values, gradients) => {
    complete(xi, allValues, allGradients);
    for (const { from, to, weight } of shares) {
      allValues[to] += weight * allValues[from];
      for (let axis = 0; axis < 3; axis++) allGradients[3 * to + axis] += weight * allGradients[3 * from + axis];
    }
    values.set(keptValues);
    gradients?.set(keptGradients);
  };
}
