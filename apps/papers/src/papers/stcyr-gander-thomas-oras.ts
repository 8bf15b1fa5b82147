import type { ParameterStrategy, Transmission } from '@schwarzkit/core';
import { asymptotic, taylor } from '@schwarzkit/iteration';
import { add, frobeniusNorm, submatrix } from '@schwarzkit/linalg';
import {
  errorOperator,
  iterate,
  multiplicativeSchwarz,
  restrictedSchwarz,
  type Correction,
  type DecomposedSystem,
} from '@schwarzkit/schwarz';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { powerLaw } from '@schwarzkit/viewer';
import { BY_DEGREE, BY_ELEMENTS, DEGREES, ELEMENTS, PARAMETERS, RADII } from '../data/stcyr-gander-thomas-oras.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { solveElements } from '../setups/periodic-elements.js';
import { SPACING, subdomainIteration, twoStrips } from '../setups/two-strips.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { uniformVector } from '../tools/uniform-vector.js';

const DEGREE_PLOT: Axes = {
  name: 'degree',
  title: 'OAS on spectral elements, as the degree grows',
  x: logAxis('degree'),
  y: logAxis('iterations'),
};
const ELEMENTS_PLOT: Axes = {
  name: 'elements',
  title: 'OAS on spectral elements, as their number grows',
  x: logAxis('elements'),
  y: logAxis('iterations'),
};

interface Choice {
  readonly transmission: Transmission;
  readonly strategy?: ParameterStrategy;
}

/** Table 4.1, and the pair (4.3) that makes the condition the classical one on the strips. */
const CHOICES = {
  classical: { transmission: ventcell({ p: (2 + SPACING ** 2) / (2 * SPACING), q: SPACING / 2 }) },
  TO0: { transmission: robin(), strategy: taylor },
  TO2: { transmission: ventcell(), strategy: taylor },
  OO0: { transmission: robin(), strategy: asymptotic },
  OO2: { transmission: ventcell(), strategy: asymptotic },
} satisfies Record<string, Choice>;
type Name = keyof typeof CHOICES;

const METHODS = {
  ORAS: (parts: DecomposedSystem, choice: Choice) => restrictedSchwarz(parts, { ...choice, weights: 'owner' }),
  OMS: (parts: DecomposedSystem, choice: Choice) => multiplicativeSchwarz(parts, { ...choice, order: 'natural' }),
};

const rateOf = (correction: Correction): number => spectralRadius(errorOperator(correction));
const label = (overlap: number): string => `overlap ${overlap ? 'h' : 0}`;

/** The distance between five steps of a method and five of the subdomain iteration that it stands for. */
function gap(method: keyof typeof METHODS, parts: DecomposedSystem, built = parts): number {
  const [p, q, steps] = [4, 0.05, 5];
  const start = uniformVector(parts.matrix.size);
  const correction = METHODS[method](built, { transmission: ventcell({ p, q }) });
  const options = { start, krylov: 'none', tolerance: 0, stop: (_: unknown, step: number) => step === steps } as const;
  const explicit = subdomainIteration(parts, { p, q, start, steps, parallel: method === 'ORAS' });
  return iterate(parts, correction, options).solution.reduce(
    (most, u, i) => Math.max(most, Math.abs(u - explicit[i])),
    0,
  );
}

function equivalences(ledger: Ledger, strips: readonly DecomposedSystem[]): void {
  for (const { method, overlap } of RADII) {
    const what = `${method}, ${label(overlap)}: distance to the subdomain iteration`;
    ledger.near(what, gap(method, strips[overlap]), 0, 'published', { absolute: 1e-12 });
  }
  // The engine refuses ORAS without overlap. Told that there is some, it shows why.
  const unguarded = { ...strips[0], overlap: 1 };
  ledger.bound(
    'ORAS, overlap 0: distance to the subdomain iteration',
    gap('ORAS', strips[0], unguarded),
    '>',
    1e-12,
    'published',
  );
  ledger.near(
    'ORAS, overlap 0, OO0: spectral radius',
    rateOf(METHODS.ORAS(unguarded, CHOICES.OO0)),
    1.26,
    'independent',
    { absolute: 0.005 },
  );

  const { problem, subdomains } = strips[1];
  const whole = problem?.assemble().matrix;
  for (const subdomain of subdomains) {
    const { id, unknowns } = subdomain;
    const { matrix } = subdomain.operatorWith((side) => CHOICES.classical.transmission.condition(side));
    const distance = whole ? frobeniusNorm(add(matrix, submatrix(whole, unknowns), 1, -1)) : NaN;
    ledger.near(`Strip ${id + 1} under (4.3): distance to R A Rᵀ`, distance, 0, 'published', { absolute: 1e-12 });
  }
}

function rates(ledger: Ledger, strips: readonly DecomposedSystem[], names: readonly Name[]): void {
  for (const { overlap, choice, values } of PARAMETERS) {
    const { choices } = METHODS.OMS(strips[overlap], CHOICES[choice]);
    for (const [name, expected] of Object.entries(values)) {
      const chosen = Number(choices.find(({ what }) => what === `transmission.${name}`)?.value);
      // Reports round to four digits.
      ledger.near(`${choice}, ${label(overlap)}: ${name}`, chosen, expected, 'independent', { relative: 5e-4 });
    }
  }
  const classical: number[] = [];
  for (const name of names) {
    const [parallel, sequential] = RADII.map(({ method, overlap, radii }, row) => {
      const rate = rateOf(METHODS[method](strips[overlap], CHOICES[name]));
      const title = `${method}, ${label(overlap)}, ${name}`;
      ledger.near(`${title}: spectral radius`, rate, radii[name], 'independent', { absolute: 1e-3 });
      // Figures 4.2 and 4.3: only Taylor conditions without overlap fall behind.
      const relation = overlap === 0 && name.startsWith('TO') ? '>' : '<';
      if (name === 'classical') classical[row] = rate;
      else ledger.bound(`${title}: against classical`, rate, relation, classical[row], 'published');
      return rate;
    });
    ledger.near(`${name}: ρ(OMS) / ρ(ORAS)²`, sequential / parallel ** 2, 1, 'published', { absolute: 1e-3 });
  }
}

const conditionOf = (name: Name): Transmission | undefined =>
  name === 'classical' ? undefined : CHOICES[name].transmission;

function growingDegree(ledger: Ledger, degrees: readonly number[]): void {
  for (const { choice, counts, exponent } of BY_DEGREE) {
    const ours = degrees.map((degree, k) => {
      const { iterations } = solveElements({ degree, transmission: conditionOf(choice) });
      ledger.plot(DEGREE_PLOT, choice, degree, iterations, { independent: counts[k] });
      ledger.near(`OAS, ${choice}, degree ${degree}: iterations`, iterations, counts[k], 'independent', {
        relative: 0.15,
      });
      return iterations;
    });
    if (degrees.length < DEGREES.length) continue;
    const what = `OAS, ${choice}: exponent of the count in the degree`;
    ledger.near(what, powerLaw(degrees, ours).exponent, exponent, 'published', { absolute: 0.2 });
  }
  const errorAt = (degree: number): number => solveElements({ degree, transmission: ventcell() }, 1e-14).error;
  ledger.near('Degree 4: largest nodal error', errorAt(4), 9.88e-4, 'independent', { relative: 0.02 });
  if (degrees.length < DEGREES.length) return;
  ledger.near('Degree 8: largest nodal error', errorAt(8), 3e-8, 'independent', { relative: 0.02 });
  ledger.bound('Degree 15: largest nodal error', errorAt(15), '<', 1e-11, 'independent');
}

function growingCount(ledger: Ledger): void {
  const degree = 5;
  for (const { choice, scaled, counts } of BY_ELEMENTS) {
    const title = `OAS, ${choice}, η ${scaled ? 'scaled' : '= 1'}`;
    const ours = ELEMENTS.map((count, k) => {
      const eta = scaled ? (count / 4) * (degree / 4) ** 4 : 1;
      const { iterations } = solveElements({ degree, count, eta, transmission: conditionOf(choice) });
      ledger.plot(ELEMENTS_PLOT, title, count, iterations, { independent: counts[k] });
      ledger.near(`${title}, ${count} elements: iterations`, iterations, counts[k], 'independent', { relative: 0.15 });
      return iterations;
    });
    if (scaled)
      ledger.bound(`${title}: change from 128 to 512 elements`, Math.abs(ours[3] - ours[2]), '<=', 2, 'published');
  }
}

export const stCyrGanderThomas: Paper = {
  name: 'stcyr-gander-thomas-oras',
  citation:
    'A. St-Cyr, M. J. Gander and S. J. Thomas, Optimized multiplicative, additive and restricted additive Schwarz ' +
    'preconditioning, SIAM J. Sci. Comput. 29 (2007), 2402-2425.',
  run(ledger, effort) {
    const strips = [twoStrips(0), twoStrips(1)];
    try {
      equivalences(ledger, strips);
      rates(ledger, strips, effort === 'quick' ? ['classical', 'OO2'] : ['classical', 'TO0', 'TO2', 'OO0', 'OO2']);
    } finally {
      for (const parts of strips) parts.dispose();
    }
    growingDegree(ledger, effort === 'quick' ? DEGREES.slice(0, 1) : DEGREES);
    if (effort !== 'quick') growingCount(ledger);
    ledger.differs({
      what: 'The Held-Suarez climate test and its speed-up (Figures 4.6 and 4.7)',
      published: '6144 elements on a cubed sphere, 200 days',
      computed: null,
      reason: 'They need a whole atmospheric model, and the machine that it ran on.',
    });
  },
};
