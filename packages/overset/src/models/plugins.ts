import * as z from 'zod';
import { OversetHelmholtz } from '../elliptic/overset-helmholtz.js';
import { ShallowWater, type ShallowWaterState } from '../flow/shallow-water.js';
import { OversetTransport } from '../flow/transport.js';
import { defineOversetPhysics, type OversetContext, type OversetPhysicsPlugin } from './contract.js';

const scalar = z.union([z.number(), z.string()]);

/** A scalar field at time zero, which is zero unless given. */
function firstScalar({ initial }: OversetContext, name: string): (x: Float64Array) => number {
  const value = new Float64Array(1);
  return (x) => (initial[name]?.(x, 0, value), value[0]);
}

const screenedPoisson = defineOversetPhysics({
  name: 'screened-poisson',
  contract: 1,
  description: '−div(diffusivity grad u) + reaction u = source, by optimized Schwarz between the grids.',
  fields: [{ name: 'u', components: 1 }],
  steady: true,
  linear: true,
  options: z.strictObject({
    diffusivity: scalar.default(1),
    reaction: scalar.default(0).describe('On a closed surface it must be positive somewhere.'),
    source: scalar.default(0),
    boundary: scalar.default(0).describe('u on the boundary of plane patches.'),
  }),
  create(options, { set, read, iteration }) {
    const [source, boundary] = [read.scalar(options.source, 'source'), read.scalar(options.boundary, 'boundary')];
    const helmholtz = new OversetHelmholtz(set, {
      ...iteration,
      diffusivity: read.fixed(options.diffusivity, 'diffusivity'),
      reaction: read.fixed(options.reaction, 'reaction'),
    });
    return {
      method: 'overset Schwarz',
      first: new Float64Array(set.size),
      check: () => (set.sample((x) => source(x, 0), 'source'), helmholtz.choices),
      advance(guess, time, step) {
        const t = time + step;
        const { solution, report } = helmholtz.solve({
          source: (x) => source(x, t),
          boundary: (x) => boundary(x, t),
          guess,
        });
        return { state: solution, reports: [report] };
      },
      fields: (u) => ({ u }),
      save: () => helmholtz.save(),
      restore: (saved) => helmholtz.restore(saved),
      dispose: () => helmholtz.dispose(),
    };
  },
});

const transport = defineOversetPhysics({
  name: 'transport',
  contract: 1,
  description: 'u_t + velocity · grad u = 0, semi-Lagrangian, at any Courant number.',
  fields: [{ name: 'u', components: 1 }],
  linear: true,
  options: z.strictObject({
    velocity: z.array(scalar).describe('Eastward and northward, or three Cartesian components.'),
    limited: z.boolean().default(false).describe('Whether to clip the interpolation, so that no new extremum appears.'),
    inflow: scalar.default(0).describe('The value that enters through the boundary of plane patches.'),
  }),
  create({ velocity, limited, inflow }, context) {
    const { set, read, iteration } = context;
    const scheme = new OversetTransport(set, {
      velocity: read.vector(velocity, 'velocity'),
      inflow: read.scalar(inflow, 'inflow'),
      limited,
      communicator: iteration.communicator,
    });
    return {
      method: 'semi-Lagrangian',
      first: set.sample(firstScalar(context, 'u'), 'initial'),
      check: (step) => (scheme.checkStep(0, step), []),
      advance: (u, time, step) => ({ state: scheme.advance(u, time, step), reports: [] }),
      fields: (u) => ({ u }),
    };
  },
});

const shallowWater = defineOversetPhysics({
  name: 'shallow-water',
  contract: 1,
  description: 'A layer of water on a sphere or a circle, semi-implicit and semi-Lagrangian.',
  fields: [
    { name: 'height', components: 1 },
    { name: 'velocity', components: 3 },
  ],
  options: z.strictObject({
    gravity: z.number().positive().default(9.80616),
    coriolis: scalar.default(0).describe('f. On a planet, 2 Ω sin(lat).'),
    orography: scalar.default(0).describe('The height of the bottom.'),
    referenceDepth: z.number().positive().optional().describe('The depth of the implicit waves.'),
    linear: z.boolean().default(false).describe('Whether to solve for small waves on water at rest.'),
  }),
  create(options, context) {
    const { set, read, initial, iteration } = context;
    const water = new ShallowWater(set, {
      ...iteration,
      ...options,
      coriolis: read.fixed(options.coriolis, 'coriolis'),
      orography: read.fixed(options.orography, 'orography'),
      initial: { height: firstScalar(context, 'height'), velocity: (x, out) => initial.velocity?.(x, 0, out) },
    });
    function pack({ height, faces }: ShallowWaterState): Float64Array {
      const state = new Float64Array(height.length + faces.length);
      state.set(height);
      state.set(faces, height.length);
      return state;
    }
    const unpack = (state: Float64Array, time = 0): ShallowWaterState => ({
      time,
      height: state.subarray(0, set.size),
      faces: state.subarray(set.size),
    });
    return {
      method: 'semi-implicit semi-Lagrangian',
      first: pack(water.initial),
      check: (step) => water.checkStep(step),
      advance(old, time, step) {
        const { state, reports } = water.advance(unpack(old, time), step);
        return { state: pack(state), reports };
      },
      fields(packed) {
        const state = unpack(packed);
        return { height: state.height, velocity: water.velocity(state), depth: water.depth(state) };
      },
      save: () => water.save(),
      restore: (saved) => water.restore(saved),
      dispose: () => water.dispose(),
    };
  },
});

/** The built-in models on overset grids, for a registry. */
export const oversetPhysicsPlugins: readonly OversetPhysicsPlugin[] = [screenedPoisson, transport, shallowWater];
