import { family } from '../support/mpi.js';

if (!family) throw new Error('These tests need the mpiexec of MPICH or Open MPI: on the path, or named by MPIEXEC.');
