import type { Complex, FormCondition, InterfaceSide, Point, ScalarArgument } from '@schwarzkit/core';

/** A flat interface, by its outward normal and a tangent. */
export interface Frame {
  readonly normal: readonly number[];
  readonly tangent: readonly number[];
}

export const FRAME: Frame = { normal: [1, 0, 0], tangent: [0, 1, 0] };

/** A function with this value, and this slope along the interface. */
export function argument({ tangent }: Frame, value: number, slope: number): ScalarArgument {
  const grad = Float64Array.from(tangent, (entry) => slope * entry);
  return { value, grad, tangentialGrad: grad };
}

/** The integrand, real or complex, at a point of the interface. */
export function integrand(
  { form, side }: Pick<FormCondition, 'form'> & { side: InterfaceSide },
  { normal }: Frame,
  u: ScalarArgument,
  v: ScalarArgument,
): Complex {
  const at: Point = {
    x: Float64Array.of(0.5, 0.5, 0),
    t: 0,
    cell: 0,
    reference: new Float64Array(3),
    h: side.meshSize,
    normal: Float64Array.from(normal),
    state: new Float64Array(2),
  };
  return typeof form === 'function' ? { re: form(u, v, at), im: 0 } : { re: form.re(u, v, at), im: form.im(u, v, at) };
}

/** What the form does to the mode u = exp(i k τ): its value on u and the conjugate of u, taken at τ = 0. */
export function onMode(sample: Parameters<typeof integrand>[0], k: number, frame = FRAME): Complex {
  const [cos, sin] = [argument(frame, 1, 0), argument(frame, 0, k)];
  const [cc, ss] = [integrand(sample, frame, cos, cos), integrand(sample, frame, sin, sin)];
  const [sc, cs] = [integrand(sample, frame, sin, cos), integrand(sample, frame, cos, sin)];
  return { re: cc.re + ss.re - sc.im + cs.im, im: cc.im + ss.im + sc.re - cs.re };
}

/** The ends and the middle of a side's band. */
export function wavenumbersOf({ wavenumbers: { min, max } }: InterfaceSide): number[] {
  return [min, Math.sqrt(min * max), max];
}

const ROUNDING = 1e-9;

export function agree(a: Complex, b: Complex): boolean {
  return Math.hypot(a.re - b.re, a.im - b.im) <= ROUNDING * Math.hypot(a.re, a.im, b.re, b.im);
}

export function show(value: number | Complex): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(4)));
  const { re, im } = value;
  return im === 0 ? show(re) : `${show(re)} ${im < 0 ? '−' : '+'} ${show(Math.abs(im))} i`;
}
