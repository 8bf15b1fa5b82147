// Source, and the equation numbers in this package: Gander, Loisel and Szyld, SIAM J. Matrix Anal. Appl. 33(2) (2012).
// A subdomain sees the unknowns as four sets: 1 inner, 2 lent, 3 borrowed and 4 exterior. It solves with A₃₃ + D in
// place of A₃₃, and so turns an error e into the response to D e₃ − A₃₄ e₄ on its rim. D is chosen to make that small.
import {
  configureTransmission,
  defineBlockTransmission,
  isSolveError,
  SolveError,
  type MatrixCondition,
  type SparseMatrix,
  type SubdomainBlocks,
  type Transmission,
} from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { fittedBlock } from './fits.js';
import { dampingFor } from './gain.js';
import { optimalBlock } from './optimal.js';
import { algebraicOptions, settle, type AlgebraicOptions, type Settings } from './options.js';
import { rimOf } from './rim.js';

const dirichlet = ({ size }: SubdomainBlocks): SparseMatrix => fromTriplets([], { rows: size, columns: size });

function dampedBlock(blocks: SubdomainBlocks, rim: Int32Array, settings: Settings): MatrixCondition {
  const { block, gain, dropTolerance } = settings;
  const solves = { workspace: blocks.workspace, dropTolerance };
  const D = block === 'optimal' ? optimalBlock(blocks, rim, solves) : fittedBlock(blocks, rim, block, settings, solves);
  const damping = dampingFor(blocks, D, gain);
  const values = D.values.map((value) => damping * value);
  const parameters = {
    ...(block === 'scalar' && { beta: values[0], ...(D.complex && { betaImaginary: values[1] }) }),
    ...(gain < Infinity && { damping }),
  };
  return { matrix: damping > 0 ? { ...D, values } : dirichlet(blocks), parameters };
}

function conditionFor(blocks: SubdomainBlocks, settings: Settings): MatrixCondition {
  const rim = rimOf(blocks);
  if (rim.length === 0) return { matrix: dirichlet(blocks) };
  try {
    return dampedBlock(blocks, rim, settings);
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    // A piece of a regular matrix can be singular. Whoever accepts a damped block is served by D = 0 too.
    if (settings.gain < Infinity) return { matrix: dirichlet(blocks), parameters: { damping: 0 } };
    const message = `The algebraic condition cannot solve with the matrix outside it. ${error.message}`;
    const hint = 'Try another partition, or give transmission.gain a number to keep the classical condition there.';
    throw new SolveError(error.code, `${message} ${hint}`, { cause: error });
  }
}

/** Builds each subdomain's condition from the matrix around it. It needs no mesh, equation or symmetry. */
export const algebraicPlugin = defineBlockTransmission({
  name: 'algebraic',
  contract: 1,
  description: 'Adds a block computed from the matrix alone: the Schur complement of the exterior, or a sparse fit.',
  options: algebraicOptions,
  create(options) {
    const settings = settle(options);
    const { layers, exteriorRatio } = settings;
    return { layers, exteriorRatio, condition: (blocks) => conditionFor(blocks, settings) };
  },
});

/** The algebraic condition, ready for an engine. By default a damped diagonal, fitted to the nearby exterior. */
export function algebraic(options: AlgebraicOptions = {}): Transmission {
  return configureTransmission(algebraicPlugin, options);
}
