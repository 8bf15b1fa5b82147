import type { Coefficient, PhysicsPlugin, Point } from '@schwarzkit/core';
import { buildModel, discretizeModel, lagrange } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { heat, navierStokes, schrodinger } from '@schwarzkit/physics';
import { expect, test } from 'vitest';
import { ownField, tolerantReader } from '../src/run/coefficients.js';

const mesh = box({ min: [0, 0], max: [1, 1], cells: [2, 2] });
const given = (value: number): Coefficient => ({ value: () => value, varies: 'by-point', dependencies: [] });
const others = new Map([
  ['flow.velocity', [given(3), given(4)]],
  ['flow.pressure', [given(7)]],
]);

function readerFor(plugin: PhysicsPlugin, options: object) {
  const own = ownField(mesh, {}, (coefficients) => buildModel(plugin, mesh, { options, coefficients }));
  return tolerantReader(mesh, {}, (read) => read(), { own, other: (name) => others.get(name) });
}

test.each<[PhysicsPlugin, object, string, number, string[]]>([
  [heat, { conductivity: '1 + temperature' }, 'abs(temperature) + t', 8, ['temperature', 't']],
  [
    heat,
    { conductivity: 1 },
    'flow.velocity.y * flow.pressure + abs(flow.velocity)',
    33,
    ['flow.velocity', 'flow.pressure'],
  ],
  [schrodinger, { potential: 'abs(u)^2' }, 'abs(u) + u.im', 18, ['u']],
  [navierStokes, { viscosity: 'abs(velocity)' }, 'velocity.x + abs(velocity)', 4, ['velocity']],
])('the fields of $name, and of others, have names in expressions', (plugin, options, text, value, dependencies) => {
  const coefficient = readerFor(plugin, options).scalar(text, 'key');
  expect(coefficient.dependencies).toEqual(dependencies);
  expect(coefficient.value({ t: 2, state: Float64Array.of(-6, 8) } as Point)).toBe(value);
});

test.each([
  ['temprature', /Unknown name "temprature".*"temperature"/],
  ['flow.velocity', /2 numbers.*abs\(flow\.velocity\), or flow\.velocity\.x/],
  ['flow.velocity.z', /Unknown name "flow\.velocity\.z"/],
  ['flow.heat', /Unknown name "flow\.heat"/],
])('%s is refused', (text, message) => {
  expect(() => readerFor(heat, { conductivity: 1 }).scalar(text, 'key')).toThrow(message);
});

test.each<[object, boolean, string[]]>([
  [{ conductivity: '1 + t', velocity: 'flow.velocity' }, true, ['t', 'flow.velocity']],
  [{ conductivity: 1, source: 'flow.pressure / t', pointSources: [{ at: [0.5, 0.5], rate: 'sin(t)' }] }, true, []],
  [
    {
      conductivity: [
        ['temperature - 300', 'temperature / 9'],
        ['temperature / 9', 'temperature'],
      ],
    },
    false,
    [],
  ],
])('the model of %j knows what it depends on', (options, linear, operatorDependencies) => {
  const model = buildModel(heat, mesh, { options, coefficients: readerFor(heat, options) });
  expect(discretizeModel(lagrange(mesh), model, { steady: false })).toMatchObject({ linear, operatorDependencies });
});
