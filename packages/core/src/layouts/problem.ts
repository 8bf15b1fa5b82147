import type { BilinearForm, MaybeComplex } from './form.js';
import type { FrozenModel } from './frozen-model.js';
import type { Facets, Mesh } from './mesh.js';
import type { Traits } from './operator.js';
import type { Adjacency, SparseMatrix } from './sparse.js';

/** What some cells contribute, with the natural condition where they meet the rest of the mesh. */
export interface LocalSystem {
  /** The problem's number for each local unknown, ascending. */
  readonly unknowns: Int32Array;
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
}

/** A problem posed again at a lower degree, or on a coarser mesh. */
export interface Coarsening {
  readonly problem: DiscreteProblem;
  /** Real. From its free unknowns to those of the finer problem. */
  readonly prolongation: SparseMatrix;
}

/** A linear problem A x = b that is a sum over cells, Dirichlet unknowns eliminated. It is all that an engine sees. */
export interface DiscreteProblem {
  readonly mesh: Mesh;
  /** The number of free unknowns. */
  readonly size: number;
  readonly complex: boolean;
  readonly traits: Pick<Traits, 'symmetric' | 'definite'>;
  /** The polynomial degree: the mesh resolves wavenumbers up to about π · degree / h. */
  readonly degree: number;
  /** The free unknowns that each cell contributes to. */
  readonly cellUnknowns: Adjacency;
  /** Assembles ascending `cells` (default: all) with their share of the boundary terms. Disjoint sets add up. */
  assemble(cells?: Int32Array): LocalSystem;
  /**
   * Integrates `formOn(i)` over facet i of `facets`, for each component of the field alike.
   * Rows and columns follow the ascending list `unknowns`; the result is complex if the problem is.
   */
  assembleTrace(
    facets: Facets,
    formOn: (facet: number) => MaybeComplex<BilinearForm>,
    unknowns: Int32Array,
  ): SparseMatrix;
  /** The model in `cell` beside its facet `side`. */
  frozenModel(cell: number, side: number): FrozenModel;
  /** x, y and z of each unknown. */
  positions(): Float64Array;
  /** The component of the field that each unknown belongs to; undefined for a scalar field. */
  readonly components?: Uint8Array;
  /** Real vectors on which the principal part of the operator vanishes: constants, or rigid motions. */
  nearNullSpace(): Float64Array[];
  /** The same problem in the next smaller space nested in its own. Undefined where it knows of none. */
  readonly coarsen?: () => Coarsening;
}
