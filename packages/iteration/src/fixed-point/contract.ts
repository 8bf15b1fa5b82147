import type { Plugin, Solved } from '@schwarzkit/core';

/** A map S whose fixed point is wanted, such as one sweep over coupled domains. */
export interface FixedPointMap {
  /** The number of unknowns. Vectors are twice as long when complex. */
  readonly size: number;
  readonly complex?: boolean;
  /** Whether S(x) = T x + c. */
  readonly affine: boolean;
  /** Where two affine maps have the same key they have the same T, and what was learnt of one holds for the other. */
  readonly key?: string;
  /** The factor on each unknown in norms, so that all count alike. Default: one. */
  readonly weights?: Float64Array;
  /** Block b is the unknowns from `start[b]` up to `start[b + 1]`, and its image depends only on the blocks `reads[b]`. */
  readonly blocks?: { readonly start: Int32Array; readonly reads: readonly (readonly number[])[] };
  /** Overwrites y with S(x). */
  apply(x: Float64Array, y: Float64Array): void;
}

export interface FixedPointOptions {
  /** On ‖S(x) − x‖ over the larger of ‖x‖ and ‖S(x)‖, all weighted. Default: 1e-8. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly onIteration?: (iteration: number, residual: number) => void;
  /** By default a failure is thrown as a SolveError. */
  readonly onFailure?: 'throw' | 'return';
}

/** Finds fixed points of a sequence of maps, and may carry what it learns from one to the next. */
export interface InterfaceSolver {
  readonly name: string;
  /** The sweep that it is meant for: all domains at once, or in turn with the latest data. Default: in turn. */
  readonly sweep?: 'parallel' | 'sequential';
  /** Whether it takes affine maps only. */
  readonly needsAffine?: boolean;
  /** Whether it applies the map a fixed number of times, to which its caller must not add. */
  readonly fixedCount?: boolean;
  /** The last application of the map is always to the solution returned, and gives the residual reported. */
  solve(map: FixedPointMap, start: Float64Array, options?: FixedPointOptions): Solved;
  /** What it carries between solves, as plain data. */
  save?(): unknown;
  restore?(saved: unknown): void;
}

export interface InterfaceSolverPlugin<Options = unknown, Input = unknown> extends Plugin<
  'interface-solver',
  Options,
  Input
> {
  create(options: Options): InterfaceSolver;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    'interface-solver': InterfaceSolverPlugin;
  }
}

export function defineInterfaceSolver<Options, Input>(
  plugin: Omit<InterfaceSolverPlugin<Options, Input>, 'kind'>,
): InterfaceSolverPlugin<Options, Input> {
  return { ...plugin, kind: 'interface-solver' };
}
