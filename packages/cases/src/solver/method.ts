import type { Choice, Communicator, DiscreteProblem, Plugin, Registry, Solved, Traits } from '@schwarzkit/core';
import type { CouplingOptions, InterfaceSettings, LocalSweeps } from '@schwarzkit/coupling';
import type { Distribution, IterateOptions, MatrixSystem, RowBlock, StepRequest } from '@schwarzkit/schwarz';
import type { SolverSettings } from './settings.js';

/** The system to solve, with what a method chooses by. */
export interface Subject {
  readonly source: DiscreteProblem | MatrixSystem | RowBlock;
  /** Where the blocks of a `RowBlock` lie. Vectors then have this rank's rows alone. */
  readonly layout?: Distribution;
  /** Undefined for a bare matrix. */
  readonly problem?: DiscreteProblem;
  /** Where that is on a piece of a mesh: the ranks that have the rest. Size and traits are the whole's, vectors the piece's. */
  readonly ranks?: Communicator;
  readonly size: number;
  readonly complex: boolean;
  readonly traits: Pick<Traits, 'symmetric' | 'definite'>;
}

export interface MethodRequest {
  readonly subject: Subject;
  readonly settings: SolverSettings;
  readonly registry: Registry;
}

/** A method that is set up, on one rank of several. */
export interface PreparedSolver {
  readonly subdomains: number;
  /** The subdomain of each cell. */
  readonly partOf?: Int32Array;
  /** The part of the set-up that went to assembly. */
  readonly assemblySeconds: number;
  /** What the method chose, beyond what its report will say. */
  readonly choices: readonly Choice[];
  /** Collective. Gives every rank the whole solution, or throws a SolveError on all. */
  solve(options: IterateOptions & Pick<StepRequest, 'step' | 'onWarning'>): Solved;
  /**
   * Collective. All that one solve leaves for the next, such as a warm start or a recycled subspace, as plain data.
   * A checkpoint keeps one rank's and gives that to all, so vectors must be whole, not a rank's share.
   */
  save?(): unknown;
  /** Collective, between the set-up and the first solve. Gets undefined from a checkpoint that has nothing for it. */
  restore?(saved: unknown): void;
  dispose(): void;
}

/** How a method joins the subdomains that it makes participants of. */
export interface Cutting {
  /** Default: a contact. */
  readonly joint?: InterfaceSettings['joint'];
  /** The iteration between them, unless `coupling.method` names one. Default: the engine's. */
  readonly solver?: CouplingOptions['solver'];
}

/** A method that solves. */
export interface SolvingMethod {
  /** The keys of `solver` that it reads, besides `method` and `tolerance`. The user is told of any others. */
  readonly uses: readonly (keyof SolverSettings)[];
  /** Marks a method that cuts the domain itself, and not its linear systems. See `cuttingMethod`. */
  readonly cutting?: Cutting;
  /** Marks a method that only relaxes a coupled domain, and leaves convergence to the coupling. */
  readonly sweeps?: LocalSweeps;
  /** Set if it takes a problem on a piece of a mesh. With `nested`, it needs the pieces as they were before refinement. */
  readonly pieces?: true | 'nested';
  /** Throws an InputError for a request that cannot work, short of any set-up. */
  check?(request: MethodRequest): void;
  /** Collective. */
  prepare(request: MethodRequest, communicator: Communicator): PreparedSolver;
}

/** A method that solves, with the settings that led to it. */
export interface Candidate {
  readonly method: SolvingMethod;
  readonly request: MethodRequest;
}

/** Settings to try, and why. */
export interface Attempt {
  readonly settings: SolverSettings;
  readonly why: string;
}

/** A method that picks others. Each attempt is made only if those before it failed. */
export interface ChoosingMethod {
  attempts(request: MethodRequest): Iterable<Attempt>;
}

export interface MethodPlugin<Options = unknown, Input = unknown> extends Plugin<'method', Options, Input> {
  create(options: Options): SolvingMethod | ChoosingMethod;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    method: MethodPlugin;
  }
}

export function defineMethod<Options, Input>(
  plugin: Omit<MethodPlugin<Options, Input>, 'kind'>,
): MethodPlugin<Options, Input> {
  return { ...plugin, kind: 'method' };
}
