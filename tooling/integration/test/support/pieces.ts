// Cases whose runs in pieces are compared with their runs on whole meshes, by programs/pieces.js.
import { expect } from 'vitest';

const square = (cells, from = 0) => ({ box: { min: [from, 0], max: [from + 1, 1], cells } });
const plate = (own = {}, rest = {}) => ({
  domains: {
    plate: {
      mesh: square([24, 24]),
      physics: { type: 'diffusion', diffusivity: '1 + x * y', source: 1, pointSources: [{ at: [0.3, 0.8], rate: 1 }] },
      boundaries: { xmin: { dirichlet: 'y' }, ymax: { flux: 1 } },
      probes: { onCuts: [0.5, 0.5] },
      lines: { across: { from: [0, 0], to: [1.2, 1], points: 9 } },
      ...own,
    },
  },
  ...rest,
});
const RAS = { solver: { method: 'ras', subdomains: 6, tolerance: 1e-10 } };
const pair = (link, rest = {}) => ({
  domains: {
    ...plate({ mesh: square([16, 16]) }).domains,
    wall: { mesh: square([12, 13], 1), physics: { type: 'diffusion', diffusivity: 3, source: 'y' } },
  },
  interfaces: [{ between: ['plate', 'wall'], ...link }],
  ...rest,
});
const COUPLED = { solver: { method: 'ras', subdomains: 4 }, coupling: { tolerance: 1e-10 } };

const IN_PIECES = {
  'optimized Schwarz on a refined box': plate(
    { mesh: { ...square([6, 6]), refine: 2 }, exact: 'x * y' },
    { solver: { method: 'oras', subdomains: 6, tolerance: 1e-10 } },
  ),
  'a scattered mesh with a flow and a group': plate(
    {
      mesh: { ...square([9, 9]), refine: 1 },
      groups: { corner: { facets: 'x > 0.8 && y < 1e-9' } },
      physics: { type: 'diffusion', velocity: [1, 0.5], source: 1 },
      boundaries: { corner: { dirichlet: 1 }, xmin: { dirichlet: 0 } },
    },
    { solver: { ...RAS.solver, partition: 'rcm' } },
  ),
  'geometric multigrid': plate(
    { mesh: { ...square([28, 28]), refine: 1 } },
    { solver: { method: { type: 'multigrid', coarsening: 'geometric' }, tolerance: 1e-10 } },
  ),
  'odd and even runs': plate({}, { solver: { ...RAS.solver, subdomains: 4, partition: 'rcm-odd-even' } }),
  'fewer subdomains than ranks': plate({}, { solver: { ...RAS.solver, subdomains: 2 } }),
  'a factorization': plate({ mesh: square([12, 12]), discretization: { degree: 2 } }),
  'BDDC on a solid': plate(
    {
      mesh: square([12, 12]),
      physics: { type: 'elasticity', youngsModulus: 10, poissonRatio: 0.3, force: [0, -1] },
      boundaries: { xmin: { displacement: 0 } },
    },
    { solver: { ...RAS.solver, method: 'bddc' } },
  ),
  'a nonlinear model': plate({ physics: { type: 'diffusion', diffusivity: '1 + u^2', source: 5 } }, RAS),
  'steps from a steady state': plate(
    { initial: 'steady', boundaries: { xmin: { dirichlet: 'sin(9 * t)' } } },
    { ...RAS, time: { end: 0.15, step: 0.05, integrator: 'crank-nicolson' } },
  ),
  'step control': plate(
    { mesh: square([12, 12]), boundaries: { xmin: { dirichlet: 't' } } },
    { time: { end: 0.2, step: 'auto', tolerance: 0.03 } },
  ),
  'a contact': pair({}, COUPLED),
  'a contact that prescribes values, in time': pair(
    { transmission: 'dirichlet-neumann' },
    { ...COUPLED, time: { end: 0.2, step: 0.1 } },
  ),
};
const WHOLE = {
  'fixes its level': plate({ physics: { type: 'diffusion', source: 'x - 0.5' }, boundaries: {} }),
  'one rank solves it': pair({}),
  'step limit': plate({ mesh: square([4, 4]) }, { time: { end: 0.002, step: 0.001, integrator: 'forward-euler' } }),
};
const FAULTY = {
  'a probe outside': plate({ probes: { far: [2, 2] } }),
  'a source outside': plate({ physics: { type: 'diffusion', pointSources: [{ at: [2, 2], rate: 1 }] } }),
  'an empty group': plate({ groups: { none: { cells: 'x > 2' } } }),
  'a value that fails in one corner, later': plate(
    { physics: { type: 'diffusion', source: 'sqrt(2.1 - x - y - t)' } },
    { ...RAS, time: { end: 0.2, step: 0.1 } },
  ),
};

export const CASES = { ...IN_PIECES, ...WHOLE, ...FAULTY };

function near(value) {
  if (typeof value === 'number') return Number.isNaN(value) ? NaN : expect.closeTo(value, 7);
  if (Array.isArray(value)) return value.map(near);
  return typeof value === 'object' ? Object.fromEntries(Object.entries(value).map(([k, v]) => [k, near(v)])) : value;
}
const figuresOf = ({ summary: { domains, unknowns, subdomains, time, interfaces = {} }, columns }) => ({
  ...{ domains, unknowns, subdomains, time, columns },
  flows: Object.values(interfaces).map(({ flows }) => flows),
});
const meshChoices = ({ choices }) => choices.filter(({ what }) => what.endsWith('mesh'));

/** Checks what the ranks gave for a case, which must be in pieces, or stay whole for the reason that names it, or fail. */
export function expectAsWhole(name, ranks) {
  const { pieces, whole } = ranks[0][name];
  if (name in FAULTY) {
    expect(whole.error.code).toBeDefined();
    for (const rank of ranks) expect(rank[name].pieces.error).toEqual(whole.error);
    return;
  }
  expect([pieces.error, whole.error]).toEqual([undefined, undefined]);
  expect(figuresOf(pieces)).toEqual(near(figuresOf(whole)));
  expect(Math.abs(pieces.summary.iterations - whole.summary.iterations)).toBeLessThanOrEqual(1);
  const choices = meshChoices(pieces.summary);
  if (name in WHOLE) return expect(choices[0]).toMatchObject({ value: 'whole', why: expect.stringContaining(name) });
  expect(choices.map(({ value }) => value)).toEqual(whole.cells.map(() => 'pieces'));
  for (const rank of ranks) expect(rank[name].pieces.cells[0]).toBeLessThan(whole.cells[0]);
}
