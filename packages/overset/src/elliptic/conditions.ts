import {
  frozenModel,
  InputError,
  type BilinearForm,
  type Choice,
  type Condition,
  type InterfaceSide,
  type ParameterStrategy,
  type Point,
  type ScalarArgument,
  type Transmission,
} from '@schwarzkit/core';
import type { StructuredGrid } from '../grids/structured-grid.js';
import type { Overset } from '../sets/overset.js';
import type { Exit } from './rim.js';

/** κ and η of −div(κ grad u) + η u. */
export interface Coefficients {
  readonly diffusivity: (x: Float64Array) => number;
  readonly reaction: (x: Float64Array) => number;
}

/** The condition with which a grid takes its data from one donor. No form means Dirichlet. */
export interface Seam {
  readonly form?: BilinearForm;
  readonly choices: readonly Choice[];
}

/** A weight on the node (i, j). */
export type Term = readonly [i: number, j: number, weight: number];

/**
 * The part of a rim that one donor covers, as a transmission condition sees it. The narrowest overlap counts. The band
 * runs from the wave that fits once around a closed rim, or half into an open one, to the shortest on the grid.
 */
function describe(set: Overset, g: number, exits: readonly Exit[], coefficients: Coefficients): InterfaceSide {
  const grid = set.grids[g];
  const [{ donor }] = exits;
  const x = new Float64Array(3);
  const mean = (of: (exit: Exit) => number): number => exits.reduce((sum, exit) => sum + of(exit), 0) / exits.length;
  const along = mean(({ i, j, axis }) => grid.width(axis, i, j));
  const around = exits.length === 2 * (grid.cells[0] + grid.cells[1] + 2);
  const model = frozenModel({
    diffusion: mean(({ i, j }) => coefficients.diffusivity(grid.place(i, j, x))),
    reaction: mean(({ i, j }) => coefficients.reaction(grid.place(i, j, x))),
  });
  const [i, j] = grid.cells.map((n) => n / 2);
  const size = Math.hypot(...grid.cells.map((n, axis) => n * grid.spacing(axis, i, j)));
  const shortest = Math.PI / along;
  // An end of a curve has no waves along it, and without a reaction it feels the length of the grid.
  const atEnd = model.reaction > 0 ? 0 : 1 / size;
  const [own, other] = [g, donor].map((k) => ({ name: set.grids[k].name, floating: false }));
  return {
    index: g < donor ? 0 : 1,
    complex: false,
    meshSize: mean(({ i, j, axis }) => grid.spacing(axis, i, j)),
    overlap: exits.reduce((least, { overlap }) => Math.min(least, overlap), Infinity),
    subdomainSize: size,
    wavenumbers:
      grid.dimension === 1
        ? { min: atEnd, max: atEnd }
        : { min: ((around ? 2 : 1) * shortest) / exits.length, max: shortest },
    domains: { own, other },
    own: model,
    other: model,
  };
}

function refuse(message: string, hint: string): never {
  throw new InputError('transmission-mismatch', { key: 'transmission', message, hint });
}

function formOf(condition: Condition, name: string): BilinearForm | undefined {
  if ('dirichlet' in condition) return undefined;
  if (typeof condition.form === 'function') return condition.form;
  return refuse(`"${name}" gave no real form, which overset grids need.`, 'Use robin, ventcell or dirichlet.');
}

/** The seams of every grid by donor, with what the transmission leaves free tuned by `strategy`. */
export function seamsOf(
  set: Overset,
  rims: readonly (readonly Exit[])[],
  coefficients: Coefficients,
  { transmission, strategy }: { transmission: Transmission; strategy: ParameterStrategy },
): Map<number, Seam>[] {
  const { name } = transmission;
  const covered = (g: number, by: number): Exit[] => rims[g].filter(({ donor }) => donor === by);
  function seam(g: number, donor: number): [number, Seam] {
    const side = describe(set, g, covered(g, donor), coefficients);
    const tuned = strategy(transmission, side);
    const why = `it was tuned for where ${set.grids[g].name} ends in ${set.grids[donor].name}`;
    const choices = Object.entries(tuned).map(([key, value]) => ({
      what: `transmission.${key}`,
      value: Number(value.toPrecision(6)),
      why,
    }));
    return [donor, { form: formOf(transmission.condition(side, tuned), name), choices }];
  }
  const seams = rims.map((rim, g) => {
    const donors = [...new Set(rim.map(({ donor }) => donor))].filter((donor) => donor >= 0);
    return new Map(donors.map((donor) => seam(g, donor)));
  });
  seams.forEach((byDonor, g) =>
    byDonor.forEach(({ form }, donor) => {
      // Any value where they only touch would be a fixed point, so the iteration would end at once with a wrong answer.
      if (form || seams[donor].get(g)?.form || covered(g, donor).every(({ overlap }) => overlap > 0)) return;
      const pair = `${set.grids[g].name} and ${set.grids[donor].name}`;
      refuse(
        `"${name}" matches values alone, and ${pair} do not overlap everywhere.`,
        'Give them an overlap, or use robin.',
      );
    }),
  );
  return seams;
}

/**
 * κ ∂u/∂n + Λ u at a node of the rim, by centred differences that reach the ghost beyond it. The form is read by
 * trying it on a value and on a slope: Λ = p + c ∂/∂τ − q ∂²/∂τ². The terms are scaled so that they sum like a trace.
 */
export function conditionTerms(
  grid: StructuredGrid,
  { i, j, axis, sign }: Exit,
  form: BilinearForm,
  { diffusivity }: Coefficients,
): Term[] {
  const [x, normal, tangent, zero] = [0, 1, 2, 3].map(() => new Float64Array(3));
  const h = grid.spacing(axis, i, j, normal);
  const at: Point = {
    x: grid.place(i, j, x),
    t: 0,
    cell: -1,
    reference: zero,
    h,
    normal: normal.map((entry) => sign * entry),
    state: new Float64Array(0),
  };
  const value: ScalarArgument = { value: 1, grad: zero, tangentialGrad: zero };
  const slope: ScalarArgument = { value: 0, grad: tangent, tangentialGrad: tangent };
  const kappa = diffusivity(x);
  const p = form(value, value, at);
  const [di, dj] = [1 - axis, axis];
  const terms: Term[] = [
    [i + di, j + dj, (sign * kappa) / (2 * h)],
    [i - di, j - dj, (-sign * kappa) / (2 * h)],
    [i, j, p],
  ];
  if (grid.dimension === 2) {
    const step = grid.spacing(1 - axis, i, j, tangent);
    const c = (form(slope, value, at) - form(value, slope, at)) / (2 * step);
    const q = form(slope, slope, at) / step ** 2;
    terms.push([i + dj, j + di, c - q], [i - dj, j - di, -c - q], [i, j, 2 * q]);
  }
  if (!terms.every(([, , weight]) => Number.isFinite(weight))) refuse('Its form is not finite.', 'Check its options.');
  const scale = Math.abs(p) + kappa / (h * grid.cells[axis]);
  return terms.filter(([, , weight]) => weight !== 0).map(([a, b, weight]) => [a, b, weight / scale]);
}
