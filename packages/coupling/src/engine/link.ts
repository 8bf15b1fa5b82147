import type { Choice } from '@schwarzkit/core';
import type { PortData, StepLimit, TimeGrid, TimeWindow } from '../participants/participant.js';

/** One term of an incoming datum, made from what a port gave out at the same instant. */
export interface ChannelSource {
  readonly from: string;
  readonly port: string;
  /** Returns a new array. A flux that is absent counts as zero. */
  map(data: PortData): Float64Array;
}

/** How the datum of one port is made: the sum of its sources, each carried to the receiver's time grid. */
export interface Channel {
  readonly to: string;
  readonly port: string;
  readonly sources: readonly ChannelSource[];
  /** Channels of one quantity are measured against their common size, and unlike ones each against their own. */
  readonly quantity?: string;
  /** Whether it takes what went out before the window began. It then orders no solves, and nothing iterates on it. */
  readonly lagged?: boolean;
  /** The share θ of the new datum that a sweep takes; the rest is the datum of the sweep before. Default: one. */
  readonly relaxation?: number;
  /** The factor on each number that makes the datum's Euclidean norm a typical value of the quantity. Default: one. */
  weights?(): Float64Array;
  /** The share of the datum's size that is no mere offset, given what went out at the ports. Default: one. */
  significance?(meanAt: (participant: string, port: string) => PortData): number;
}

/** What a link has to say of the window last solved. */
export interface LinkReport {
  /** What enters each participant, by component: in a window, its mean over time. */
  readonly flows?: Readonly<Record<string, readonly number[]>>;
  /** The size of the flows' sum, over that of all that crosses in either direction. Zero is perfect. */
  readonly balance?: number;
  /** The size of all that crosses. */
  readonly crossing?: number;
  /** Whether the flows are only what diffuses. What a velocity carries is then for each model to add. */
  readonly diffusive?: boolean;
  /** The size of the contact, and the share of each participant's facets there that it covers. */
  readonly measure?: number;
  readonly coverage?: Readonly<Record<string, number>>;
  readonly matching?: boolean;
  /** Whether the domains overlap, so that `measure` and `coverage` are of volumes; and the overlap's median width. */
  readonly sharesVolume?: boolean;
  readonly overlap?: number;
  /** The factor by which a plain visit to both sides should reduce the worst mode's error. */
  readonly predictedContraction?: number;
  readonly choices?: readonly Choice[];
}

/** Collective. Does `work` for the k-th of some participants on the rank that holds its state, and gives all ranks the results. */
export type OnOwners = <T>(participants: readonly string[], work: (k: number) => T) => T[];

/** What passes between some participants: an interface, or a field that one reads from another. */
export interface Link {
  readonly name: string;
  readonly channels: readonly Channel[];
  /** Whether the sources' maps are affine. Default: true. */
  readonly affine?: boolean;
  /** Whether its data carry fronts, which no smooth model of a sweep predicts. Plain sweeps are then the default. */
  readonly carriesFronts?: boolean;
  /**
   * The least share of an error in its data that one sweep shows as a change, once it is prepared. It is small where
   * the conditions hardly tell the two sides apart. Default: one.
   */
  sensitivity?(): number;
  /** Whether it conserves what crosses, and is unmoved by one constant added to the scalar or the pressure on both sides. */
  readonly passesLevel?: boolean;
  /** Whether it fixes a level that its participants leave open. */
  readonly fixesLevel?: boolean;
  /** Chooses its parameters and closes its ports, at first and whenever the steps change. Steady grids are undefined. */
  prepare?(gridOf: (participant: string) => TimeGrid | undefined): void;
  /** Collective, before each window is solved: for closures that depend on what was last committed. */
  refresh?(window: TimeWindow | undefined, onOwners: OnOwners): void;
  /** Collective, after each window is solved: throws an InputError if the data that it met admit no solution. */
  vet?(window: TimeWindow | undefined, onOwners: OnOwners): void;
  /** The limit that it sets on the steps of the participants that it feeds. It may be asked before `prepare`. */
  stepLimit?(): StepLimit | undefined;
  /** `meanAt` gives what went out at a port, averaged over the window. */
  report?(meanAt: (participant: string, port: string) => PortData): LinkReport;
  /** What it remembers beyond the last call of `prepare`, as plain data that is the same on every rank. */
  save?(): unknown;
  restore?(saved: unknown): void;
  dispose?(): void;
}
