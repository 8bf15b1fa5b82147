// The refined heat sink, from the mesh file to the VTU file: `schwarz run` beside scikit-fem.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunSummary } from 'schwarzkit';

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

const INSTALL = `scikit-fem was not found, so only Schwarzkit is timed. To compare, install it and name its folder:
  micromamba create -y -p PEER -c conda-forge python=3.12 scikit-fem meshio pyamg scikit-sparse 'libblas=*=*openblas'
  pnpm bench fem --peer PEER`;

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const MESH = beside('../../../examples/meshes/heat_sink.msh');

function output(command: string, args: readonly (string | number)[], env = process.env): string {
  return execFileSync(command, args.map(String), { env, encoding: 'utf8', stdio: 'pipe' });
}

function schwarzkit(workers: number, { refine, degree }: Options): Program {
  const command = [beside('../../solver/dist/cli.js'), 'run', beside('../../../examples/heat-sink.yaml'), '--json'];
  const changes = [`mesh=${JSON.stringify({ file: MESH, refine })}`, `discretization.degree=${degree}`];
  const args = [...command, '--workers', workers, ...changes.flatMap((change) => ['--set', `domains.sink.${change}`])];
  return {
    name: `Schwarzkit, ${workers} worker${workers === 1 ? '' : 's'}`,
    run(folder) {
      const summary = JSON.parse(output(process.execPath, [...args, '--out', folder])) as RunSummary;
      const { min, max } = summary.domains.sink.temperature;
      return { ...summary, assembly: summary.seconds.assemble, min, max };
    },
  };
}

function scikitFem({ peer, solver, refine, degree }: Options): Program | undefined {
  const python = peer && join(peer, 'bin', 'python');
  if (!python || spawnSync(python, ['-c', 'import skfem, meshio']).status !== 0) return undefined;
  // OpenBLAS is left to pick the processor's best kernels.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const args = [beside('../peers/skfem_peer.py'), MESH, '--refine', refine, '--degree', degree, '--solver', solver];
  return {
    name: `scikit-fem, ${solver}`,
    run: (folder) => JSON.parse(output(python, [...args, '--out', join(folder, 'sink.vtu')], env)) as Figures,
  };
}

function timed(program: Program): Figures & { readonly whole: number } {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-bench-'));
  try {
    const began = performance.now();
    return { ...program.run(folder), whole: (performance.now() - began) / 1000 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** Prints the table, and fails if the two have not solved the same problem. They take turns, so a slow spell falls on all. */
export function compareWithScikitFem(options: Options): void {
  const { refine, degree, workers, repeats } = options;
  const peer = scikitFem(options);
  if (!peer) console.error(INSTALL);
  const programs = [...[...new Set([workers, 1])].map((count) => schwarzkit(count, options)), ...(peer ? [peer] : [])];
  const rounds = Array.from({ length: repeats }, (_, round) =>
    programs.map((program) => {
      console.error(`${program.name}, run ${round + 1} of ${repeats}`);
      return timed(program);
    }),
  );
  const results = programs.map(({ name }, i) => ({
    ...rounds[0][i],
    name,
    assembly: median(rounds.map((round) => round[i].assembly)),
    whole: median(rounds.map((round) => round[i].whole)),
  }));

  const [first] = results;
  const rival = peer && results.at(-1);
  const machine = `${cpus()[0].model}, Node ${process.version}`;
  console.log(`Heat sink, refine ${refine}, degree ${degree}, ${first.unknowns} unknowns: ${machine}\n`);
  console.log('| Program | Assembly, s | Speed-up | Whole run, s | Speed-up | Iterations | Residual | Temperature |');
  console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
  for (const result of results) {
    const { name, unknowns, iterations, residual, min, max } = result;
    const times = (['assembly', 'whole'] as const).flatMap((key) => [
      result[key].toFixed(2),
      rival ? (rival[key] / result[key]).toFixed(1) : '',
    ]);
    const range = `${min.toFixed(5)} to ${max.toFixed(5)}`;
    console.log(`| ${[name, ...times, iterations, residual.toExponential(1), range].join(' | ')} |`);
    const distance = Math.max(Math.abs(min - first.min), Math.abs(max - first.max)) / first.max;
    const allowed = AGREEMENT[refine === 0 ? 'unrefined' : 'refined'];
    if (unknowns === first.unknowns && distance <= allowed && residual <= 2 * TOLERANCE) continue;
    console.error(`${name} has not solved the same problem to the same residual.`);
    process.exitCode = 1;
  }
}
