import { InputError, type Mesh, type Model } from '@schwarzkit/core';
import { STAND_IN } from '../coefficients/source.js';
import { describePosition } from '../integration/cell-point.js';
import { refuseFloating } from '../problem/level.js';
import { conormalsOf, equationOf, type Equation } from './equation.js';
import { volumeGeometry } from './geometry.js';
import { balancedSource, floatingPieces, type VolumePiece } from './level.js';
import { unknownsOf, type Unknowns } from './problem.js';
import { twoPointStencil, type Stencil } from './stencil.js';
import { VolumePoint } from './volume-point.js';
import { heldFaces, sidesOf, weightsOf, type HeldFace, type Weights } from './weights.js';

export interface SchemeOptions {
  /** The largest mean error in the fluxes of a linear field that is accepted. */
  readonly inconsistency: number;
  /** The degree that is integrated exactly over cells. */
  readonly quadrature: number;
}

/** A model laid out for two-point fluxes, whatever the time and the state. */
export interface Scheme {
  readonly equation: Equation;
  readonly stencil: Stencil;
  readonly weights: Weights;
  readonly held: ReadonlyMap<number, HeldFace>;
  /** The faces through which other models act. */
  readonly coupled: readonly number[];
  readonly unknowns: Unknowns;
  /** Whether the steady problem is singular when only fluxes are given on the coupled boundaries. */
  readonly floating: boolean;
  /** The pure Neumann pieces. The first volume of each is held at zero, and its answer moved to zero mean. */
  readonly levelled: readonly VolumePiece[];
  /** The pieces whose level is left to their neighbours. */
  readonly open: readonly VolumePiece[];
}

function requireConsistent({ geometry, inconsistency, worst }: Stencil, accepted: number): void {
  if (inconsistency <= accepted) return;
  const place = describePosition(geometry.centres.subarray(3 * worst), geometry.mesh.spaceDimension);
  throw new InputError('mesh-not-admissible', {
    key: 'discretization',
    message: `Two-point fluxes are not consistent on this mesh with these coefficients: for a linear field they are off by ${(100 * inconsistency).toPrecision(2)}% on average, most at ${place}. Refinement need not mend that.`,
    hint: `Use lagrange; or rectangles, bricks or Delaunay triangles, with any tensor along the faces' normals. To accept the error, set discretization.inconsistency above ${inconsistency.toPrecision(2)}.`,
  });
}

/** Lays a model out on a mesh. A `steady` one must fix its own level wherever it is not coupled, or balance its data. */
export function schemeOf(mesh: Mesh, model: Model, steady: boolean, options: SchemeOptions): Scheme {
  const equation = equationOf(model);
  const { field, boundaries } = equation;
  const geometry = volumeGeometry(mesh);
  const surveyor = new VolumePoint(geometry, field, 0, new Set());
  surveyor.value = STAND_IN;
  const stencil = twoPointStencil(geometry, conormalsOf(equation, geometry, surveyor));
  requireConsistent(stencil, options.inconsistency);
  const held = heldFaces(stencil, equation);
  const weights = weightsOf(stencil, equation, held, options.quadrature);

  const facesOf = (chosen: typeof boundaries): number[] =>
    chosen.flatMap(({ facets }) => Array.from(sidesOf(stencil, facets), (side) => stencil.unknownOf[side]));
  // A flux that answers to the field fixes its level, as a Robin condition does.
  const anchors = [...held.keys(), ...(weights.influx.state ? facesOf(boundaries.filter(({ linear }) => linear)) : [])];
  const pieces = floatingPieces(stencil, weights, anchors);
  const coupled = facesOf(boundaries.filter(({ coupled }) => coupled));
  const coupledFaces = new Set(coupled);
  const loose = steady || !equation.mass ? pieces : [];
  const open = loose.filter(({ sides }) => sides.some((side) => coupledFaces.has(stencil.unknownOf[side])));
  const levelled = loose.filter((piece) => !open.includes(piece));
  const bad = levelled.find(({ conserving }) => !conserving || weights.links.state);
  if (bad) refuseFloating(mesh, field, bad.cells);
  const pins = new Set(levelled.map(({ coefficients }) => coefficients[0]));
  return {
    ...{ equation, stencil, held, coupled, levelled, open },
    unknowns: unknownsOf(stencil, (k) => held.has(k) || pins.has(k)),
    weights: pins.size > 0 ? { ...weights, source: balancedSource(stencil, weights, field, levelled) } : weights,
    floating: pieces.length > levelled.length,
  };
}

/** Whether no link has a flow along it. */
export function isSymmetric(links: Float64Array): boolean {
  return links.every((weight, k) => weight === links[k ^ 1]);
}
