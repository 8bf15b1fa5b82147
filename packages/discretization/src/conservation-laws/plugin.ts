import { CONTRACT, defineDiscretization, InputError, type Model } from '@schwarzkit/core';
import * as z from 'zod';
import { volumeGeometry } from '../finite-volumes/geometry.js';
import { isLimited, NUMERICAL_FLUXES } from './face-laws.js';
import { conservationModel } from './model.js';
import { Sampler } from './sampler.js';
import { ConservationScheme } from './scheme.js';

function refuse({ conservation }: Model): never {
  const fault = conservation
    ? { key: 'physics', message: 'A conservation law must evolve in time.', hint: 'Give it time: { end, step: auto }.' }
    : {
        key: 'discretization',
        message: '"conservative-volumes" takes only a conservation law.',
        hint: 'Use the physics conservation-law, or the discretization finite-volume.',
      };
  throw new InputError('discretization-mismatch', fault);
}

/** Finite volumes for a scalar conservation law, made for explicit steps, for a registry. */
export const conservativeVolumesPlugin = defineDiscretization({
  name: 'conservative-volumes',
  contract: CONTRACT,
  description: 'Cell-centred finite volumes for a conservation law on any mesh. They keep its mass and its bounds.',
  options: z
    .strictObject({
      flux: z
        .enum(NUMERICAL_FLUXES)
        .default('godunov')
        .describe('godunov and central-upwind are of first order; upstream and van-leer are limited, and of second.'),
      cap: z
        .strictObject({ scale: z.number().positive(), exponent: z.number().gt(0).lt(1).default(0.5) })
        .optional()
        .describe("Keeps a limited flux's extrapolation below scale × width ^ exponent, for the cell's width."),
      entropy: z.boolean().default(false).describe('Keeps a limited flux from producing the entropy u² / 2.'),
      resolution: z
        .int()
        .min(2)
        .max(1e6)
        .default(1024)
        .describe('The intervals in the tables of the flux and the diffusion.'),
    })
    .superRefine(({ flux, cap, entropy }, context) => {
      if (isLimited(flux) || !(cap ?? entropy)) return;
      const message = `The flux "${flux}" extrapolates nothing that could be limited. Set flux to upstream, or remove this`;
      context.addIssue({ code: 'custom', path: [cap ? 'cap' : 'entropy'], message });
    }),
  create: (settings) => ({
    discretize: (_, model) => refuse(model),
    discretizeModel(mesh, model, { steady, runEnd }) {
      if (steady || !model.conservation) refuse(model);
      const sampler = new Sampler(volumeGeometry(mesh), model.conservation, model.field);
      const coupled = model.boundaries.flatMap(({ name, coupled }) => (coupled ? name : []));
      return conservationModel(new ConservationScheme(sampler, settings, runEnd), coupled);
    },
  }),
});
