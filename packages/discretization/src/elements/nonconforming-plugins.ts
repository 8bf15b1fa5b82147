import { CONTRACT, defineDiscretization, type Plugin } from '@schwarzkit/core';
import * as z from 'zod';
import { finiteElementMethod } from '../finite-element-method.js';
import { carey } from './carey.js';
import { wilson } from './wilson.js';

/** Wilson's and Carey's elements, for a registry. */
export const nonconformingPlugins: readonly Plugin[] = [
  defineDiscretization({
    name: 'wilson',
    contract: CONTRACT,
    description: "Wilson's nonconforming quadrilateral and brick.",
    options: z.strictObject({
      modes: z
        .enum(['auto', 'quadratic', 'quartic'])
        .default('auto')
        .describe(
          'Quadratic modes pass the patch test on parallelograms alone; auto takes quartic ones on other meshes.',
        ),
    }),
    create: (options) => finiteElementMethod((mesh) => wilson(mesh, options)),
  }),
  defineDiscretization({
    name: 'carey',
    contract: CONTRACT,
    description: "Carey's nonconforming triangle, and its like on tetrahedra.",
    options: z.strictObject({}),
    create: () => finiteElementMethod(carey),
  }),
];
