import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readPart, writePart } from '../src/checkpoint/part.js';
import { checksum } from '../src/checkpoint/seal.js';
import { inspectCheckpoint, readCase, resultFiles, runCase } from '../src/index.js';

const RODS = `
domains:
  a:
    mesh: { box: { min: 0, max: 1, cells: 4 } }
    physics: { type: diffusion, source: sin(9 * t) }
    boundaries: { xmin: { dirichlet: 1 } }
    time: { step: 0.0625 }
  b: { mesh: { box: { min: 1, max: 2, cells: 3 } }, physics: diffusion, probes: { tip: 2 } }
interfaces: [{ between: [a, b] }]
time: { end: 0.75, step: 0.125, integrator: bdf2 }
output: { every: 2, checkpointEvery: 2 }
`;

const read = async (set = [], text = RODS) => (await readCase(text, { file: 'rods.yaml', set })).case;
const stored = (files) => ({ name: 'saved', read: (name) => files[name] });
const encode = (text) => new TextEncoder().encode(text);
const manifestOf = (files) => JSON.parse(new TextDecoder().decode(files['manifest.json']));

/** A run's checkpoints by window, and all else that it gives but its timings. */
function run(given, options = {}, files = {}) {
  const checkpoints = {};
  const onFile = ({ name, bytes }) => (files[name] = bytes);
  const onCheckpoint = ({ windows, name, bytes }) => ((checkpoints[windows] ??= {})[name] = bytes);
  const result = runCase(given, { onFile, onCheckpoint, ...options });
  resultFiles(result).forEach(onFile);
  const summary = JSON.parse(JSON.stringify(result.summary, (key, value) => (key === 'seconds' ? undefined : value)));
  return { checkpoints, files, summary };
}

function refusal(given, files) {
  try {
    inspectCheckpoint(given, stored(files));
  } catch (error) {
    return error;
  }
}

const rods = await read();
const whole = run(rods);
const [, second] = Object.values(whole.checkpoints);

describe('resuming', () => {
  it.each([2, 6])('after window %i gives the same summary and files', (windows) => {
    const resume = stored(whole.checkpoints[windows]);
    const earlier = inspectCheckpoint(rods, resume).pictures.map(({ name }) => [name, whole.files[name]]);
    const { summary, files } = run(rods, { resume }, Object.fromEntries(earlier));
    expect({ summary, files }).toEqual({ summary: whole.summary, files: whole.files });
  });

  it('with a later end gives the run that had that end from the start', async () => {
    const short = run(await read(['time.end=0.5']));
    const { summary, files } = run(rods, { resume: stored(short.checkpoints[4]) }, short.files);
    expect({ summary, files }).toEqual({ summary: whole.summary, files: whole.files });
  });

  it('saves by the clock where the case does not say when', async () => {
    const given = await read(['output={ every: 2 }']);
    expect(run(given).checkpoints).toEqual({});
    expect(Object.keys(run(given, { checkpointSeconds: 0 }).checkpoints)).toHaveLength(6);
  });

  it.each([
    ['time.end=0.5', 'time.end'],
    ['domains.a.physics.source=sin(8 * t)', 'domains.a.physics.source'],
    ['domains.a.time.step=0.125', 'domains.a.time.step'],
    ['domains.b.mesh.box.grading=1.000001', 'domains.b.mesh'],
    ['domains.b.probes.root=1', 'domains.b.probes.root'],
    ['coupling.tolerance=1e-6', 'coupling.tolerance'],
    ['solver.tolerance=1e-6', 'solver.tolerance'],
    ['output.every=3', 'output.every'],
  ])('refuses %s', async (change, key) => {
    const { code, faults } = refusal(await read([change]), second);
    expect([code, faults[0].key]).toEqual(['case-changed', expect.stringContaining(key)]);
  });

  it('takes no notice of layout, or of how often it saves', async () => {
    const text = `# Rods\r\n${RODS.replace('sin(9 * t)', 'sin(9*t)').replace('0.125', '1 / 8')}`;
    expect(refusal(await read(['output.checkpointEvery=5'], text), second)).toBeUndefined();
  });
});

describe('the files', () => {
  it('are refused with any byte changed, cut short or missing', () => {
    const harm = fc.tuple(fc.constantFrom(...Object.keys(second)), fc.nat(), fc.integer({ min: 0, max: 255 }));
    const property = fc.property(harm, ([name, place, bits]) => {
      const bytes = second[name];
      const at = place % (bytes.length - 1);
      // The layout of the manifest means nothing.
      fc.pre(name !== 'manifest.json' || bytes[at] > 32);
      const harmed = bits < 30 ? bytes.subarray(0, at) : bytes.with(at, bytes[at] ^ bits);
      expect(refusal(rods, { ...second, [name]: harmed }).code).toBe('checkpoint-damaged');
    });
    fc.assert(property, { seed: 8, numRuns: 200 });
    expect(refusal(rods, { ...second, 'rank-0.bin': undefined }).message).toMatch('rank-0.bin is missing');
  });

  it('of a later version are refused as that', () => {
    const { crc32: _, ...content } = { ...manifestOf(second), version: 99 };
    const manifest = encode(JSON.stringify({ ...content, crc32: checksum(encode(JSON.stringify(content))) }));
    expect(refusal(rods, { ...second, 'manifest.json': manifest }).code).toBe('checkpoint-version');
  });

  it('have the checksum of gzip', () => {
    expect(checksum(encode('123456789'))).toBe('cbf43926');
  });

  it('hold any plain data exactly, and refuse the rest', () => {
    const key = fc.constantFrom('a', '$', '$$', '$a');
    const same = fc.property(fc.anything({ key, withTypedArray: true, maxDepth: 3 }), (data) => {
      fc.pre(!fc.stringify(data).includes('Clamped'));
      expect(readPart(writePart(data))).toStrictEqual(data);
    });
    fc.assert(same, { seed: 8, examples: [[[-0, NaN, -Infinity, 5e-324, undefined, Float64Array.of(-0, NaN)]]] });
    expect(() => writePart({ kept: [new Map()] })).toThrow('the Map at state.kept.0');
  });
});

// These files are never written again. If one stops opening, the reader needs a migration.
describe('earlier versions', () => {
  const folder = new URL('./fixtures/', import.meta.url);
  const versions = readdirSync(folder).filter((name) => name.startsWith('version-'));

  it('include the present one', () => {
    expect(versions).toContain(`version-${manifestOf(second).version}`);
  });

  it.each(versions)('%s opens, and goes on to the exact solution', async (version) => {
    const file = (name) => readFileSync(new URL(`${version}/${name}`, folder));
    const times = [];
    const { summary, series } = runCase(await read([], file('case.yaml')), {
      resume: { name: version, read: (name) => file(`checkpoint/${name}`) },
      onProgress: ({ time }) => time && times.push(time),
    });
    expect(times).toEqual([0.625, 0.75, 0.875, 1]);
    for (const { u } of Object.values(summary.domains)) expect(u.l2Error).toBeLessThan(1e-8);
    const exact = Array.from({ length: 33 }, (_, step) => expect.closeTo((1 + step / 32) / 2, 8));
    expect(series.history.get('left.u.probes.middle')).toEqual(exact);
  });
});
