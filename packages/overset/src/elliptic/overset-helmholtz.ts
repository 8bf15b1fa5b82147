import {
  InputError,
  type Choice,
  type Communicator,
  type ParameterStrategy,
  type Progress,
  type Solved,
  type Transmission,
} from '@schwarzkit/core';
import { Coupling, type Link, type Sweep, type SweepOrder } from '@schwarzkit/coupling';
import { interfaceGmres, minMax, type InterfaceSolver } from '@schwarzkit/iteration';
import { demandLength } from '../arguments.js';
import { checked, type Overset, type SurfaceScalar } from '../sets/overset.js';
import { seamsOf } from './conditions.js';
import { GridParticipant } from './grid-participant.js';
import { constraintsOf } from './grid-system.js';
import { exitsOf } from './rim.js';

/** How overset grids iterate with each other. */
export interface OversetIteration {
  /** Dirichlet, or any real form. */
  readonly transmission: Transmission;
  /** Tunes what the transmission leaves free. Default: min-max, with the narrowest overlap. */
  readonly strategy?: ParameterStrategy;
  /** Makes an interface solver. Default: GMRES on parallel sweeps. */
  readonly solver?: () => InterfaceSolver;
  /** On the interface residual, relative to the interface data. Default: 1e-8. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** Each grid is solved by one rank. Default: one rank. */
  readonly communicator?: Communicator;
  readonly onProgress?: (progress: Progress) => void;
}

/** The operator −div(κ grad u) + η u, and how to iterate on it. */
export interface OversetHelmholtzOptions extends OversetIteration {
  /** κ. Default: 1. */
  readonly diffusivity?: SurfaceScalar;
  /** η. Default: 0, which needs a boundary. */
  readonly reaction?: SurfaceScalar;
}

/** The data of one problem. */
export interface OversetLoad {
  /** f, as a function or as a field. */
  readonly source: SurfaceScalar | Float64Array;
  /** u on the boundary, where there is one. Default: 0. */
  readonly boundary?: SurfaceScalar;
  /** The field that gives the first interface data, ghosts included. Default: zero. */
  readonly guess?: Float64Array;
}

/**
 * Solves −div(κ grad u) + η u = f on overset grids, to second order, by optimized Schwarz (Qaddouri, Laayouni, Loisel,
 * Côté and Gander, Appl. Numer. Math. 58, 2008). On its rim each grid matches κ ∂u/∂n + Λ u, with n pointing out, to
 * the same differences of its donor's interpolated solution. It is collective, and every rank gets the whole answer.
 */
export class OversetHelmholtz {
  /** What was chosen on the caller's behalf. */
  readonly choices: readonly Choice[];
  private readonly participants: readonly GridParticipant[];
  private readonly link: Link;
  /** One for each set of grids that iterate together, kept so that what it learns serves later problems. */
  private readonly solvers: InterfaceSolver[] = [];
  private coupling: Coupling;

  constructor(
    readonly set: Overset,
    private readonly options: OversetHelmholtzOptions,
  ) {
    const { diffusivity = 1, reaction = 0, transmission, strategy = minMax } = options;
    const coefficients = {
      diffusivity: checked(diffusivity, 'diffusivity', 'positive'),
      reaction: checked(reaction, 'reaction', 'nonnegative'),
    };
    const x = new Float64Array(3);
    let reacts = false;
    for (const k of set.nodes) {
      coefficients.diffusivity(set.position(k, x));
      if (coefficients.reaction(x) > 0) reacts = true;
    }
    if (set.geometry.closed && !reacts) {
      const message = 'With no reaction and no boundary, nothing fixes the level of the solution.';
      throw new InputError('level-not-fixed', { key: 'reaction', message, hint: 'Give a positive reaction.' });
    }

    const rims = set.grids.map((_, g) => exitsOf(set, g));
    const seams = seamsOf(
      set,
      rims.map((rim) => rim.flat()),
      coefficients,
      { transmission, strategy },
    );
    const participants = set.grids.map(
      (grid, g) => new GridParticipant(grid, constraintsOf(grid, rims[g], seams[g], coefficients), coefficients),
    );
    const channels = participants.flatMap((one, g) =>
      [...seams[g].keys()].map((d) => one.takeFrom(participants[d], d)),
    );
    this.participants = participants;
    this.link = { name: 'overlap', channels };
    const method = { what: 'coupling.method', value: 'gmres', why: 'the grids are linear, and then solve all at once' };
    const tuned = seams.flatMap((byDonor) => [...byDonor.values()].flatMap(({ choices }) => choices));
    this.choices = options.solver ? tuned : [method, ...tuned];
    this.coupling = this.couple();
  }

  /** The solution is a field, with its ghosts. The grids' factors serve every call. */
  solve(load: OversetLoad): Solved {
    const report = this.pose(load).solve();
    return { solution: this.solution(), report: { ...report, choices: [...this.choices, ...report.choices] } };
  }

  /** One sweep as a map on the interface data, to study or to iterate by hand. `solution` shows what it solved. */
  sweep(load: OversetLoad, order: SweepOrder = 'parallel'): Sweep {
    return this.pose(load).sweep(order);
  }

  /** The field that the grids last solved for. */
  solution(): Float64Array {
    const { set, coupling, participants } = this;
    const { communicator } = coupling;
    const own = participants.flatMap(({ name, values }, g) =>
      coupling.ownerOf(name) === communicator.rank ? [{ offset: set.offsets[g], values }] : [],
    );
    const field = new Float64Array(set.size);
    for (const { offset, values } of communicator.allGather(own).flat()) field.set(values, offset);
    return field;
  }

  /** What its interface solvers have learnt, as plain data that is the same on every rank. */
  save(): unknown {
    return this.solvers.map((solver) => solver.save?.());
  }

  restore(saved: unknown): void {
    (saved as unknown[]).forEach((memory, k) => this.solverAt(k).restore?.(memory));
  }

  /** Frees the factors. */
  dispose(): void {
    this.coupling.dispose();
  }

  private pose({ source, boundary = 0, guess }: OversetLoad): Coupling {
    const { set } = this;
    const f = typeof source === 'object' ? source : set.sample(source, 'source');
    demandLength(f, set.size, 'source');
    if (guess) demandLength(guess, set.size, 'guess');
    this.participants.forEach((one, g) => {
      const range = [set.offsets[g], set.offsets[g + 1]];
      one.load(f.subarray(...range), checked(boundary, 'boundary'), guess?.subarray(...range));
    });
    return (this.coupling = this.couple());
  }

  private solverAt(k: number): InterfaceSolver {
    return (this.solvers[k] ??= this.options.solver?.() ?? interfaceGmres({ sweep: 'parallel' }));
  }

  /** A coupling starts from what its participants hold when it is made, so each problem gets a new one. */
  private couple(): Coupling {
    const { tolerance, maxIterations, communicator, onProgress } = this.options;
    let asked = 0;
    const solver = (): InterfaceSolver => this.solverAt(asked++);
    return new Coupling(this.participants, [this.link], { solver, tolerance, maxIterations, communicator, onProgress });
  }
}
