import type { Mesh } from '@schwarzkit/core';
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

/** One model on one mesh. */
export interface Domain {
  readonly name: string;
  readonly mesh: Mesh;
  readonly physics: PluginChoice;
  readonly discretization: PluginChoice;
  readonly boundaries: Mapping;
  readonly exact?: unknown;
  readonly probes: ReadonlyMap<string, readonly number[]>;
  readonly lines: ReadonlyMap<string, Line>;
  readonly solver: SolverChoice;
}

/** A case with its files read and its meshes made. It is plain data, so it can cross to a worker. */
export interface Case {
  readonly source: Source;
  readonly parameters: ReadonlyMap<string, number>;
  readonly functions: Readonly<Record<string, Measured>>;
  readonly domains: readonly Domain[];
}

/** The names that a case gives to its expressions. */
export function scopeOf({ parameters, functions }: Pick<Case, 'parameters' | 'functions'>): Scope {
  return {
    parameters,
    functions: new Map(Object.entries(functions).map(([name, data]) => [name, interpolate(name, data)])),
  };
}
