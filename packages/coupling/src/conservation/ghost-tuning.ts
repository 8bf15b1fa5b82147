import { frozenModel, InputError, type Condition, type FrozenModel, type Point } from '@schwarzkit/core';
import type { TypicalFace } from '@schwarzkit/discretization';

/** A face across which nothing moves is tuned as if waves crossed this share of a cell in a step. */
const SLOWEST = 1e-3;

/**
 * The cells beyond a face, as a Robin condition on ghosts feels them. With the flux F = A u − D w, a mode falls by the
 * factor r from cell to cell, the small root of D r² − (A + D + h (κ k² + i c ω)) r + A = 0, and the λ that lets it leave
 * is 2 (A − D r) / (1 + r). In a window of one step nothing comes back, so r = 0. Waves are taken to run toward the
 * cells, since the side that they run into needs no tuning.
 */
export function modelBeyond(face: TypicalFace, step: number, isSingleStep: boolean, dimension: number): FrozenModel {
  const { diffusivity, capacity, distance: h } = face;
  const speed = Math.max(face.speed, (SLOWEST * capacity * h) / step);
  const tangentialDiffusion = dimension > 1 ? diffusivity : 0;
  const [A, D] = [speed + diffusivity / h, diffusivity / h];
  return {
    // Upwinding diffuses too.
    ...frozenModel({ diffusion: diffusivity + (speed * h) / 2, tangentialDiffusion, normalVelocity: speed, capacity }),
    symbol(k, omega = 0) {
      if (isSingleStep) return { re: 2 * A, im: 0 };
      const [x, y] = [A + D + h * tangentialDiffusion * k * k, h * capacity * omega];
      const [re, im] = [x * x - y * y - 4 * A * D, 2 * x * y];
      const [modulus, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
      // With 2 A / r = p + i q, the symbol is 2 A (p − 2 D + i q) / (p + 2 A + i q).
      const [p, q] = [x + modulus * Math.cos(angle), y + modulus * Math.sin(angle)];
      const factor = (2 * A) / ((p + 2 * A) ** 2 + q * q);
      return { re: factor * ((p - 2 * D) * (p + 2 * A) + q * q), im: factor * 2 * (A + D) * q };
    },
  };
}

/** Faces with the same key are tuned together: their rates differ by less than a half. */
export function tuningKey({ speed, diffusivity, capacity, distance }: TypicalFace, step: number): string {
  const least = (SLOWEST * capacity * distance) / step;
  const total = Math.max(speed, least) + diffusivity / distance;
  const rates = [total, Math.max(diffusivity / distance, total / 16), capacity * distance];
  return rates.map((rate) => Math.round(2 * Math.log2(rate) + 0.123)).join();
}

/** The λ of a condition at a point: Infinity for Dirichlet's, and otherwise the weight that its form gives the trace. */
export function traceWeight(condition: Condition, at: Point, transmission: string): number {
  if ('dirichlet' in condition) return Infinity;
  const refuse = (fault: string): never => {
    throw new InputError('transmission-mismatch', {
      key: 'transmission',
      message: `"${transmission}" ${fault}, which the ghost cells of a conservation law cannot take.`,
      hint: 'Use robin or dirichlet.',
    });
  };
  const { form } = condition;
  if (typeof form !== 'function') return refuse('is complex');
  const none = new Float64Array(3);
  const constant = { value: 1, grad: none, tangentialGrad: none };
  const weight = form(constant, constant, at);
  const slope = Float64Array.of(0.3, 0.5, 0.7);
  const sloped = { value: 1, grad: slope, tangentialGrad: slope };
  if (form(sloped, sloped, at) !== weight) refuse('has tangential terms');
  return weight > 0 && weight < Infinity ? weight : refuse(`gives the trace the weight ${weight}`);
}
