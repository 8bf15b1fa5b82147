/**
 * The rows of the architecture, by folder. A package may use only those in rows above its own, as a dependency of
 * any kind; packages in one row may not use each other. `tooling/config` is open to all.
 */
export const ROWS = [
  'packages/core',
  'packages/parallel',
  'packages/mpi',
  'packages/graph',
  'packages/linalg',
  'packages/iteration',
  'packages/mesh',
  'packages/discretization',
  'packages/time-integrators',
  'packages/schwarz',
  'packages/coupling',
  'packages/overset',
  'packages/transmission-*',
  'packages/physics',
  'packages/io',
  'packages/viewer',
  'packages/cases',
  'packages/testkit',
  'apps/papers',
  'apps/solver',
  'apps/bench',
  'apps/stress',
  'tooling/integration',
  'tooling/checks',
];

export const OPEN_TO_ALL = 'tooling/config';

/** Transmission conditions see contracts, never an engine. */
export const ENGINES = ['packages/schwarz', 'packages/coupling'];

/** Only these sources may use Node's modules; everything else runs in a browser. */
export const FOR_NODE =
  /^(apps\/(solver|bench|stress)\/|packages\/(mpi|testkit)\/|packages\/[^/]+\/src\/node(\.ts$|\/))/;
