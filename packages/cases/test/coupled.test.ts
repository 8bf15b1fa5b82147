import { defineJoint, contactJoint } from '@schwarzkit/coupling';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { checkCase, defaultRegistry, readCase, resultFiles, runCase, workersFor } from '../src/index.js';

/** Two walls in series, on meshes that do not match. In the steady state 1 flows through them. */
const WALLS = `
domains:
  a:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 4 } }
    physics: diffusion
    boundaries: { xmin: { dirichlet: 1.25 } }
    probes: { p: [0.5, 0.5] }
  b:
    mesh: { box: { min: [1, 0], max: [2, 1], cells: 5 } }
    physics: { type: diffusion, diffusivity: 4 }
    boundaries: { xmax: { dirichlet: 0 } }
    probes: { p: [1.5, 0.5] }
interfaces:
  - between: [a, b]
coupling: { tolerance: 1e-11 }
`;
const TIME = 'time={ end: 0.4, step: 0.1 }';
const SOURCE = 'domains.a.physics={ type: diffusion, source: 3 * y }';
const ON_ONE_MESH = ['interfaces=null', 'domains.b.mesh={ of: a }', 'domains.b.probes.p=[0.5, 0.5]'];

const read = (set = [], options = {}) => readCase(WALLS, { file: 'w.yaml', set, ...options });
async function run(set = [], options = {}) {
  const { case: given, registry } = await read(set);
  return runCase(structuredClone(given), { registry, ...options });
}
const summaryOf = async (...set) => (await run(set, { verify: true })).summary;
const text = (bytes) => new TextDecoder().decode(bytes);

describe('interfaces', () => {
  it('lists what crosses among the flows, and reports the contact', async () => {
    const { domains, interfaces } = await summaryOf();
    const near = (value) => expect.closeTo(value, 9);
    expect(domains.a.u).toMatchObject({ probes: { p: near(0.75) }, flows: { xmin: near(1), 'a-b': near(-1) } });
    expect(domains.b.u.flows).toEqual({ xmax: near(-1), 'a-b': near(1) });
    expect(interfaces['a-b']).toMatchObject({ flows: { a: near(-1), b: near(1) }, measure: near(1), matching: false });
  });

  it.each([
    'interfaces.0.transmission=dirichlet-neumann',
    'interfaces.0.law={ type: resistance, value: 0.5 }',
    'coupling.method={ type: iqn-ils, sweep: parallel }',
    'domains.b.physics.diffusivity=1 + u^2',
    'solver={ method: bddc, subdomains: [2, 2] }',
    'domains.a.solver={ subdomains: 2 }',
    TIME,
    'time={ end: 0.4, step: 0.1, window: 0.2, integrator: bdf2 }',
    'time={ end: 0.001, step: 0.0005, integrator: ssp-rk }',
  ])('agrees with the undivided solve under %s', async (assignment) => {
    expect((await summaryOf(SOURCE, assignment)).verify.distance).toBeLessThan(1e-9);
  });

  it('shows by the undivided solve that a loose iteration is off', async () => {
    const { verify } = await summaryOf(SOURCE, 'coupling={ method: jacobi, tolerance: 0.01 }');
    expect(verify.distance).toBeGreaterThan(1e-6);
  });

  it('says why domains with different steps have no undivided solve', async () => {
    const { verify } = await summaryOf(TIME, 'domains.a.time.step=0.05');
    expect(verify).toEqual({ distance: null, why: expect.stringMatching(/"a" and "b" differ in their steps/) });
  });

  it('reaches the tolerance beside a far worse conductor', async () => {
    const fine = ['domains.a.mesh.box.cells=32', 'domains.b.mesh.box.cells=32'];
    const { domains } = await summaryOf(...fine, 'domains.b.physics.diffusivity=1e-6');
    expect(domains.b.u.flows['a-b'] / (1.25 / (1 + 1e6))).toBeCloseTo(1, 9);
  });

  it('keeps the best iterate where round-off ends the iteration', async () => {
    const { summary, failure } = await run([SOURCE, 'coupling.tolerance=1e-19'], { onFailure: 'return' });
    expect([summary.converged, summary.reason, failure.code]).toEqual([false, 'round-off', 'round-off']);
    expect(summary.domains.a.u.probes.p).toBeCloseTo((await summaryOf(SOURCE)).domains.a.u.probes.p, 9);
  });

  it('takes the joint that suits the meshes, with its own options', async () => {
    const glue = defineJoint({
      name: 'glue',
      contract: 1,
      options: z.strictObject({ strength: z.number() }),
      suits: () => true,
      create: (_, meshes, settings) => contactJoint.create({ transfer: 'projection' }, meshes, settings),
    });
    const { case: given, registry } = await read(['interfaces.0.strength=2 * pi'], {
      registry: defaultRegistry().with(glue),
    });
    expect(checkCase(given, registry).interfaces['a-b'].type).toBe('glue');
  });
});

describe('fields as coefficients', () => {
  it('reads a field that is zero until it is solved', async () => {
    const { domains } = await summaryOf(
      ...ON_ONE_MESH,
      'domains.b.physics.diffusivity=a.u',
      'domains.b.boundaries.xmin={ flux: 5 }',
    );
    expect(domains.b.u.probes.p).toBeCloseTo(5 / 1.25 / 2, 12);
  });

  it('reads a derived vector from another mesh', async () => {
    const moved = [
      'interfaces=null',
      'domains.b.mesh.translate=[-1, 0]',
      'domains.b.probes=null',
      'domains.a.boundaries.xmax={ dirichlet: 0 }',
    ];
    const [given, read] = await Promise.all(
      ['[1.25, 0]', 'a.flux'].map((velocity) =>
        summaryOf(...moved, `domains.b.physics={ type: diffusion, source: 1, velocity: ${velocity} }`),
      ),
    );
    expect(read.domains.b.u.integral).toBeCloseTo(given.domains.b.u.integral, 12);
  });

  it.each([[[]], [[TIME]]])('iterates on fields that go both ways %s', async (more) => {
    const ways = [
      'domains.b.physics.source=9 * a.u^2',
      'domains.a.physics={ type: diffusion, diffusivity: 1 + b.u, source: 1 }',
    ];
    const { verify, method } = await summaryOf(...ON_ONE_MESH, ...ways, ...more);
    expect([method, verify.distance < 1e-9]).toEqual(['iqn-ils', true]);
  });

  it('factorizes once beside a domain in equilibrium', async () => {
    const { solves } = await summaryOf(
      ...ON_ONE_MESH,
      SOURCE,
      TIME,
      'domains.a.time=steady',
      'domains.b.physics.velocity=a.flux',
    );
    expect(solves.b.linearSolves).toMatchObject({ count: 8, matrices: 1 });
  });
});

describe('time', () => {
  /** u = sin(3 t) (1 + x), which the elements hold exactly. */
  const WAVE = ['a', 'b'].flatMap((name) => [
    `domains.${name}.physics={ type: diffusion, source: 3 * cos(3 * t) * (1 + x) }`,
    `domains.${name}.boundaries={ "*": { dirichlet: sin(3 * t) * (1 + x) } }`,
    `domains.${name}.exact=sin(3 * t) * (1 + x)`,
  ]);

  it.each([[[]], [['interfaces=null']]])('takes more steps for a smaller error %s', async (alone) => {
    const [loose, tight] = await Promise.all(
      [3e-2, 2e-3].map(
        async (tolerance) =>
          (await run([...WAVE, ...alone, `time={ end: 1, step: auto, tolerance: ${tolerance} }`])).summary,
      ),
    );
    expect(tight.time.windows).toBeGreaterThan(1.5 * loose.time.windows);
    expect(tight.domains.b.u.l2Error).toBeLessThan(Math.min(2e-3, loose.domains.b.u.l2Error / 2));
  });

  it('rolls back the windows that it rejects', async () => {
    const { time, verify } = await summaryOf(
      'time={ end: 0.2, step: auto, tolerance: 0.02 }',
      'domains.b.physics.source=1000 * (t > 0.1)',
    );
    expect(time.rejected).toBeGreaterThan(0);
    expect(verify.distance).toBeLessThan(1e-9);
  });

  it('passes a jump between the first values of two domains', async () => {
    const [chosen, fixed] = await Promise.all(
      ['step: auto, tolerance: 0.02', 'step: 0.01'].map(
        async (step) => (await run(['domains.a.initial=1.25', `time={ end: 0.2, ${step} }`])).summary,
      ),
    );
    expect(chosen.domains.b.u.probes.p / fixed.domains.b.u.probes.p).toBeCloseTo(1, 2);
  });

  it('stays at a steady start', async () => {
    const { series } = await run([TIME, 'domains.a.initial=steady', 'domains.b.initial=steady']);
    expect(series.history.get('b.u.probes.p')).toEqual(Array(5).fill(expect.closeTo(0.125, 9)));
    expect(series.history.get('a.u.flows.xmin')).toEqual(Array(5).fill(expect.closeTo(1, 8)));
  });

  it('finds the peak, and writes a row for each step of either domain', async () => {
    const result = await run([...WAVE, 'time={ end: 1, step: 0.25 }', 'domains.a.time.step=0.125']);
    expect(result.summary.domains.b.u.peak).toEqual({ value: expect.closeTo(3 * Math.sin(1.5), 12), time: 0.5 });
    const lines = text(resultFiles(result).find(({ name }) => name === 'history.csv').bytes)
      .trim()
      .split('\n');
    const rows = lines
      .slice(1)
      .map((line) => Object.fromEntries(line.split(',').map((cell, i) => [lines[0].split(',')[i], cell])));
    expect(rows.map(({ time }) => 8 * time)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect(rows.map((row) => row['b.u.probes.p'] !== 'NaN')).toEqual(rows.map((_, i) => i % 2 === 0));
    expect(Number(rows[3]['a.u.probes.p'])).toBeCloseTo(1.5 * Math.sin(1.125), 1);
  });

  it.each([
    ['output.every=3', [0, 0.3, 0.4]],
    ['output.at=[0.25, 0.4]', [0, 0.25, 0.4]],
  ])('saves the pictures that %s asks for', async (output, times) => {
    const names = [];
    const result = await run([TIME, output], { onFile: ({ name }) => names.push(name) });
    const files = resultFiles(result);
    const listed = [...text(files.at(-1).bytes).matchAll(/timestep="(.*?)" part="0" file="(.*?)"/g)];
    expect(listed.map(([, time]) => Number(time))).toEqual(times.map((time) => expect.closeTo(time, 12)));
    expect([...names, ...files.map(({ name }) => name)]).toEqual(
      expect.arrayContaining(listed.map((entry) => entry[2])),
    );
  });
});

describe('checking a coupled case', () => {
  it('leaves the interface out of the natural boundaries, and warns where one is missing', async () => {
    const joined = checkCase((await read()).case);
    expect([joined.domains.a.natural.map(({ name }) => name), joined.warnings]).toEqual([['ymin', 'ymax'], []]);
    expect(checkCase((await read(['interfaces=null'])).case).warnings).toEqual([
      expect.stringMatching(/"a" and "b" touch/),
    ]);
    expect(checkCase((await read(ON_ONE_MESH)).case).warnings).toEqual([]);
  });

  it('reports the faults of domains, interfaces and times at once', async () => {
    const faulty = `${WALLS.replace('min: [1, 0]', 'min: [1.25, 0]').replace('xmin', 'xmn')}time: { end: 1, step: 1, integrator: rk }\n`;
    const { faults } = await readCase(faulty, { file: 'w.yaml' }).catch((error) => error);
    expect(faults.map(({ line, key }) => `${line} ${key}`)).toEqual([
      '6 domains.a.boundaries.xmn',
      '14 interfaces.0.between',
      '16 time.integrator.type',
    ]);
  });

  it.each([
    [['interfaces.0.between=[a, c]'], /between: There is no domain "c"/],
    [['interfaces.0.transmision=robin'], /Did you mean "transmission"/],
    [['interfaces.0.transmission=dirichlet'], /interfaces.0.transmission: "dirichlet" passes only values/],
    [
      ['domains.b.physics=stokes', 'domains.b.physics.viscosity=1', 'domains.b.boundaries=null'],
      /interfaces.0.law: .*"a".*"b"/,
    ],
    [
      ['domains.a.boundaries=null', 'domains.b.boundaries=null', 'domains.b.physics.source=1'],
      /Nothing fixes the level in "a", "b"/,
    ],
    [['domains.b.physics.diffusivity=1 + u^2', 'coupling.method=gmres'], /coupling.method: "gmres" needs a linear/],
    [['domains.b.physics.source=a.v'], /physics.source: "a" has no field "v"/],
    [['domains.b.initial=a.u'], /domains.b.initial: Unknown name "a.u"/],
    [['time={ end: 1, step: auto, integrator: bdf2 }'], /time.integrator: "bdf2" does not estimate/],
    [['time={ end: 1, step: 1e-12 }'], /time.step: .*Check the units/],
    [[TIME, 'output.at=2'], /output.at.0: 2 is after the end/],
    [
      [TIME, 'interfaces=null', 'domains.a.initial=steady', 'domains.a.boundaries=null'],
      /domains.a.initial: Nothing fixes/,
    ],
    [[TIME, 'domains.b.physics.diffusivity=0.25 - t'], /domains.b.physics.diffusivity: .*positive.*reached t = 0.2/],
  ])('refuses %s', async (set, message) => {
    await expect(run(set)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });

  it('starts workers only for domains that solve at the same time', async () => {
    const large = ['domains.a.mesh.box.cells=40', 'domains.b.mesh.box.cells=40', 'time={ end: 1, step: 0.01 }'];
    expect(workersFor((await read(large)).case, 8)).toBe(1);
    expect(workersFor((await read([...large, 'coupling.method=jacobi'])).case, 8)).toBe(2);
  });
});
