import type { Choice, CoefficientSource, Mesh } from '@schwarzkit/core';
import type { NonlinearSettings } from '@schwarzkit/coupling';
import type { Source } from '../document/parse.js';
import type { Mapping } from '../document/values.js';
import type { Scope } from '../expressions/compile.js';
import { interpolate, type Measured } from '../expressions/measured.js';
import type { SolverSettings } from '../solver/index.js';

/** A plugin's name, and its options as the case gives them. */
export interface PluginChoice {
  readonly type: string;
  readonly options: Mapping;
}

/** A segment, sampled at evenly spaced points. */
export interface Line {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly points: number;
}

/** How to solve one linear system. `key` is where the case says so. */
export interface SolverChoice {
  readonly key: string;
  readonly settings: SolverSettings;
}

/** The values of a model's first field, or those of several by name. */
export type FieldValues = CoefficientSource | Readonly<Record<string, CoefficientSource>>;

/** One model on one mesh. */
export interface Domain {
  readonly name: string;
  readonly mesh: Mesh;
  readonly physics: PluginChoice;
  readonly discretization: PluginChoice;
  readonly boundaries: Mapping;
  /** The word `steady` asks for the steady state. */
  readonly initial?: FieldValues;
  readonly exact?: FieldValues;
  readonly probes: ReadonlyMap<string, readonly number[]>;
  readonly lines: ReadonlyMap<string, Line>;
  readonly solver: SolverChoice;
  /** Where several ranks read the case together: whether the mesh is a piece, and why. */
  readonly spread?: Choice;
  /** For a piece in a transient case, on rank 0: a checksum of all that the whole was made from. */
  readonly recipe?: string;
}

/** Where two domains meet. `key` is where the case says so. */
export interface Interface {
  readonly key: string;
  readonly name: string;
  readonly between: readonly [string, string];
  readonly on?: string | number | readonly (string | number)[];
  readonly gap?: number;
  readonly joint: PluginChoice;
  readonly law: PluginChoice;
  readonly transmission?: PluginChoice;
  readonly strategy?: PluginChoice;
  readonly relaxation?: Readonly<Record<string, number>>;
}

/** How one domain advances. Without a step it takes one to a window. `key` is where its integrator is named. */
export interface Stepping {
  readonly integrator: PluginChoice;
  readonly step?: number;
  /** Whether the domain gives that step itself. */
  readonly ownStep?: boolean;
  readonly key: string;
}

/** The times of a transient case. */
export interface Timing {
  readonly end: number;
  /** Under step control, the longest. */
  readonly window?: number;
  /** Asks for step control. */
  readonly tolerance?: number;
  /** Asks for a safe step in the explicit schemes that have none. */
  readonly step?: 'auto';
  /** By domain. One that is not listed stays in equilibrium. */
  readonly stepping: ReadonlyMap<string, Stepping>;
  readonly output: { readonly every?: number; readonly at?: readonly number[]; readonly checkpointEvery?: number };
  readonly choices: readonly Choice[];
}

/** A case with its files read and its meshes made. It is plain data, so it can cross to a worker. */
export interface Case {
  readonly source: Source;
  readonly parameters: ReadonlyMap<string, number>;
  readonly functions: Readonly<Record<string, Measured>>;
  readonly domains: readonly Domain[];
  readonly interfaces: readonly Interface[];
  readonly coupling: {
    readonly method?: PluginChoice;
    readonly order?: readonly string[];
    readonly tolerance?: number;
    readonly maxIterations?: number;
  };
  readonly nonlinear: NonlinearSettings;
  /** Undefined for a steady case. */
  readonly time?: Timing;
  /** The sources of its plugin modules, if the host knows them. A checkpoint refuses others. */
  readonly plugins?: readonly Uint8Array[];
}

/** The names that a case gives to its expressions. */
export function scopeOf({ parameters, functions }: Pick<Case, 'parameters' | 'functions'>): Scope {
  return {
    parameters,
    functions: new Map(Object.entries(functions).map(([name, data]) => [name, interpolate(name, data)])),
  };
}
