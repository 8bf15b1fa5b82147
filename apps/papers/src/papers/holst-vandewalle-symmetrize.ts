import { solve, spectrumBounds } from '@schwarzkit/linalg';
import { cellCount } from '@schwarzkit/mesh';
import {
  additiveSchwarz,
  coarseLevel,
  decompose,
  errorOperator,
  multigrid,
  multiplicativeSchwarz,
  nestedSpace,
  relaxation,
  sequence,
  twoLevel,
  type CoarseOperator,
  type Correction,
  type DecomposedSystem,
  type IterateOptions,
  type MultigridOptions,
} from '@schwarzkit/schwarz';
import { COUNTS } from '../data/holst-vandewalle.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { hexagon, molecule, sweepsByRows } from '../setups/molecule.js';
import { energyIterations, energyNorm, measuredAsymmetry } from '../tools/energy-norm.js';
import { spectralRadius } from '../tools/spectral-radius.js';

const SMOOTHINGS = ['f,0', 'f,b', 'f,f', 'fb,fb', 'ff,bb', 'ff,ff'];
const ITERATIONS_PLOT: Axes = {
  name: 'iterations',
  title: 'Multigrid with and without symmetry',
  x: { label: 'smoothing before and after', categories: SMOOTHINGS },
  y: logAxis('iterations'),
};

type Methods = Readonly<Record<string, () => Correction>>;

/** The paper's preconditioners, by name. */
function methodsOn(parts: DecomposedSystem, levels: number, operator: CoarseOperator): Methods {
  const cycle = (options: MultigridOptions) => (): Correction =>
    multigrid(parts, {
      coarsening: 'geometric',
      operator,
      coarsest: 3,
      smoother: (level) => relaxation(level, sweepsByRows('f')),
      ...options,
    });
  const words = SMOOTHINGS.map((pair): [string, () => Correction] => {
    const [pre, post] = pair.replace('0', '').split(',');
    return [`MG (${pair})`, cycle({ pre, post })];
  });
  const additive = ['fb', 'ffbb', 'fbfb'].map((pre): [string, () => Correction] => [
    `additive MG ${pre}`,
    cycle({ cycle: 'additive', pre, post: '' }),
  ]);

  const coarse = coarseLevel(parts, nestedSpace({ levels, operator }));
  const sweep = (word?: string): Correction =>
    multiplicativeSchwarz(parts, { order: 'natural', solver: word ? sweepsByRows(word) : undefined });
  const atOnce = (word?: string): Correction =>
    additiveSchwarz(parts, { solver: word ? sweepsByRows(word) : undefined });
  return {
    ...Object.fromEntries([...words, ...additive]),
    'DD exact forw': () => sequence(sweep(), coarse),
    'DD exact forw/forw': () => twoLevel({ local: sweep(), coarse, composition: 'repeated' }),
    'DD exact forw/back': () => twoLevel({ local: sweep(), coarse, composition: 'cycle' }),
    'DD symmetric forw/back': () => twoLevel({ local: sweep('fbfb'), coarse, composition: 'cycle' }),
    'DD adjointed forw/back': () => twoLevel({ local: sweep('ffff'), coarse, composition: 'cycle' }),
    // The adjoint of a sweep by bbbb takes the subdomains backwards, by ffff.
    'DD nonsymmetric forw/back': () => sequence(sweep('ffff'), coarse, sweep('bbbb').adjoint()),
    'additive DD exact': () => twoLevel({ local: atOnce(), coarse, composition: 'additive' }),
    'additive DD symmetric': () => twoLevel({ local: atOnce('fbfb'), coarse, composition: 'additive' }),
  };
}

/** A subdomain for each coarse triangle, and the methods with each kind of coarse matrix. */
function onMolecule(
  levels: number,
  radius: number | undefined,
  measure: (parts: DecomposedSystem, methods: Record<CoarseOperator, Methods>) => void,
): void {
  const problem = molecule(levels, radius);
  const partition = Array.from({ length: cellCount(problem.mesh) }, (_, cell) => cell >> (2 * levels));
  const parts = decompose(problem, { partition, overlap: 1 });
  try {
    measure(parts, {
      galerkin: methodsOn(parts, levels, 'galerkin'),
      rediscretized: methodsOn(parts, levels, 'rediscretized'),
    });
  } finally {
    parts.dispose();
  }
}

const fiveDigits = { absolute: 1e-5 };
const radiusOf = (B: Correction): number => spectralRadius(errorOperator(B));
const spectrumOf = (B: Correction): ReturnType<typeof spectrumBounds> =>
  spectrumBounds(B.matrix, { preconditioner: B, tolerance: 1e-7 });
const count = (parts: DecomposedSystem, B: Correction, options: IterateOptions): number =>
  energyIterations(parts, B, 1e-10, { shadow: new Float64Array(B.size).fill(1), maxIterations: 200, ...options });

function spectrum(ledger: Ledger, name: string, B: Correction, [low, high]: number[]): void {
  const { smallest, largest } = spectrumOf(B);
  ledger.near(`${name}: least eigenvalue of B A`, smallest, low, 'independent', fiveDigits);
  ledger.near(`${name}: greatest eigenvalue of B A`, largest, high, 'independent', fiveDigits);
}

/** Lemma 10: symmetrizing squares the A-norm, which is worse than squaring the radius. */
function penalty(ledger: Ledger, { matrix, rhs }: DecomposedSystem, methods: Methods): void {
  const work = solve(matrix.rows(), rhs).solution.reduce((sum, u, i) => sum + u * rhs[i], 0);
  ledger.near('f · u after three refinements', work, 0.65278796, 'independent', fiveDigits);
  for (const [oneWay, bothWays, radius, norm, symmetrized] of [
    ['MG (f,0)', 'MG (f,b)', 0.644993, 0.724259, 0.52455],
    ['DD exact forw', 'DD exact forw/back', 0.429312, 0.632994, 0.400682],
  ] as const) {
    const [ourNorm, ourSymmetrized] = [energyNorm(methods[oneWay]()), radiusOf(methods[bothWays]())];
    ledger.near(`${oneWay}: radius`, radiusOf(methods[oneWay]()), radius, 'independent', fiveDigits);
    ledger.near(`${oneWay}: A-norm`, ourNorm, norm, 'independent', fiveDigits);
    ledger.near(`${bothWays}: radius`, ourSymmetrized, symmetrized, 'independent', fiveDigits);
    ledger.near(`${bothWays}: radius, against that norm squared`, ourSymmetrized, ourNorm ** 2, 'exact', fiveDigits);
  }
  ledger.near(
    'DD exact forw/forw: radius',
    radiusOf(methods['DD exact forw/forw']()),
    0.188339,
    'independent',
    fiveDigits,
  );
  spectrum(ledger, 'additive DD exact', methods['additive DD exact'](), [0.354318, 5.001227]);
  spectrum(ledger, 'additive MG fb', methods['additive MG fb'](), [0.441334, 3.235079]);
}

/** Theorems 1 to 4, measured, and what the traits say without measuring. */
function symmetry(ledger: Ledger, methods: Methods, operator: CoarseOperator): void {
  const safe = [
    'MG (f,b)',
    'MG (ff,bb)',
    'MG (fb,fb)',
    'DD exact forw/back',
    'DD adjointed forw/back',
    'additive DD exact',
    'additive MG fb',
  ];
  const unsafe = ['MG (f,0)', 'MG (f,f)', 'DD exact forw', 'DD exact forw/forw', 'DD nonsymmetric forw/back'];
  for (const name of [...safe, ...unsafe]) {
    const B = methods[name]();
    const what = `${name}, ${operator}`;
    ledger.near(`${what}: traits allow CG`, Number(B.traits.definite), Number(safe.includes(name)), 'published');
    if (unsafe.includes(name)) ledger.bound(`${what}: asymmetry`, measuredAsymmetry(B), '>', 0.04, 'independent');
    else {
      ledger.bound(`${what}: asymmetry`, measuredAsymmetry(B), '<', 1e-12, 'exact');
      const { smallest } = spectrumBounds(B.matrix, { preconditioner: B });
      ledger.bound(`${what}: least eigenvalue of B A`, smallest, '>', 0, 'exact');
    }
  }
}

function counts(ledger: Ledger, parts: DecomposedSystem, methods: Record<CoarseOperator, Methods>): void {
  for (const [krylov, rows] of COUNTS) {
    const computed = rows.map(([method, independent]) => {
      const [name, operator = 'galerkin'] = method.split(', ');
      const ours = count(parts, methods[operator as CoarseOperator][name](), { krylov });
      const allowance = { absolute: 2, relative: krylov === 'bicgstab' ? 0.2 : 0.1 };
      ledger.near(`${method}, Krylov method ${krylov}: iterations`, ours, independent, 'independent', allowance);
      const place = SMOOTHINGS.findIndex((pair) => method === `MG (${pair})`);
      if (place >= 0) ledger.plot(ITERATIONS_PLOT, `Krylov method ${krylov}`, place, ours, { independent });
      return ours;
    });
    ledger.differs({
      what: `Iterations with Krylov method ${krylov}: ${rows.map(([method]) => method).join('; ')}`,
      published: rows.map((row) => row[2]).join(', '),
      computed: computed.join(', '),
      reason:
        "The paper's mesh, coefficients and charges are not published, so ours are for a problem of the same kind.",
    });
  }
  const forced = count(parts, methods.galerkin['MG (f,0)'](), { krylov: 'cg', unchecked: true });
  ledger.bound('MG (f,0), forced into CG: iterations, counted up to 200', Math.min(forced, 200), '>', 100, 'published');
}

export const holstVandewalle: Paper = {
  name: 'holst-vandewalle-symmetrize',
  citation: 'M. Holst and S. Vandewalle, "Schwarz methods: to symmetrize or not to symmetrize", conference version.',
  run(ledger, effort) {
    const mesh = hexagon(4);
    ledger.near('Triangles after four refinements', cellCount(mesh), 2560, 'published');
    ledger.near('Nodes after four refinements', mesh.coordinates.length / 3, 1329, 'published');
    onMolecule(3, 0.7, (parts, { rediscretized }) => {
      const [name, B] = ['MG (f,b), rediscretized, a wider molecule', rediscretized['MG (f,b)']()];
      ledger.near(`${name}: radius, so it diverges alone`, radiusOf(B), 1.369566, 'independent', fiveDigits);
      spectrum(ledger, name, B, [0.592415, 2.369566]);
      ledger.near(`${name}: CG iterations`, count(parts, B, { krylov: 'cg' }), 16, 'independent');
    });
    if (effort === 'quick') return;
    onMolecule(3, undefined, (parts, methods) => {
      penalty(ledger, parts, methods.galerkin);
      for (const operator of ['galerkin', 'rediscretized'] as const) symmetry(ledger, methods[operator], operator);
    });
    onMolecule(4, undefined, (parts, methods) => counts(ledger, parts, methods));
  },
};
