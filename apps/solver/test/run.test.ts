import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, example, folderWith, schwarz } from './schwarz.js';

/** Undivided solutions by scikit-fem 12, with the same elements. */
const EXPECTED = {
  bracket: {
    min: 20,
    max: 100,
    integral: 132.2405441392685,
    l2Norm: 103.57754190249459,
    probes: { joint: 95.77384881019154, bridge: 46.38564627938298 },
    flows: { hot: 2503.26179523757, cold: -1676.3209058217208, hole: -826.9408894148341 },
  },
  'heat-sink': {
    min: 69.42304386213925,
    max: 72.95092484954091,
    integral: 0.0014157098293111291,
    l2Norm: 0.3165796056267243,
    probes: { die: 72.85543509149512, tip: 69.54144119605618 },
    flows: { chip: 20.000000000000043, air: -19.999999999888722 },
  },
};

function expectClose(actual, expected, key = '') {
  if (typeof expected === 'number') expect(Math.abs(actual / expected - 1), key).toBeLessThan(1e-5);
  else for (const [name, value] of Object.entries(expected)) expectClose(actual[name], value, name);
}

const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

describe('the examples', () => {
  it.each([
    ['bracket', 1],
    ['bracket', 2],
    ['heat-sink', 1],
    ['heat-sink', 2],
  ])('%s with --workers %d', async (name, workers) => {
    const folder = folderWith();
    const { code, json } = await schwarz(folder, 'run', example(`${name}.yaml`), '--json', '--workers', `${workers}`);
    expect(json).toMatchObject({ converged: true, reason: 'tolerance', workers });
    expect(code).toBe(0);
    expect(Object.keys(json.seconds)).toEqual(['read', 'assemble', 'setup', 'solve']);
    const [[domain, { temperature }]] = Object.entries(json.domains);
    expectClose(temperature, EXPECTED[name]);

    const written = Object.fromEntries(contents(join(folder, 'results', name)));
    expect(Object.keys(written).sort()).toEqual(
      [`${domain}.vtu`, 'report.html', 'solution.pvd', 'summary.json'].sort(),
    );
    expect(JSON.parse(written['summary.json'])).toEqual(json);
    expect(written[`${domain}.vtu`].includes('Name="subdomain"')).toBe(true);
  });

  it('balances the aquifer: the rivers make up for the well, less the recharge', async () => {
    const { json } = await schwarz(folderWith(), 'run', example('aquifer.yaml'), '--json');
    const { xmin, xmax } = json.domains.aquifer.u.flows;
    expect(xmin + xmax).toBeCloseTo(800 - 2e-4 * 2000 * 1200, 2);
  });

  it("prints a summary of the laminate, and writes its line from the table's value", async () => {
    const folder = folderWith();
    const { stdout } = await schwarz(folder, 'run', example('laminate.yaml'), '--out', 'out', '--verify');
    expect(stdout).toMatch(/Solved plate: [\d,]+ unknowns[^]*verified[^]*probes +centre +\d[^]*plate-midline.csv/);
    const [header, first] = readFileSync(join(folder, 'out', 'plate-midline.csv'), 'utf8').split(/\r?\n/);
    expect(header).toMatch(/^distance,x,y,temperature,/);
    expect(Number(first.split(',')[3])).toBeCloseTo(90, 9);
  });
});

describe('failure', () => {
  it('exits 2 or 3 with the cause, and leaves an earlier result alone', async () => {
    const folder = folderWith();
    const run = (...set) =>
      schwarz(folder, 'run', example('bracket.yaml'), '--json', '--out', '.', ...set.flatMap((one) => ['--set', one]));
    expect((await run()).code).toBe(0);
    const before = contents(folder);

    const bad = await run('domains.bracket.physics.conductivity=x - 1');
    expect(bad).toMatchObject({ code: 2, json: { converged: false, reason: 'bad-input' } });
    expect(bad.stderr).toMatch(/^error: --set: domains.bracket.physics.conductivity: /);
    expect(bad.stderr).not.toMatch(/^\s+at /m);

    const failed = await run('solver.maxIterations=2');
    expect(failed).toMatchObject({
      code: 3,
      json: { converged: false, reason: 'max-iterations', iterations: 2, subdomains: 16 },
    });
    expect(failed.json.residual).toBeGreaterThan(1e-10);
    expect(failed.json.unknowns).toBeGreaterThan(0);
    const { 'report-failed.html': report, ...after } = Object.fromEntries(contents(folder));
    expect(after).toEqual(Object.fromEntries(before));
    expect(report).toMatch(/Failed: max-iterations[^]*<svg[^]*relative residual/);
    expect(failed.stderr).toContain('The report is report-failed.html.');
  });

  it.each([
    [['run', 'cas.yaml'], /Cannot read "cas.yaml"[^]*Did you mean "case.yaml"/],
    [['run', 'case.yaml'], /case.yaml:3: domains.a.mesh: Cannot read "none.msh"/],
    [['run', example('bracket.yaml'), '--out', 'case.yaml/out', '--set', 'solver.maxIterations=1'], /Cannot write/],
    [['run', 'case.yaml', '--plugin', 'none'], /Cannot find the plugin module "none"/],
    [['run', 'case.yaml', '--workers', '0'], /whole number/],
    [['run', example('meshes/heat_sink.msh')], /This is a mesh, not a case/],
    [['run'], /missing required argument/],
    [['rnu'], /Did you mean run/],
    [['inspect', 'case.yaml'], /neither a Gmsh mesh nor/],
  ])('refuses bad command line %#', async (args, message) => {
    const folder = folderWith({ 'case.yaml': 'domains:\n  a:\n    mesh: none.msh\n    physics: diffusion\n' });
    const { code, json, stderr } = await schwarz(folder, ...args, '--json');
    expect([code, json.converged]).toEqual([2, false]);
    expect(stderr).toMatch(message);
    expect(readdirSync(folder)).toEqual(['case.yaml']);
  });
});

/** −Δu + u = level, with a schema from no library. A level of zero never returns. */
const PLUGIN = `
const schema = (validate) => ({ '~standard': { version: 1, vendor: 'none', validate } });
export const screened = {
  kind: 'physics', name: 'screened', contract: 1,
  options: schema((value) => typeof value.level === 'number' ? { value } : { issues: [{ message: 'No', path: ['level'] }] }),
  boundary: schema((value) => ({ value })),
  create({ level }) {
    console.log('creating');
    while (level === 0);
    return {
      field: 'c', rank: 'scalar', traits: { symmetric: true, definite: true }, boundaries: [],
      bilinear: (u, v) => u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1] + u.value * v.value,
      linear: (v) => level * v.value,
    };
  },
};`;

describe('plugins', () => {
  const files = {
    'study/case.yaml': `domains:
  a: { mesh: { box: { min: [0, 0], max: [1, 1], cells: 12 } }, physics: { type: screened, level: 2 + 3 } }
solver: { method: ras, subdomains: 4 }`,
    'screened.mjs': PLUGIN,
    'study/node_modules/screened/package.json': '{ "exports": { "import": "./main.mjs" } }',
    'study/node_modules/screened/main.mjs': PLUGIN,
  };

  it.each([
    ['--plugin', 'screened.mjs'],
    ['--set', 'plugins=[screened]'],
  ])('loads one on every rank, by %s %s', async (...flag) => {
    const { json } = await schwarz(folderWith(files), 'run', 'study/case.yaml', ...flag, '--workers', '2', '--json');
    expect(json).toMatchObject({ converged: true, subdomains: 4, workers: 2 });
    expect(json.domains.a.c.integral).toBeCloseTo(5, 6);
  });

  it('lists them with their options', async () => {
    const { json } = await schwarz(folderWith(files), 'plugins', '--plugin', './screened.mjs', '--json');
    const named = (name) => json.plugins.find((plugin) => plugin.name === name);
    expect(named('screened')).toMatchObject({ kind: 'physics', options: null });
    expect(named('sdirk').options.properties.order.default).toBe(2);
    expect(['contact', 'continuity', 'iqn-ils'].map((name) => named(name).kind)).toEqual([
      'joint',
      'law',
      'interface-solver',
    ]);
  });

  it.skipIf(process.platform === 'win32')('ends on Ctrl-C, though a rank never yields', async () => {
    const cwd = folderWith(files);
    const flags = ['--plugin', 'screened.mjs', '--set', 'domains.a.physics.level=0', '--workers', '2', '--json'];
    const child = spawn(process.execPath, [CLI, 'run', 'study/case.yaml', ...flags], { cwd });
    let stdout = '';
    child.stdout.on('data', (chunk) => (stdout += chunk));
    child.stderr.once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
    expect(JSON.parse(stdout).reason).toBe('cancelled');
    expect(readdirSync(cwd)).not.toContain('results');
  });
});

it('checks a case and inspects a mesh', async () => {
  const folder = folderWith();
  const { json: check } = await schwarz(folder, 'check', example('bracket.yaml'), '--json');
  expect(check.domains.bracket.natural.map(({ name }) => name)).toEqual(['insulated']);
  const { json: mesh } = await schwarz(folder, 'inspect', example('meshes/two_material_bracket.msh'), '--json');
  const regions = mesh.groups.filter(({ dimension }) => dimension === 2);
  expect(regions.map(({ name }) => name)).toEqual(['copper', 'steel']);
  expect(mesh).toMatchObject({ dimension: 2, cells: check.domains.bracket.cells });
  expect(regions[0].measure + regions[1].measure).toBeCloseTo(mesh.measure, 10);
});
