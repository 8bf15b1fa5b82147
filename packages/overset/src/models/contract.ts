import type { Choice, Plugin, SolveReport } from '@schwarzkit/core';
import type { OversetIteration } from '../elliptic/overset-helmholtz.js';
import type { Overset } from '../sets/overset.js';

/** A scalar as a case gives it: a number or an expression. */
export type SurfaceSource = number | string;

/** Turns sources into functions of a Cartesian point and the time. `key` names the source in errors. */
export interface SurfaceReader {
  scalar(source: SurfaceSource, key: string): (x: Float64Array, t: number) => number;
  /** The same, for a scalar that must not depend on time. */
  fixed(source: SurfaceSource, key: string): (x: Float64Array) => number;
  vector(source: readonly SurfaceSource[], key: string): (x: Float64Array, t: number, out: Float64Array) => void;
}

/** What a model is made on. */
export interface OversetContext {
  readonly set: Overset;
  readonly read: SurfaceReader;
  /** The first values of the fields that have any. */
  readonly initial: Readonly<Record<string, ((x: Float64Array, t: number, out: Float64Array) => void) | undefined>>;
  readonly iteration: OversetIteration;
}

/** A model on overset grids with a time scheme of its own. A state is one array, which every rank holds. */
export interface OversetModel {
  /** Its scheme, for the report. */
  readonly method: string;
  readonly first: Float64Array;
  /** Throws an InputError for a step that cannot work. Returns what it chose for the caller. */
  check(step: number): readonly Choice[];
  /** Collective: the state at `time` + `step`, and the reports of its elliptic solves. A steady solve has no step. */
  advance(state: Float64Array, time: number, step: number): { state: Float64Array; reports: readonly SolveReport[] };
  /** The solved fields by name, then any that are derived from them. */
  fields(state: Float64Array): Readonly<Record<string, Float64Array>>;
  /** What it carries from step to step besides the state, as plain data that is the same on every rank. */
  save?(): unknown;
  restore?(saved: unknown): void;
  dispose?(): void;
}

/** Physics that a case can name for a domain of overset grids. */
export interface OversetPhysicsPlugin<Options = unknown, Input = unknown> extends Plugin<
  'overset-physics',
  Options,
  Input
> {
  /** The solved fields. A vector has three components. */
  readonly fields: readonly { readonly name: string; readonly components: 1 | 3 }[];
  /** Whether it has no time derivative. Default: false. */
  readonly steady?: boolean;
  /** Default: false. */
  readonly linear?: boolean;
  create(options: Options, context: OversetContext): OversetModel;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    'overset-physics': OversetPhysicsPlugin;
  }
}

/** Gives a plugin its kind, and infers the type of its options. */
export function defineOversetPhysics<Options, Input>(
  plugin: Omit<OversetPhysicsPlugin<Options, Input>, 'kind'>,
): OversetPhysicsPlugin<Options, Input> {
  return { ...plugin, kind: 'overset-physics' };
}
