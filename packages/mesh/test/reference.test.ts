import { describe, expect, it } from 'vitest';
import { elementType, gaussLegendre, gaussLobatto, quadrature, referenceShape } from '../src/index.js';
import { cellTypes, gap, linearTypes, refusal, typeNamed } from './meshes.js';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);

function exponents(most: number, dimension: number): number[][] {
  if (dimension === 0) return [[]];
  return exponents(most, dimension - 1).flatMap((rest) => Array.from({ length: most + 1 }, (_, k) => [...rest, k]));
}

describe('quadrature', () => {
  it.each(linearTypes)('integrates every monomial on a $shape', ({ shape, reference: { factors, dimension } }) => {
    for (let degree = 0; degree <= (dimension === 3 ? 10 : 24); degree++) {
      const { points, weights } = quadrature(shape, degree);
      expect(Math.min(...weights)).toBeGreaterThan(0);
      let worst = 0;
      for (const powers of exponents(degree, dimension)) {
        const byFactor = factors.map((axes) => axes.map((axis) => powers[axis]));
        if (byFactor.some((own) => sum(own) > degree)) continue;
        const exact = byFactor.reduce(
          (all, own) => (all * own.reduce((p, k) => p * factorial(k), 1)) / factorial(sum(own) + own.length),
          1,
        );
        const value = weights.reduce(
          (total, w, q) => total + powers.reduce((p, k, i) => p * points[3 * q + i] ** k, w),
          0,
        );
        worst = Math.max(worst, Math.abs(value / exact - 1));
      }
      expect(worst, `degree ${degree}`).toBeLessThan(5e-14);
    }
  });

  it('is economical on simplices', () => {
    const sizes = (shape: 'triangle' | 'tetrahedron') =>
      [1, 2, 3, 4, 5, 6].map((k) => quadrature(shape, k).weights.length);
    expect(sizes('triangle')).toEqual([1, 3, 6, 6, 7, 12]);
    expect(sizes('tetrahedron')).toEqual([1, 4, 8, 14, 14, 24]);
  });

  it.each([2, 3, 4, 9, 40, 200])('has Gauss rules of %i points', (n) => {
    const lobatto = gaussLobatto(n);
    expect([lobatto.points[0], lobatto.points[n - 1]]).toEqual([0, 1]);
    for (const [{ points, weights }, degree] of [
      [gaussLegendre(n), 2 * n - 1],
      [lobatto, 2 * n - 3],
    ] as const) {
      expect(points).toEqual(points.toSorted());
      for (const k of [0, degree])
        expect((k + 1) * weights.reduce((s, w, q) => s + w * points[q] ** k, 0)).toBeCloseTo(1, 11);
    }
  });

  it('refuses nonsense', () => {
    expect(refusal(() => quadrature('line', 1.5))).toMatch(/degree.*1\.5/);
    expect(refusal(() => referenceShape('triangel' as never))).toMatch(/Did you mean "triangle"/);
    expect(refusal(() => elementType(7))).toMatch(/^unsupported-element/);
  });
});

describe('element types', () => {
  it.each([
    ['tri6', '100 110 010'],
    ['quad9', '100 210 120 010 110'],
    ['tet10', '100 110 010 001 011 101'],
    ['hex27', '100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111'],
    ['prism18', '100 010 001 110 201 021 102 012 112 101 011 111'],
  ])('places the nodes of %s as Gmsh does', (name, doubled) => {
    const { referenceNodes, reference } = typeNamed(name);
    expect(
      referenceNodes
        .slice(3 * reference.cornerCount)
        .map((x) => 2 * x)
        .join(''),
    ).toBe(doubled.replaceAll(' ', ''));
  });

  it.each(cellTypes)('$name has a nodal basis that reproduces polynomials of its order', (type) => {
    const { nodeCount, referenceNodes, basis, order, dimension } = type;
    const values = new Float64Array(nodeCount);
    const gradients = new Float64Array(3 * nodeCount);
    for (let node = 0; node < nodeCount; node++) {
      basis(referenceNodes.subarray(3 * node), values);
      expect(
        gap(
          values,
          values.map((_, k) => Number(k === node)),
        ),
      ).toBeLessThan(1e-15);
    }
    const slope = [1, 2, -3].map((c, axis) => (axis < dimension ? c : 0));
    const linear = (x: ArrayLike<number>) => 1 + sum(slope.map((c, axis) => c * x[axis]));
    const nodal = Array.from(values, (_, node) => linear(referenceNodes.subarray(3 * node)) ** order);
    const xi = [0.2, 0.3, 0.15];
    basis(xi, values, gradients);
    expect(sum(nodal.map((f, node) => f * values[node]))).toBeCloseTo(linear(xi) ** order, 13);
    slope.forEach((c, axis) => {
      expect(sum(nodal.map((f, node) => f * gradients[3 * node + axis]))).toBeCloseTo(
        order * c * linear(xi) ** (order - 1),
        13,
      );
    });
  });
});
