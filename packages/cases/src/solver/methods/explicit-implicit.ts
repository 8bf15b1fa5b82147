import { explicitImplicitJoint } from '@schwarzkit/coupling';
import { defineMethod } from '../method.js';
import { cuttingMethod } from './waveform.js';

export const explicitImplicit = defineMethod({
  name: 'explicit-implicit',
  contract: 1,
  description: 'Subdomains that take each step of diffusion by themselves, with an explicit flux that conserves mass.',
  options: explicitImplicitJoint.options,
  create: (options) => ({
    ...cuttingMethod('explicit-implicit', { joint: { plugin: explicitImplicitJoint, options } }),
    uses: ['subdomains', 'partition'],
  }),
});
