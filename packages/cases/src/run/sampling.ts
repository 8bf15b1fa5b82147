import type { Field, FieldValue } from '@schwarzkit/core';
import { bounds, locator } from '@schwarzkit/mesh';
import type { Domain, Line } from '../case/case.js';
import { Faults } from '../document/faults.js';
import { joinKeys } from '../document/values.js';

const AXES = ['x', 'y', 'z'];

/** A point with all three coordinates. */
export function inSpace([x, y = 0, z = 0]: readonly number[]): Float64Array {
  return Float64Array.of(x, y, z);
}

export function pointsOn({ from, to, points }: Line): Float64Array[] {
  const [a, b] = [inSpace(from), inSpace(to)];
  return Array.from({ length: points }, (_, i) => {
    const s = i / (points - 1);
    return a.map((start, axis) => (start === b[axis] ? start : (1 - s) * start + s * b[axis]));
  });
}

/** Refuses a probe outside the mesh, and a line that misses it altogether. A line may cross a hole. */
export function checkSamples({ mesh, probes, lines }: Domain, isInside?: (x: Float64Array) => boolean): void {
  if (probes.size + lines.size === 0) return;
  const faults = new Faults();
  const locate = isInside ?? locator(mesh);
  const list = (x: readonly number[]): string => `[${x.join(', ')}]`;

  function isComplete(key: string, x: readonly number[]): boolean {
    if (x.length >= mesh.spaceDimension) return true;
    const message = `${list(x)} has too few coordinates for a mesh in ${mesh.spaceDimension} dimensions.`;
    faults.add('point-invalid', { key, message });
    return false;
  }

  function outside(key: string, what: string): void {
    const { min, max } = bounds(mesh);
    const spans = AXES.slice(0, mesh.spaceDimension).map(
      (axis, i) => `${axis} from ${Number(min[i].toPrecision(6))} to ${Number(max[i].toPrecision(6))}`,
    );
    faults.add('point-outside', {
      key,
      message: `${what} is outside the mesh.`,
      hint: `It spans ${spans.join(', ')}.`,
    });
  }

  for (const [name, x] of probes) {
    const key = joinKeys('probes', name);
    if (isComplete(key, x) && !locate(inSpace(x))) outside(key, `The probe at ${list(x)}`);
  }
  for (const [name, line] of lines) {
    const key = joinKeys('lines', name);
    const complete = isComplete(joinKeys(key, 'from'), line.from) && isComplete(joinKeys(key, 'to'), line.to);
    if (complete && !pointsOn(line).some((x) => locate(x))) {
      outside(key, `The line from ${list(line.from)} to ${list(line.to)}`);
    }
  }
  faults.throwIfAny();
}

/** An axis for a vector, two for a 3 × 3 tensor, and otherwise the number. */
function componentName(component: number, components: number): string {
  if (components === 9) return AXES[Math.floor(component / 3)] + AXES[component % 3];
  return components <= 3 ? AXES[component] : String(component);
}

/** Names the numbers in a field's value: `u`, `u_re` and `u_im`, or `velocity_x` and so on. */
export function columnNames(name: string, value: FieldValue, complex: boolean): string[] {
  if (typeof value === 'number') return [name];
  const parts = complex && value.length % 2 === 0 ? ['_re', '_im'] : [''];
  const components = value.length / parts.length;
  return value.map((_, i) => {
    const component = Math.floor(i / parts.length);
    const suffix = components === 1 ? '' : `_${componentName(component, components)}`;
    return `${name}${suffix}${parts[i % parts.length]}`;
  });
}

/** Columns for the distance along a line, the coordinates and each field. They hold NaN where it leaves the mesh. */
export function sampleLine(
  line: Line,
  fields: readonly Field[],
  { dimension, complex }: { dimension: number; complex: boolean },
): Record<string, Float64Array> {
  const points = pointsOn(line);
  const [start] = points;
  const columns = new Map<string, Float64Array>();
  columns.set(
    'distance',
    Float64Array.from(points, (x) => Math.hypot(x[0] - start[0], x[1] - start[1], x[2] - start[2])),
  );
  AXES.slice(0, dimension).forEach((axis, i) =>
    columns.set(
      axis,
      Float64Array.from(points, (x) => x[i]),
    ),
  );
  for (const field of fields) {
    const values = points.map((x) => field.at(x));
    columnNames(field.name, values.find((value) => value !== undefined) ?? NaN, complex).forEach((name, i) => {
      const column = Float64Array.from(values, (value) => (typeof value === 'object' ? value[i] : (value ?? NaN)));
      columns.set(name, column);
    });
  }
  return Object.fromEntries(columns);
}
