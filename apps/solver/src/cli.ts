#!/usr/bin/env node
import { checkLimits, InputError, type Limits } from '@schwarzkit/core';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { createRequire } from 'node:module';
import type { Action, Flags } from './commands/command.js';
import type { Ranks } from './jobs.js';
import { execute, fail, reserveStdout } from './terminal/execute.js';
import { underMpi, warnOfCopies } from './terminal/mpi.js';

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function limit(text: string, earlier: Limits = {}): Limits {
  const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!value) throw new InvalidArgumentError('Write NAME=NUMBER, as in cells=1e8.');
  const limits = { ...earlier, [name]: Number(value) };
  try {
    checkLimits(limits);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
  return limits;
}

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

const program = new Command('schwarz')
  .description('Solves PDEs and sparse linear systems by domain decomposition.')
  .version(version)
  .option('--json', 'print one JSON document on stdout')
  .option('--workers <n>', 'threads (default: the cores, if the problem is large enough to gain)', count)
  .option('--mpi', 'be one rank of those that mpiexec or srun starts; rank 0 prints')
  .option('--plugin <module>', 'load plugins from a file or a package (repeatable)', collect)
  .option('--set <key=value>', 'override a key, as in solver.overlap=2 (repeatable)', collect)
  .option('--limit <name=number>', 'change a limit on input, as in cells=1e8 (repeatable)', limit)
  .addHelpText('after', '\nExit codes: 0 done, 2 bad input, 3 the solve failed, 1 a defect.')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => undefined })
  .exitOverride();

let ranks: Ranks | undefined;

/** Each command's code is loaded only when it runs, which keeps start-up short. */
function command(usage: string, description: string, load: () => Promise<{ action: Action }>): Command {
  const added = program.command(usage).description(description);
  return added.action(() => {
    const flags = { ...added.optsWithGlobals<Flags>(), ranks };
    if (ranks && (flags.workers ?? 1) > 1)
      program.error('Under --mpi each process is one rank, so --workers cannot be used.');
    return execute(
      async (onProgress, stops) => (await load()).action(added.args[0], { ...flags, ...stops }, onProgress),
      flags,
    );
  });
}

command('init [from]', 'write a commented case, from a template or a Gmsh mesh', () => import('./commands/init.js'))
  .option('--physics <type>', 'for a mesh: heat (the default), diffusion, darcy, elasticity or stokes')
  .option('--split', 'for a mesh: make each region a domain, and join those that touch')
  .option('--out <file>', 'where to write the case (default: case.yaml)')
  .addHelpText('after', '\nTemplates: heat (the default), transient, coupled, poisson, elasticity, flow.');
command('run <case>', 'solve a YAML or JSON case', () => import('./commands/run.js'))
  .option('--out <folder>', 'where to write the results (default: results/CASE)')
  .option('--resume', 'go on from the checkpoint among the results')
  .option('--verify', 'also solve it undivided, and report the distance');
command('solve <matrix>', 'solve A x = b from a Matrix Market file', () => import('./commands/solve.js'))
  .option('--rhs <file>', 'the right-hand side (default: all ones)')
  .option('--out <file>', 'where to write the solution');
command('sweep <case>', 'run a case for each value of some keys, and plot it', () => import('./commands/sweep.js'))
  .requiredOption('--over <key=list>', "as in 'solver.overlap=[1, 2, 4]' (repeat it for a grid)", collect)
  .option('--plot <figure>', 'what to plot, such as iterations, l2Error or probes.tip (repeatable)', collect)
  .option('--out <folder>', 'where to write the table and the plot (default: results/CASE-sweep)');
command('check <case>', 'do everything short of solving a case', () => import('./commands/check.js'));
command('inspect <file>', 'describe a mesh or a matrix', () => import('./commands/inspect.js'));
command('reproduce [paper]', "recompute a paper's results, or all papers'", () => import('./commands/reproduce.js'))
  .option('--full', 'add the large tables')
  .option('--out <folder>', 'draw the figures there, as SVG and CSV');
command('plugins', 'list the plugins and their options', () => import('./commands/plugins.js'));
command(
  'new-plugin <folder>',
  'start a package with a transmission condition',
  () => import('./commands/new-plugin.js'),
);
command('schema', 'print the JSON Schema of case files, for editors', () => import('./commands/schema.js')).option(
  '--out <file>',
  'write it there',
);

// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

// These two are needed before parsing, so that a wrong command line is reported in JSON too, and by one rank only.
const [json, mpi] = ['--json', '--mpi'].map((flag) => process.argv.includes(flag));

async function main(given?: Ranks): Promise<void> {
  ranks = given;
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return;
    const cause = error.code === 'commander.help' ? 'A command is needed.' : error.message.replace(/^error: /, '');
    fail(new InputError('usage', { message: cause.replace('\n', ' '), hint: 'See "schwarz --help".' }), json);
  }
}

if (mpi && json) reserveStdout();
if (!mpi) warnOfCopies();
await (mpi ? underMpi(main).catch((error: unknown) => fail(error, json)) : main());
