import { transmissionSuite } from '@schwarzkit/testkit';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, readCaseFile, runCase, runCaseFile } from 'schwarzkit';
import { afterAll, describe, expect, test } from 'vitest';
import { examplesOutside, inRepository } from './support/outside.js';

const { folder, remove } = examplesOutside();
afterAll(remove);

async function run(name, ...set) {
  const { case: read, registry } = await readCaseFile(join(folder, `${name}.yaml`), { set });
  return runCase(read, { registry, verify: true }).summary;
}

async function passesSuite(path, options = {}) {
  const checks = transmissionSuite(pathToFileURL(join(folder, path)), options);
  for (const { id, run } of checks) if (id !== 'workers') await expect(run()).resolves.toBeUndefined();
}

test('the plugins here have a core of their own', () => {
  expect(createRequire(join(folder, 'any.js'))('@schwarzkit/core').InputError).not.toBe(InputError);
});

describe('the example condition', () => {
  test.each([
    ['oras', 'solver', 'oras + gmres'],
    ['coupled', 'interfaces.0', 'gmres'],
    ['waveform', 'solver', 'waveform + gauss-seidel'],
  ])('solves %s.yaml, and sooner for being tuned', async (name, key, method) => {
    const tuned = await run(name);
    const fixed = await run(name, `${key}.transmission={ type: two-mode, low: 1, ratio: 1.1 }`);
    expect(tuned.method).toBe(method);
    for (const { verify } of [tuned, fixed]) expect(verify.distance).toBeLessThan(1e-7);
    expect(tuned.iterations).toBeLessThan(fixed.iterations);
    const choices = [tuned, ...Object.values(tuned.interfaces ?? {})].flatMap((one) => one.choices);
    expect(choices.map(({ what }) => what)).toEqual(expect.arrayContaining(['transmission.low', 'transmission.ratio']));
  });

  test('loads on threads', async () => {
    const summary = await runCaseFile(join(folder, 'coupled.yaml'), { workers: 2, verify: true });
    expect(summary).toMatchObject({ converged: true, workers: 2 });
    expect(summary.verify.distance).toBeLessThan(1e-7);
  });

  test('passes the suite', () => passesSuite('two-mode.js', { settings: ['overlap'] }));

  test('is the one in the tutorial', () => {
    const source = readFileSync(join(folder, 'two-mode.js'), 'utf8');
    expect(readFileSync(inRepository('docs/plugins.md'), 'utf8')).toContain(source);
  });
});

test.each([
  ['model', 'ignition', 'domains.slab.mesh.box.cells=32'],
  ['integrator', 'decay', 'time.step=0.025'],
])('the example %s converges at the third order', async (_, name, finer) => {
  const error = ({ domains }) => Object.values(domains)[0].u.l2Error;
  expect(Math.log2(error(await run(name)) / error(await run(name, finer)))).toBeCloseTo(3, 1);
});

describe('a plugin at fault is named', () => {
  const FAIL = '() => { throw new Error("no luck"); }';
  const form = '{ form: (u, v) => u.value * v.value }';
  test.each([
    ['contract', `...twoMode, contract: 2`, 'oras', /plugins\.0: The plugin "faulty" follows contract 2, not 1/],
    ['twin', `...twoMode, name: 'robin'`, 'oras', /plugins\.0: Two transmission plugins are named "robin"/],
    [
      'create',
      `...twoMode, create: ${FAIL}`,
      'coupled',
      /interfaces\.0\.transmission: .*"faulty" threw.*create\.js:\d/,
    ],
    [
      'form',
      `...twoMode, free: undefined, create: () => ({ form: ${FAIL} })`,
      'oras',
      /"faulty" threw "Error: no luck"/,
    ],
    ['symbol', `...twoMode, create: () => ({ ...${form}, symbol: ${FAIL} })`, 'waveform', /"faulty" threw/],
    [
      'refusal',
      `...twoMode, create() { throw new InputError('mine', { message: '"faulty" declines.' }); }`,
      'oras',
      /: "faulty" declines\.$/,
    ],
    [
      'physics',
      `...bratu, create: (...all) => ({ ...bratu.create(...all), linear: ${FAIL} })`,
      'ignition',
      /physics plugin "faulty" threw/,
    ],
    [
      'step',
      `...crouzeix, create: () => ({ ...crouzeix.create(), step: ${FAIL} })`,
      'decay',
      /integrator plugin "faulty" threw/,
    ],
  ])('%s', async (file, members, name, message) => {
    const source = `import { InputError } from '@schwarzkit/core';
      import bratu from './bratu.js';
      import crouzeix from './crouzeix.js';
      import twoMode from './two-mode.js';
      export default { ${members}${members.includes('name:') ? '' : ", name: 'faulty'"} };`;
    writeFileSync(join(folder, `${file}.js`), source);
    const key = {
      coupled: 'interfaces.0.transmission',
      ignition: 'domains.slab.physics.type',
      decay: 'time.integrator',
    }[name];
    await expect(run(name, `plugins=[./${file}.js]`, `${key ?? 'solver.transmission'}=faulty`)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });
});

describe('schwarz new-plugin', () => {
  function newPlugin(name) {
    const words = [inRepository('apps/solver/dist/cli.js'), 'new-plugin', name, '--json'];
    const { status, stdout } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
    return { status, ...JSON.parse(stdout) };
  }

  test('writes a package whose condition passes the suite and solves its case', async () => {
    expect(newPlugin('schwarzkit-smooth')).toMatchObject({ status: 0, name: 'smooth' });
    const read = (path) => readFileSync(join(folder, 'schwarzkit-smooth', path), 'utf8');
    const { version } = JSON.parse(readFileSync(inRepository('packages/core/package.json'), 'utf8'));
    expect(JSON.parse(read('package.json'))).toMatchObject({
      name: 'schwarzkit-smooth',
      peerDependencies: { '@schwarzkit/core': `^${version}` },
    });
    expect(read('README.md')).toContain('plugins: [schwarzkit-smooth]');

    // The template's source is JavaScript too, which saves starting the compiler.
    mkdirSync(join(folder, 'schwarzkit-smooth/dist'));
    writeFileSync(join(folder, 'schwarzkit-smooth/dist/index.js'), read('src/index.ts'));
    await passesSuite('schwarzkit-smooth/dist/index.js', { name: 'smooth' });
    const { verify } = await run('schwarzkit-smooth/case', 'domains.square.mesh.box.cells=16');
    expect(verify.distance).toBeLessThan(1e-7);
  });

  test.each([
    ['robin', /"robin" is a built-in condition/],
    ['taken', /"taken" is not empty/],
  ])('refuses the folder %s, and writes nothing', (name, message) => {
    mkdirSync(join(folder, 'taken/notes'), { recursive: true });
    const before = [readdirSync(folder), readdirSync(join(folder, 'taken'))];
    expect(newPlugin(name)).toMatchObject({ status: 2, error: { message: expect.stringMatching(message) } });
    expect([readdirSync(folder), readdirSync(join(folder, 'taken'))]).toEqual(before);
  });
});
