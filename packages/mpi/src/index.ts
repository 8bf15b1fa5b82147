export { type World, withMpi } from './with-mpi.js';
