export type { WorldLaunchOptions } from './supervisor/lead.js';
export { type World, withMpi } from './with-mpi.js';
