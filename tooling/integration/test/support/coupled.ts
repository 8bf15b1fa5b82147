import { optionsFor } from '@schwarzkit/core';
import { coupleDomains, Coupling } from '@schwarzkit/coupling';
import { assemble, buildModel, discretize, lagrange, lagrangePlugin } from '@schwarzkit/discretization';
import { solve } from '@schwarzkit/linalg';
import { diffusion, lawPlugins } from '@schwarzkit/physics';
import { robin } from '@schwarzkit/transmission-robin';

export const law = (name, options = {}) => ({ plugin: lawPlugins.find((one) => one.name === name), options });

export const elements = (degree) => lagrangePlugin.create(optionsFor(lagrangePlugin, { degree }));

/** Diffusion in some domains, joined by continuity and Robin conditions unless told otherwise. */
export function coupled(domains, interfaces, options = {}) {
  const settings = Object.entries(domains).map(([name, domain]) => [name, { physics: diffusion, ...domain }]);
  const { participants, links } = coupleDomains(
    Object.fromEntries(settings),
    interfaces.map((given) => ({ law: law('continuity'), transmission: robin(), ...given })),
  );
  return { participants, coupling: new Coupling(participants, links, options) };
}

export function solveCoupled(domains, interfaces, options = {}) {
  const { participants, coupling } = coupled(domains, interfaces, options);
  try {
    const report = coupling.solve();
    return { report, links: coupling.linkReports(), solutions: participants.map((one) => one.solutions()[0]) };
  } finally {
    coupling.dispose();
  }
}

export function solveWhole(mesh, settings, degree = 1) {
  const problem = discretize(lagrange(mesh, { degree }), buildModel(diffusion, mesh, settings));
  const { matrix, rhs } = assemble(problem);
  return problem.solution(solve(matrix, rhs, { onFailure: 'return' }).solution);
}

/** The largest difference from the undivided solution at the domains' nodes, over that solution's largest value. */
export function distance(solutions, meshes, whole) {
  const { min, max } = whole.field.statistics();
  let largest = 0;
  meshes.forEach(({ coordinates }, d) => {
    const stride = 3 * Math.ceil(coordinates.length / 900);
    for (let k = 0; k < coordinates.length; k += stride) {
      const x = coordinates.subarray(k, k + 3);
      largest = Math.max(largest, Math.abs(solutions[d].field.at(x) - whole.field.at(x)));
    }
  });
  return largest / Math.max(-min, max);
}

export const exactly = (f) => [{ value: ({ x, t }) => f(x, t), varies: 'by-point', dependencies: ['t'] }];
