import {
  CONTRACT,
  definePhysics,
  dot,
  frozenModel,
  InputError,
  type DerivedField,
  type Mesh,
  type VectorArgument,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import * as z from 'zod';
import { coefficient, strict } from '../schemas.js';
import { elasticBoundaries, supportOrLoad } from './conditions.js';
import { readMaterial, type Material, type MaterialOptions } from './material.js';
import { freeRigidMotion } from './supports.js';

const PAIRS = [
  ['youngsModulus', 'poissonRatio'],
  ['lambda', 'mu'],
] as const;

function onePair(options: MaterialOptions, context: z.RefinementCtx): void {
  const isGiven = (key: keyof MaterialOptions): boolean => options[key] !== undefined;
  const [pair = PAIRS[0], surplus] = PAIRS.filter((keys) => keys.some(isGiven));
  const key = surplus?.find(isGiven) ?? pair.find((key) => !isGiven(key));
  if (key === undefined) return;
  const lead = surplus ? 'The material is given twice' : 'This key is required';
  const message = `${lead}: give youngsModulus and poissonRatio, or lambda and mu`;
  context.addIssue({ code: 'custom', path: [key], message });
}

function checkMesh({ dimension, spaceDimension }: Mesh, plane: MaterialOptions['plane']): void {
  if (dimension < 2 || dimension < spaceDimension) {
    throw new InputError('physics-mismatch', {
      key: 'physics',
      message: `Elasticity needs a solid, or a mesh in the x-y plane, but this is a ${dimension < 2 ? 'curve' : 'surface in space'}.`,
      hint: 'There are no beam or shell elements: mesh the volume.',
    });
  }
  if (plane === undefined || dimension === 2) return;
  const message = `Plane ${plane} is for a mesh in two dimensions, and this one has three.`;
  throw new InputError('physics-mismatch', { key: 'physics.plane', message, hint: 'Remove the key.' });
}

/** The stress, 3 × 3 by rows in every dimension, and von Mises's √(3/2 s : s) of its deviator s. */
function stresses({ lame }: Material, thin: boolean): DerivedField<VectorArgument>[] {
  function stress(u: VectorArgument, out: Float64Array): void {
    for (let k = 0; k < 9; k++) out[k] = 2 * lame[1] * u.symGrad[k];
    for (let i = 0; i < (thin ? 2 : 3); i++) out[4 * i] += lame[0] * u.div;
  }
  const s = new Float64Array(9);
  return [
    { name: 'stress', components: 9, linear: true, evaluate: (u, _, out) => stress(u, out) },
    {
      name: 'vonMises',
      components: 1,
      nonnegative: true,
      evaluate(u, _, out) {
        stress(u, s);
        const mean = (s[0] + s[4] + s[8]) / 3;
        for (let i = 0; i < 3; i++) s[4 * i] -= mean;
        out[0] = Math.sqrt(1.5 * dot(s, s));
      },
    },
  ];
}

/**
 * −div σ = force, with σ = λ div u I + 2 μ ε(u) for the field `displacement`, and the derived fields `stress` and
 * `vonMises`. A boundary's flow is the force that it exerts on the body.
 */
export const elasticity = definePhysics({
  name: 'elasticity',
  contract: CONTRACT,
  description: 'Small strains of an isotropic elastic solid: in space, in plane strain or in plane stress.',
  options: strict({
    youngsModulus: coefficient().optional().describe('Positive. Goes with poissonRatio.'),
    poissonRatio: coefficient().optional().describe('Between −1 and 0.5.'),
    lambda: coefficient().optional().describe("Lamé's first parameter. Goes with mu, in place of the two above."),
    mu: coefficient().optional().describe('The shear modulus.'),
    plane: z
      .enum(['strain', 'stress'])
      .optional()
      .describe('In two dimensions: strain for a long body, which is the default, or stress for a thin plate.'),
    force: coefficient().optional().describe('The force on unit volume, a vector.'),
  }).superRefine(onePair),
  boundary: supportOrLoad,
  create(options, context) {
    const { mesh, coefficients } = context;
    checkMesh(mesh, options.plane);
    const material = readMaterial(options, context);
    const force = options.force === undefined ? [] : coefficients.vector(options.force, 'physics.force');
    const boundaries = elasticBoundaries(context);
    const { lame } = material;
    const load = new Float64Array(3);
    return {
      field: 'displacement',
      rank: 'vector',
      boundaries,
      traits: { symmetric: true, definite: true },
      varies: { bilinear: material.varies, linear: variationOf(force) },
      prepare(at, form) {
        if (form === 'bilinear') material.moveTo(at);
        else for (let i = 0; i < force.length; i++) load[i] = force[i].value(at);
      },
      factors: lame,
      bilinear: (u, v) => lame[0] * u.div * v.div + 2 * lame[1] * dot(u.symGrad, v.symGrad),
      linear: (v) => dot(load, v.value),
      derived: stresses(material, options.plane === 'stress'),
      freeMotion: () => freeRigidMotion(mesh, boundaries),
      frozen(at) {
        material.moveTo(at);
        const [lambda, mu] = lame;
        // A half-plane answers a wave of displacement with this times |k|, which stays bounded as λ grows.
        return frozenModel({ diffusion: (2 * mu * (lambda + 2 * mu)) / (lambda + 3 * mu) });
      },
    };
  },
});
