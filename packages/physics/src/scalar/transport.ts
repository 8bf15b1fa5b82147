import {
  dot,
  frozenModel,
  type Coefficient,
  type CoefficientReader,
  type FrozenModel,
  type Mesh,
  type Point,
  type ScalarArgument,
  type WeakModel,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import { streamlineDiffusion } from './streamline-diffusion.js';

/** A model of one scalar field. */
export type ScalarModel = WeakModel<'scalar', ScalarArgument>;

/** c u_t − div(κ grad u) + w a·grad u + η u = f. */
export interface Transport extends Pick<ScalarModel, 'field' | 'boundaries' | 'pointSources'> {
  /** The name of the derived field −κ grad u. */
  readonly fluxName: string;
  /** c */
  readonly capacity: Coefficient;
  /** κ */
  readonly diffusion: ReturnType<CoefficientReader['tensor']>;
  /** a, and its weight w if that is not 1. */
  readonly advection?: { readonly velocity: readonly Coefficient[]; readonly weight?: Coefficient };
  /** Which cells are upwinded: those in which advection outweighs diffusion, all, or none. */
  readonly stabilization: 'auto' | 'streamline-diffusion' | 'none';
  /** η */
  readonly reaction?: Coefficient;
  /** f */
  readonly source: Coefficient;
}

const UPWIND = { auto: true, 'streamline-diffusion': streamlineDiffusion, none: false };

const ORIGIN = new Float64Array(3);

/** The value of a coefficient that is the same everywhere; undefined for any other. */
export function constantValue(coefficient: Coefficient): number | undefined {
  if (coefficient.varies !== 'nowhere') return undefined;
  return coefficient.value({ x: ORIGIN, t: 0, cell: 0, reference: ORIGIN, h: NaN, normal: ORIGIN, state: ORIGIN });
}

/** The weak form ∫ c u_t v + ∇v·κ∇u + (w a·∇u + η u) v = ∫ f v, with the boundaries' terms. */
export function transportModel(mesh: Mesh, transport: Transport): ScalarModel {
  const { field, boundaries, pointSources, fluxName, capacity, diffusion, advection, reaction, source } = transport;
  const dimension = mesh.spaceDimension;
  const isotropic = 'value' in diffusion ? diffusion : undefined;
  const rows = 'value' in diffusion ? [] : diffusion;
  const moving = advection?.velocity.some((component) => constantValue(component) !== 0) ? advection : undefined;

  // The coefficients at the point last prepared.
  const factors = new Float64Array(13);
  const [kappa, drift, eta] = [factors.subarray(0, 9), factors.subarray(9, 12), factors.subarray(12)];
  const here = { capacity: NaN, source: NaN };

  function prepareOperator(at: Point): void {
    if (isotropic) kappa[0] = kappa[4] = kappa[8] = isotropic.value(at);
    for (let i = 0; i < rows.length; i++) for (let j = 0; j < dimension; j++) kappa[3 * i + j] = rows[i][j].value(at);
    if (moving) {
      const weight = moving.weight?.value(at) ?? 1;
      for (let i = 0; i < dimension; i++) drift[i] = weight * moving.velocity[i].value(at);
    }
    eta[0] = reaction?.value(at) ?? 0;
  }

  /** Component i of κ g. */
  function conducted(g: Float64Array, i: number): number {
    return kappa[3 * i] * g[0] + kappa[3 * i + 1] * g[1] + kappa[3 * i + 2] * g[2];
  }

  /** h · κ g */
  function conduction(g: Float64Array, h: Float64Array): number {
    return isotropic ? kappa[0] * dot(g, h) : h[0] * conducted(g, 0) + h[1] * conducted(g, 1) + h[2] * conducted(g, 2);
  }

  function frozen(at: Point): FrozenModel {
    prepareOperator(at);
    const normal = conduction(at.normal, at.normal);
    const normalVelocity = dot(drift, at.normal);
    return frozenModel({
      diffusion: normal,
      // The mean over the directions across the normal.
      tangentialDiffusion:
        isotropic || dimension === 1 ? normal : (kappa[0] + kappa[4] + kappa[8] - normal) / (dimension - 1),
      normalVelocity,
      tangentialVelocity: Math.hypot(...drift.map((a, k) => a - normalVelocity * at.normal[k])),
      reaction: eta[0],
      capacity: capacity.value(at),
    });
  }

  const operator = [isotropic, ...rows.flat(), ...(moving?.velocity ?? []), moving?.weight, reaction];
  return {
    field,
    rank: 'scalar',
    boundaries,
    pointSources,
    upwind: moving !== undefined && UPWIND[transport.stabilization],
    traits: traitsOf(rows, moving !== undefined, reaction),
    varies: { bilinear: variationOf(operator.filter((term) => term !== undefined)), linear: source.varies },
    prepare(at, form) {
      if (form === 'bilinear') prepareOperator(at);
      else here.source = source.value(at);
    },
    factors,
    bilinear: (u, v) => conduction(u.grad, v.grad) + (dot(drift, u.grad) + eta[0] * u.value) * v.value,
    linear: (v) => here.source * v.value,
    mass:
      constantValue(capacity) === 0
        ? undefined
        : {
            varies: capacity.varies,
            prepare: (at) => void (here.capacity = capacity.value(at)),
            bilinear: (u, v) => here.capacity * u.value * v.value,
          },
    derived: [
      {
        name: fluxName,
        components: dimension,
        linear: true,
        evaluate(u, _, out) {
          for (let i = 0; i < dimension; i++) out[i] = -conducted(u.grad, i);
        },
      },
    ],
    frozen,
  };
}

/** What the coefficients settle by their form alone. The rest depends on their values, and is left to be probed. */
function traitsOf(
  rows: readonly (readonly Coefficient[])[],
  advected: boolean,
  reaction: Coefficient | undefined,
): ScalarModel['traits'] {
  if (advected) return { symmetric: false, definite: false };
  if (!rows.every((row, i) => row.every((entry, j) => entry === rows[j][i]))) return {};
  const level = reaction ? constantValue(reaction) : 0;
  return level === undefined ? { symmetric: true } : { symmetric: true, definite: level >= 0 };
}
