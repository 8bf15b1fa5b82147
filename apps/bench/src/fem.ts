// The refined heat sink, from the mesh file to the VTU file: `schwarz run` beside scikit-fem.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { RunSummary } from 'schwarzkit';
import { beside, CLI } from './harness/paths.js';
import { pythonWith } from './harness/python.js';
import { inScratchFolder } from './harness/scratch.js';
import { table } from './harness/table.js';
import { inTurns, median } from './harness/turns.js';

/** The solvers in peers/skfem_peer.py, the fastest first. */
export const SKFEM_SOLVERS = ['aggregation', 'cholmod', 'classical', 'superlu'];

interface Options {
  readonly peer?: string;
  readonly solver: string;
  readonly refine: number;
  readonly degree: number;
  readonly workers: number;
  readonly repeats: number;
}

/** What a run tells of itself. `assembly` is the seconds from the mesh to the matrix and load, numbering included. */
interface Figures {
  readonly assembly: number;
  readonly unknowns: number;
  readonly iterations: number;
  readonly residual: number;
  readonly min: number;
  readonly max: number;
}

interface Program {
  readonly name: string;
  run(folder: string): Figures;
}

const TOLERANCE = 1e-8;
/** The two cut some tetrahedra along different inner diagonals, so refined answers differ by discretization error. */
const AGREEMENT = { unrefined: 1e-7, refined: 1e-3 };

const MESH = beside('../../../examples/meshes/heat_sink.msh');

function schwarzkit(workers: number, { refine, degree }: Options): Program {
  const command = [CLI, 'run', beside('../../../examples/heat-sink.yaml'), '--json'];
  const changes = [`mesh=${JSON.stringify({ file: MESH, refine })}`, `discretization.degree=${degree}`];
  const args = [...command, '--workers', workers, ...changes.flatMap((change) => ['--set', `domains.sink.${change}`])];
  return {
    name: `Schwarzkit, ${workers} worker${workers === 1 ? '' : 's'}`,
    run(folder) {
      const summary = JSON.parse(
        execFileSync(process.execPath, [...args.map(String), '--out', folder], { encoding: 'utf8', stdio: 'pipe' }),
      ) as RunSummary;
      const { min, max } = summary.domains.sink.temperature;
      return { ...summary, assembly: summary.seconds.assemble, min, max };
    },
  };
}

function scikitFem({ peer, solver, refine, degree, workers }: Options): Program | undefined {
  const python = pythonWith(peer, 'skfem', "scikit-fem meshio pyamg scikit-sparse 'libblas=*=*openblas'");
  const args = [MESH, '--refine', refine, '--degree', degree, '--solver', solver];
  return (
    python && {
      name: `scikit-fem, ${solver}`,
      run: (folder) => python('skfem_peer.py', [...args, '--out', join(folder, 'sink.vtu')], workers) as Figures,
    }
  );
}

function timed(program: Program): Figures & { readonly whole: number } {
  return inScratchFolder((folder) => {
    const began = performance.now();
    return { ...program.run(folder), whole: (performance.now() - began) / 1000 };
  });
}

/** Prints the table, and fails if the two have not solved the same problem. */
export function compareWithScikitFem(options: Options): void {
  const { refine, degree, workers, repeats } = options;
  const peer = scikitFem(options);
  const programs = [...[...new Set([workers, 1])].map((count) => schwarzkit(count, options)), ...(peer ? [peer] : [])];
  const results = inTurns(
    programs.map((program) => () => timed(program)),
    repeats,
  ).map((runs, i) => ({
    ...runs[0],
    name: programs[i].name,
    assembly: median(runs.map(({ assembly }) => assembly)),
    whole: median(runs.map(({ whole }) => whole)),
  }));

  const [first] = results;
  const rival = peer && results.at(-1);
  const headings = ['Assembly, s', 'Speed-up', 'Whole run, s', 'Speed-up', 'Iterations', 'Residual', 'Temperature'];
  const row = table(`Heat sink, refine ${refine}, degree ${degree}, ${first.unknowns} unknowns`, [
    'Program',
    ...headings,
  ]);
  for (const result of results) {
    const { name, unknowns, iterations, residual, min, max } = result;
    const times = (['assembly', 'whole'] as const).flatMap((key) => [
      result[key].toFixed(2),
      rival ? (rival[key] / result[key]).toFixed(1) : '',
    ]);
    const range = `${min.toFixed(5)} to ${max.toFixed(5)}`;
    row([name, ...times, iterations, residual.toExponential(1), range]);
    const distance = Math.max(Math.abs(min - first.min), Math.abs(max - first.max)) / first.max;
    const allowed = AGREEMENT[refine === 0 ? 'unrefined' : 'refined'];
    if (unknowns === first.unknowns && distance <= allowed && residual <= 2 * TOLERANCE) continue;
    console.error(`${name} has not solved the same problem to the same residual.`);
    process.exitCode = 1;
  }
}
