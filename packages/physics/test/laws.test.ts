import type { LawContext, PhysicsPlugin, Point } from '@schwarzkit/core';
import { buildModel, coefficientReader, discretizeModel, lagrange } from '@schwarzkit/discretization';
import { box, selectFacets } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { beaversJosephSaffman, continuity, darcy, diffusion, heat, resistance, stokes } from '../src/index.js';
import { iterate } from './models.js';
import { close } from './support.js';

const mesh = box({ min: [0, 0], max: [1, 1], cells: [2, 2] });
const side = (domain: string, plugin: PhysicsPlugin, options: object, settings = {}): LawContext => ({
  domain,
  model: buildModel(plugin, mesh, { options, ...settings }),
  coefficients: coefficientReader(mesh),
});
const [wall, dye] = [side('wall', heat, { conductivity: 1 }), side('dye', diffusion, {})];
const [river, bed] = [side('river', stokes, { viscosity: 1 }), side('bed', darcy, { conductivity: 1 })];

test('continuity joins like fields, and u to any scalar', () => {
  for (const sides of [
    [wall, dye],
    [dye, bed],
    [river, river],
  ] as const)
    expect(continuity.create({}, sides).map(({ relation }) => relation)).toEqual([
      [1, 0, 0, -1],
      [1, 0, 0, -1],
    ]);
});

test('models that a law cannot join are refused by name', () => {
  expect(() => continuity.create({}, [bed, river])).toThrow(
    /pressure of "bed".*velocity of "river".*beavers-joseph-saffman/,
  );
  expect(() => resistance.create({ value: 1 }, [wall, bed])).toThrow(/temperature of "wall".*pressure of "bed"/);
  expect(() => beaversJosephSaffman.create({ friction: 1 }, [river, wall])).toThrow(/"river".*"wall"/);
  expect(() => resistance.create({ value: -1 }, [wall, wall])).toThrow(/^value: .*zero or positive/);
});

test('a resistance may vary along the interface', () => {
  expect(resistance.create({ value: 2 }, [wall, wall])[1].relation).toEqual([1, 2, 0, -1]);
  const [{ relation }] = resistance.create({ value: ([x]) => x }, [wall, wall]);
  expect(typeof relation === 'function' && relation({ x: Float64Array.of(3) } as Point)).toEqual([1, 3, 0, -1]);
});

test('friction gives a sheared fluid the slip of Beavers and Joseph, in either order', () => {
  const boundaries = { ymax: { velocity: [1, 0] }, xmin: { traction: [0, -0.75] }, xmax: { traction: [0, 0.75] } };
  const fluid = side(
    'river',
    stokes,
    { viscosity: 1 },
    { boundaries, interfaces: [{ name: 'bed', facets: selectFacets(mesh, 'ymin') }] },
  );
  const [dry, wet] = beaversJosephSaffman.create({ friction: 3 }, [bed, fluid]);
  expect([dry, wet]).toMatchObject([
    { trace: 'value', relation: [0, -1, 1, 0] },
    { trace: 'normal', relation: [0, 1, -1, 0] },
  ]);
  expect(beaversJosephSaffman.create({ friction: 3 }, [fluid, bed])[1]).toEqual(dry);

  const joined = fluid.model.boundaries.map((boundary) =>
    boundary.coupled ? { ...boundary, ...wet.terms } : boundary,
  );
  const model = discretizeModel(
    lagrange(mesh, { degree: 2 }),
    { ...fluid.model, boundaries: joined } as typeof fluid.model,
    { steady: true },
  );
  const [velocity] = iterate(model).solutions;
  expect([velocity.field.at([0.4, 0]), velocity.flows().bed]).toEqual([close([0.25, 0]), close([-0.75, 0])]);
});
