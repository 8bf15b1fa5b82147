export { minimumDegree } from './ordering/minimum-degree.js';
export { reverseCuthillMcKee } from './ordering/reverse-cuthill-mckee.js';
export { type Components, connectedComponents } from './structure/components.js';
export { type Graph, graphOf } from './structure/graph.js';
export { type Overlap, overlapGrower } from './structure/overlap.js';
export { edgeCut, partMembers } from './structure/parts.js';
export { subgraph } from './structure/subgraph.js';
