import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
// Workers need the build.
import { transmissionSuite } from '../dist/index.js';

/** Every built-in condition, with its checks. */
export const SUITES = [
  { family: 'classical', name: 'dirichlet', settings: ['oras', 'overlap'] },
  { family: 'classical', name: 'dirichlet-neumann', settings: ['contact', 'waveform'] },
  { family: 'robin', name: 'robin', invalid: [{ p: 0 }] },
  { family: 'robin', name: 'ventcell' },
  { family: 'robin', name: 'impedance' },
  { family: 'mortar', name: 'nicem' },
  { family: 'algebraic', name: 'algebraic' },
  { family: 'algebraic', name: 'schur' },
].map(({ family, ...options }) => {
  const module = pathToFileURL(createRequire(import.meta.url).resolve(`@schwarzkit/transmission-${family}`));
  return { name: options.name, checks: transmissionSuite(module, options) };
});
