export {
  alongCharacteristics,
  characteristicsPlugin,
  type CharacteristicsOptions,
} from './characteristics/along-characteristics.js';
export { coefficientReader, type Compile, type ReaderOptions } from './coefficients/reader.js';
export { variationOf } from './coefficients/source.js';
export type { Ghosts, GhostWeights } from './conservation-laws/ghosts.js';
export { isConservationModel, type ConservationModel } from './conservation-laws/model.js';
export { conservativeVolumesPlugin } from './conservation-laws/plugin.js';
export type { ConservationScheme, ConservationSettings, TypicalFace } from './conservation-laws/scheme.js';
export type { CellLimit } from './conservation-laws/tables.js';
export type { FiniteElement } from './elements/finite-element.js';
export { lagrangeElement } from './elements/lagrange-element.js';
export { carey } from './elements/carey.js';
export { nonconformingPlugins } from './elements/nonconforming-plugins.js';
export { wilson, type WilsonOptions } from './elements/wilson.js';
export { discretizeModel, type FiniteElementModel } from './evolution/discretize-model.js';
export { finiteDifferencePlugin } from './finite-difference-plugin.js';
export { finiteElementMethod } from './finite-element-method.js';
export { volumeGeometry, type VolumeGeometry } from './finite-volumes/geometry.js';
export { finiteVolumePlugin } from './finite-volumes/plugin.js';
export { lagrangePlugin } from './lagrange-plugin.js';
export { buildModel, type ModelSettings } from './models/build-model.js';
export { facetTransport, type FacetTransport } from './models/facet-transport.js';
export { linearProblem, type ScalarStatement, type VectorStatement } from './models/linear-problem.js';
export { isComplexModel } from './problem/layout.js';
export { assemble, type FiniteElementProblem } from './problem/problem.js';
export { discretize } from './problem/steady.js';
export type { FiniteElementField } from './solution/field.js';
export type { FiniteElementSolution } from './solution/solution.js';
export {
  finiteElementSpace,
  lagrange,
  type Quadrature,
  type QuadratureRule,
  type Space,
  type SpaceOptions,
} from './space/space.js';
export { spectralElements } from './space/spectral.js';
export { spectralPlugin } from './spectral-plugin.js';
export { traceSpace, type TraceSpace } from './trace/trace-space.js';
