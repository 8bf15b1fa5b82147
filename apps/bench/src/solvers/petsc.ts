import type { SolverSettings } from '@schwarzkit/cases';
import { gigabytes, table } from '../harness/table.js';
import { PROBLEMS } from '../systems/problems.js';
import { ours, petsc, versionOf, withSystem, type StoredSystem } from './contenders.js';
import { race, ratioOf, shortlist, timeOf, type Result } from './race.js';

export interface PetscOptions {
  readonly peer?: string;
  readonly n?: number;
  readonly workers: number;
  readonly repeats: number;
  /** Further Node programs to run ours with. */
  readonly node?: readonly string[];
}

/** Likely winners first, so that the rest are cut short. */
const SCHWARZ = ['asm-incomplete', 'asm-exact'];
const ALL = ['boomeramg-tuned', 'boomeramg', 'gamg', 'suitesparse', 'mumps', ...SCHWARZ];
const STANDARD = ['poisson2d', 'poisson3d', 'contrast2d', 'vortex2d', 'heat2d'];
/** Our Schwarz methods, each with the unknowns that its subdomains have. Bands need a numbering with locality. */
const OUR_SCHWARZ: Readonly<Record<string, readonly [number, SolverSettings]>> = {
  'ras, bands': [4000, { method: 'ras', partition: 'bands' }],
  ras: [1000, { method: 'ras' }],
  'ras, bicgstab': [1000, { method: 'ras', krylov: 'bicgstab' }],
};

/** Prints a row for each problem, and returns each one's ratios by Node program. */
function compare(
  title: string,
  problems: readonly string[],
  { peer, n, workers, repeats, node = [] }: PetscOptions,
  solvers: readonly string[],
  settingsFor: (system: StoredSystem) => Readonly<Record<string, SolverSettings>>,
): number[][] {
  const nodes = [process.execPath, ...node];
  const peers = petsc(solvers, workers, peer);
  const headings = nodes.flatMap((each) => [versionOf(each), 'Ratio']);
  const row = table(`${title}, on ${workers} cores, in seconds (iterations)`, [
    ...['System', 'Unknowns', 'PETSc', 'Time', 'Ours', ...headings],
    ...['Peak GB, PETSc', 'Peak GB, ours'],
  ]);
  return problems.map((problem) =>
    withSystem(problem, n, (system) => {
      const settings = settingsFor(system);
      const candidates = Object.keys(settings).map((name) => ours(name, settings[name], workers));
      const names = (candidates.length > 1 ? shortlist(candidates, system) : candidates).map(({ name }) => name);
      const teams = nodes.map((each) => names.map((name) => ours(name, settings[name], workers, each)));
      const [rival, ...own] = race([shortlist(peers, system), ...teams], system, repeats);
      requireAgreement(problem, rival, own);
      const ratios = own.map((result) => ratioOf(result, rival));
      const times = own.flatMap((result, k) => [timeOf(result), Number.isNaN(ratios[k]) ? '' : ratios[k].toFixed(2)]);
      const peaks = [rival, own[0]].map((result) => gigabytes(result?.peakBytes));
      row([problem, system.rows, rival?.name ?? '', timeOf(rival), own[0]?.name ?? '', ...times, ...peaks]);
      return ratios;
    }),
  );
}

function requireAgreement(problem: string, rival: Result | undefined, own: readonly (Result | undefined)[]): void {
  const agrees = (result?: Result): boolean =>
    result !== undefined && Math.abs(result.solutionNorm / (rival ?? result).solutionNorm - 1) < 1e-5;
  if (own.every(agrees)) return;
  console.error(`${problem}: Schwarzkit failed, or its answer is not PETSc's.`);
  process.exitCode = 1;
}

/** `auto` beside the fastest of PETSc's configurations. */
export function compareAuto(named: readonly string[], options: PetscOptions): void {
  const problems = named.length > 0 ? named : Object.keys(PROBLEMS);
  const ratios = compare("`auto` and PETSc's fastest", problems, options, ALL, () => ({ auto: {} }));
  if (!STANDARD.every((problem) => problems.includes(problem))) return;
  const means = ratios[0].map(
    (_, k) =>
      STANDARD.reduce((product, name) => product * ratios[problems.indexOf(name)][k], 1) ** (1 / STANDARD.length),
  );
  console.log(`\nGeometric mean on ${STANDARD.join(', ')}: ${means.map((mean) => mean.toFixed(2)).join(', ')}`);
}

/** Two-level Schwarz beside the faster of PETSc's one-level methods. */
export function compareSchwarz(named: readonly string[], options: PetscOptions): void {
  const problems = named.length > 0 ? named : ['poisson2d', 'contrast2d', 'vortex2d'];
  const settingsFor = ({ rows }: StoredSystem): Record<string, SolverSettings> =>
    Object.fromEntries(
      Object.entries(OUR_SCHWARZ).map(([name, [size, settings]]) => [
        name,
        { ...settings, subdomains: Math.max(1, Math.floor(rows / size)) },
      ]),
    );
  compare("Schwarz and PETSc's faster PCASM", problems, options, SCHWARZ, settingsFor);
}
