// Small transient cases. Between them they use every part that remembers something from one window to the next.

/** An example, by its name, with overrides. */
export interface SmallCase {
  readonly example: string;
  readonly name: string;
  readonly set: readonly string[];
}

const from = (example: string, name: string, ...set: string[]): SmallCase => ({ example, name, set });

const cells = (counts: Record<string, string>): string[] =>
  Object.entries(counts).map(([domain, count]) => `domains.${domain}.mesh.box.cells=${count}`);

const TWO_RATES = cells({ left: '[2, 2]', right: '[2, 3]' });
const ONE_RATE = [...TWO_RATES, 'domains.left.time=null', 'domains.right.time=null'];
const SLAB = ['domains.bracket.mesh={ box: { min: [0, 0], max: [2, 1], cells: [10, 5] } }'];

// prettier-ignore
export const CASES: readonly SmallCase[] = [
  from('multirate', 'two rates', ...TWO_RATES),
  from('multirate', 'two rates, BDF2, quasi-Newton', ...TWO_RATES, 'time.integrator=bdf2', 'coupling.method=iqn-ils'),
  from('multirate', 'two rates, nonlinear, Aitken', ...TWO_RATES, 'domains.left.physics.diffusivity=1 + u^2 / 10',
    'domains.left.initial=steady', 'coupling={ method: aitken, tolerance: 1e-4 }', 'time.end=0.6'),
  from('multirate', 'two rates, iterative solves', ...TWO_RATES, 'solver={ method: ras, subdomains: 2 }', 'time.end=0.6'),
  from('multirate', 'chosen steps', ...ONE_RATE, 'time={ end: 1, step: auto, tolerance: 1e-2 }'),
  from('multirate', 'mortar', ...ONE_RATE, 'interfaces.0.transmission=nicem', 'time.step=0.1'),
  from('hot-spot', 'two-level solves', ...SLAB, 'solver={ method: as, subdomains: 4, coarse: geneo }', 'time.step=0.01', 'output.every=3'),
  from('hot-spot', 'explicit-implicit', ...SLAB, 'time={ end: 0.01, step: 0.001 }', 'output.every=3'),
  from('stirred-tank', 'characteristics, few sweeps', ...cells({ tank: '[10, 10]' }), 'solver.overlap=1', 'time.end=0.5'),
  from('cooling-network', '3D and 1D', ...cells({ block: '[2, 3, 2]' }), 'time.end=160'),
  from('double-slit', 'complex, cut in four', ...cells({ plane: '[18, 4]' }), 'solver.subdomains=4', 'time={ end: 0.08, step: 0.01, window: 0.01, integrator: crank-nicolson }'),
  from('filter-block', 'Stokes and Darcy', 'time={ end: 0.4, step: 0.1, integrator: bdf2 }'),
  from('quenched-skin', 'patch', ...cells({ skin: '[6, 3]', block: '[5, 8]' }), 'time.end=2'),
  from('river-mouth', 'overlap, nonlinear', ...cells({ river: '[22, 2]', estuary: '[19, 2]' }), 'time.end=0.6'),
  from('spinning-dye', 'conservation law, cut in four', ...cells({ tank: '6' }), 'time.end=pi / 8'),
  from('waterflood', 'two conservation laws', ...cells({ sandstone: '[12, 2]', siltstone: '[8, 2]' })),
  from('mountain-flow', 'shallow water', 'domains.atmosphere.mesh.sphere.cells=10', 'time.end=4 * 3600', 'output.every=2'),
];
