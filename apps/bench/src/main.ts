import { Argument, Command } from 'commander';
import { compareMethods } from './methods.js';
import { compareWithPeers } from './peers.js';
import { PROBLEMS } from './problems.js';

const program = new Command('pnpm bench').description('Benchmarks. Run nothing else meanwhile.');

program
  .command('petsc', { isDefault: true })
  .description('Times Schwarzkit beside PETSc, to a relative residual of 1e-8.')
  .addArgument(new Argument('[problem]').choices(Object.keys(PROBLEMS)).default('poisson2d'))
  .option('--peer <folder>', 'a conda environment with petsc4py and MPICH')
  .option('--n <nodes>', 'nodes along each axis', Number)
  .option('--workers <count>', 'our threads, and MPI ranks of the peer', Number, 2)
  .option('--repeats <count>', 'runs of each solver; the median counts', Number, 3)
  .action(compareWithPeers);

program
  .command('methods')
  .description('Times each of our methods on each kind of problem.')
  .option('--workers <count>', 'threads', Number, 2)
  .option('--limit <seconds>', 'the time after which a run is given up', Number, 20)
  .action(compareMethods);

program.parse();
