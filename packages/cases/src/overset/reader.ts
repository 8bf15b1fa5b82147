// Expressions on overset grids. On a sphere or a circle they also know `lon` and `lat`, in radians.
import { InputError, type Point, within } from '@schwarzkit/core';
import type { Overset, SurfaceReader, SurfaceSource } from '@schwarzkit/overset';
import { joinKeys, show } from '../document/values.js';
import { compileExpression, pointAt, type Scope } from '../expressions/compile.js';

const longitude = (x: Float64Array): number => Math.atan2(x[1], x[0]);
const latitude = (x: Float64Array): number => Math.atan2(x[2], Math.sqrt(x[0] ** 2 + x[1] ** 2));
const ANGLES = new Map([
  ['lon', ({ x }: Point) => longitude(x)],
  ['lat', ({ x }: Point) => latitude(x)],
]);

/** On a closed surface, two components point east and north. */
export function surfaceReader({ geometry: { closed } }: Overset, given: Scope): SurfaceReader {
  const scope = closed ? { ...given, fields: ANGLES } : given;
  const point = { ...pointAt(new Float64Array(3)) };

  function compile(source: SurfaceSource, key: string, inTime: boolean): (x: Float64Array, t?: number) => number {
    if (typeof source === 'number') return () => source;
    const refuse = (message: string): never => {
      throw new InputError('invalid-option', { key, message });
    };
    if (typeof source !== 'string') refuse(`Expected a number or an expression, found ${show(source)}.`);
    const expression = within({ key }, () => compileExpression(source, scope));
    if (!inTime && expression.dependencies.includes('t')) refuse('This may not depend on t.');
    return (x, t = 0) => {
      point.x = x;
      point.t = t;
      return expression.value(point);
    };
  }

  return {
    scalar: (source, key) => compile(source, key, true),
    fixed: (source, key) => compile(source, key, false),
    vector(source, key) {
      if (!Array.isArray(source) || source.length < 2 || source.length > 3) {
        const forms = closed ? '[east, north] or [x, y, z]' : '[x, y]';
        throw new InputError('invalid-option', { key, message: `Expected ${forms}, found ${show(source)}.` });
      }
      const [first, second, third] = source.map((one: SurfaceSource, c) => compile(one, joinKeys(key, c), true));
      const cartesian = !closed || source.length === 3;
      return (x, t, out) => {
        const a = first(x, t);
        const b = second(x, t);
        if (cartesian) {
          out[0] = a;
          out[1] = b;
          out[2] = third?.(x, t) ?? 0;
        } else {
          const lon = longitude(x);
          const lat = latitude(x);
          out[0] = -a * Math.sin(lon) - b * Math.sin(lat) * Math.cos(lon);
          out[1] = a * Math.cos(lon) - b * Math.sin(lat) * Math.sin(lon);
          out[2] = b * Math.cos(lat);
        }
      };
    },
  };
}

/** A probe as a Cartesian point. On a closed surface it is a direction, and fewer than three numbers are degrees. */
export function probePoint(set: Overset, given: readonly number[], key: string): number[] {
  const [lon, lat = 0] = given.map((degrees) => (degrees * Math.PI) / 180);
  const inDegrees = set.geometry.closed && given.length < 3;
  const x = inDegrees ? [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)] : [...given];
  const sound = inDegrees ? Math.abs(lat) <= Math.PI / 2 : !set.geometry.closed || Math.hypot(...x) > 0;
  if (sound && given.length >= set.dimension && set.home(Float64Array.of(x[0], x[1], x[2] ?? 0)) >= 0) return x;
  const hint = set.geometry.closed ? 'Give [longitude, latitude] in degrees.' : 'Give [x, y] within a patch.';
  throw new InputError('point-outside', { key, message: `The probe at [${given.join(', ')}] is off the grids.`, hint });
}
