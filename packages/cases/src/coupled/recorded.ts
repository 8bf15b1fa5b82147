import type { Solution } from '@schwarzkit/core';
import type { LocalSweeps, ModelParticipant, Participant, StepRecord } from '@schwarzkit/coupling';
import type { Domain } from '../case/case.js';
import type { DomainCheck } from '../run/check-case.js';
import type { Exact } from '../run/set-up.js';
import type { SolveSummary } from '../run/summary.js';
import type { Surroundings } from './assemble.js';

/** All that a run asks of a participant in order to record it and to show its fields. */
export interface Recorded extends Participant, Pick<ModelParticipant, 'steps' | 'counts'> {
  readonly complex: boolean;
  readonly first: StepRecord;
  readonly inPieces?: boolean;
  /** On all ranks together. Default: its model's. */
  readonly unknowns?: number;
  /** Its unknowns, and its solved fields. */
  readonly model: {
    readonly free: { readonly length: number };
    readonly fields: readonly { readonly components: number }[];
  };
  grid: NonNullable<Participant['grid']>;
  solutions(record: StepRecord): readonly Solution[];
}

export function unknownsOf({ unknowns, model }: Recorded): number {
  return unknowns ?? model.free.length;
}

/** The account of how a domain was solved. */
export interface Account {
  /** The subdomain of each cell. */
  readonly partOf?: Int32Array;
  /** Set if the domain is only relaxed, and leaves convergence to the coupling. */
  readonly sweeps?: LocalSweeps;
  summary(unknowns: number, counts: Recorded['counts']): SolveSummary;
  /** The account so far, as plain data. */
  save(): unknown;
  restore(saved: unknown): void;
}

/** A domain that brings its own discretization, time scheme and solver, and meets no other. */
export interface SelfContained {
  readonly domain: Domain;
  readonly exact?: Exact;
  /** It does not communicate. */
  participant(surroundings: Surroundings): Recorded & Account;
  describe(): DomainCheck;
}
