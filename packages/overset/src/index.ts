export { planeChart, sphereChart, type Chart } from './grids/chart.js';
export type { CubicStencil } from './grids/stencil.js';
export { StructuredGrid, type StructuredGridOptions } from './grids/structured-grid.js';

export { planeGeometry, sphereGeometry, type PointRule, type SurfaceGeometry } from './sets/geometry.js';
export { circleArcs, planePatches, yinYang } from './sets/layouts.js';
export type { CircleArcsOptions, PlanePatch, YinYangOptions } from './sets/layouts.js';
export { Overset, type SurfaceScalar, type SurfaceVector } from './sets/overset.js';
export { oversetPicture, type OversetPicture } from './sets/picture.js';
export { OversetQuadrature } from './sets/quadrature.js';
export { oversetGradient } from './sets/slopes.js';

export { OversetHelmholtz } from './elliptic/overset-helmholtz.js';
export type { OversetHelmholtzOptions, OversetIteration, OversetLoad } from './elliptic/overset-helmholtz.js';

export { ShallowWater, type ShallowWaterOptions, type ShallowWaterState } from './flow/shallow-water.js';
export { OversetTransport, type OversetTransportOptions } from './flow/transport.js';

export * from './models/contract.js';
export { oversetPhysicsPlugins } from './models/plugins.js';
