import { Argument, Command, Option } from 'commander';
import { compareWithScikitFem, SKFEM_SOLVERS } from './fem.js';
import { compareMemory } from './memory/compare.js';
import { comparePartitions } from './partition.js';
import { countIterations, modelRanks } from './scale/study.js';
import { measureBandwidth } from './solvers/bandwidth.js';
import { compareCholesky } from './solvers/cholesky.js';
import { compareSizes, compareWorkers } from './solvers/growth.js';
import { compareMethods } from './solvers/methods.js';
import { compareWithThreads } from './solvers/mpi.js';
import { compareAuto, compareSchwarz } from './solvers/petsc.js';
import { PROBLEMS } from './systems/problems.js';
import { readingCommand } from './reading/compare.js';
import { growthCommand } from './reading/growth.js';

type ScaleOptions = Record<'subdomain' | 'side' | 'latency' | 'bandwidth', number> & { ranks: string };

const program = new Command('pnpm bench').description('Benchmarks. Run nothing else meanwhile.');

/** What `pnpm bench` runs by itself: the tables of docs/benchmarks.md. */
const COMPARISONS = ['auto', 'schwarz', 'workers', 'bandwidth', 'sizes', 'cholesky', 'partition', 'fem', 'reading'];

program
  .command('all', { isDefault: true })
  .description(`Runs ${COMPARISONS.join(', ')}.`)
  .option('--peer <folder>', 'a conda environment with the peers')
  .option('--node <programs...>', 'further Node programs to run ours with')
  .action(async (given: object) => {
    for (const command of program.commands.filter((each) => COMPARISONS.includes(each.name()))) {
      for (const [key, value] of Object.entries(given)) command.setOptionValue(key, value);
      await command.parseAsync([], { from: 'user' });
    }
  });

function timing(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--workers <count>', 'our threads, and the ranks of a peer', Number, 2)
    .option('--repeats <count>', 'runs of each solver; the median counts', Number, 3);
}

function besidePetsc(name: string, description: string): Command {
  return timing(name, description)
    .addArgument(new Argument('[problems...]').choices(Object.keys(PROBLEMS)))
    .option('--peer <folder>', 'a conda environment with petsc4py and MPICH')
    .option('--node <programs...>', 'further Node programs to run ours with')
    .option('--n <nodes>', 'nodes along each axis, or refinements of a mesh', Number);
}

besidePetsc('auto', "Times auto beside PETSc's fastest solver, to a residual of 1e-8.").action(compareAuto);
besidePetsc('schwarz', "Times two-level Schwarz beside PETSc's Schwarz methods.").action(compareSchwarz);
timing('workers', 'Times several workers beside one.').action(compareWorkers);
timing('bandwidth', "Measures the main kernels' share of the machine's bandwidth.").action(measureBandwidth);
timing('sizes', 'Measures time and memory at ten times the unknowns, up to ten million.').action(compareSizes);

program
  .command('mpi')
  .description('Times "schwarz solve" on MPI ranks beside threads.')
  .addArgument(new Argument('[problem]').choices(Object.keys(PROBLEMS)).default('poisson2d'))
  .option('--mpiexec <command>', 'the launcher, with its flags', 'mpiexec')
  .option('--n <nodes>', 'nodes along each axis', Number)
  .option('--workers <count>', 'threads, and ranks', Number, 2)
  .option('--repeats <count>', 'runs of each; the median counts', Number, 5)
  .action(compareWithThreads);

program
  .command('memory')
  .description('Measures the peak memory of a rank of "schwarz run --mpi" on one box, alone and among several.')
  .option('--mpiexec <command>', 'the launcher, with its flags', 'mpiexec')
  .option('--cells <count>', 'squares along each side', Number, 1024)
  .option('--ranks <count>', 'the ranks to compare with one', Number, 8)
  .option('--set <key=value...>', 'changes to the case', [])
  .action(compareMemory);

program
  .command('methods')
  .description('Times each of our methods on each kind of problem.')
  .option('--workers <count>', 'threads', Number, 2)
  .option('--limit <seconds>', 'the time after which a run is given up', Number, 20)
  .action(compareMethods);

const definite = Object.keys(PROBLEMS).filter((name) => PROBLEMS[name].definite && !PROBLEMS[name].steps);

program
  .command('cholesky')
  .description('Times the sparse Cholesky factorization beside CHOLMOD.')
  .addArgument(new Argument('[problem]').choices(definite).default('poisson2d'))
  .option('--peer <folder>', 'a conda environment with scikit-sparse')
  .option('--n <nodes>', 'nodes along each axis', Number)
  .option('--repeats <count>', 'runs of each solver; the median counts', Number, 3)
  .action(compareCholesky);

program
  .command('partition')
  .description("Compares the partitioner's edge cuts with those of METIS.")
  .argument('[meshes...]', "Gmsh files; by default the examples'")
  .option('--peer <folder>', 'a conda environment with pymetis')
  .option('--repeats <count>', 'seeds for each partitioner; the median counts', Number, 3)
  .action(comparePartitions);

program
  .command('fem')
  .description('Times assembly and a whole run on the refined heat sink, beside scikit-fem.')
  .option('--peer <folder>', 'a conda environment with scikit-fem')
  .addOption(new Option('--solver <name>', "the peer's solver").choices(SKFEM_SOLVERS).default(SKFEM_SOLVERS[0]))
  .option('--refine <times>', 'uniform refinements of the mesh', Number, 1)
  .option('--degree <degree>', 'of the elements: 1 or 2', Number, 2)
  .option('--workers <count>', 'our threads', Number, 2)
  .option('--repeats <count>', 'runs of each program; the median counts', Number, 3)
  .action(compareWithScikitFem);

program
  .command('scale')
  .description('Counts iterations up to 10,000 subdomains, counts messages, and models 1,000 and 10,000 ranks.')
  .addArgument(new Argument('[only]').choices(['subdomains', 'ranks']))
  .option('--subdomain <nodes>', 'nodes along the side of a subdomain, where iterations are counted', Number, 10)
  .option('--side <nodes>', "nodes along the side of a rank's box, where messages are counted", Number, 128)
  .addOption(new Option('--ranks <count>', 'the most threads to count on').choices(['64', '128', '256']).default('64'))
  .option('--latency <microseconds>', 'assumed for a message', Number, 10)
  .option('--bandwidth <GB/s>', 'assumed for each rank', Number, 1)
  .action(async (only: string | undefined, { subdomain, ranks, ...options }: ScaleOptions) => {
    if (only !== 'ranks') await countIterations({ side: subdomain });
    if (only !== 'subdomains') await modelRanks({ ...options, ranks: Number(ranks) });
  });

program.addCommand(readingCommand).addCommand(growthCommand);

await program.parseAsync();
