import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { runCaseFile } from 'schwarzkit';
import { afterAll, expect, test } from 'vitest';
import { examplesOutside } from '../support/outside.js';
import { schwarz } from './schwarz.js';

const { folder, remove } = examplesOutside();
afterAll(remove);

test.each(['oras', 'coupled', 'waveform'])(
  'a condition from outside solves %s on ranks as on threads',
  async (name) => {
    const { code, json } = await schwarz(2, ['run', `${name}.yaml`, '--verify'], { cwd: folder });
    const threads = await runCaseFile(join(folder, `${name}.yaml`), { workers: 2 });
    expect([code, json.workers, json.iterations]).toEqual([0, 2, threads.iterations]);
    expect(json.verify.distance).toBeLessThan(1e-7);
  },
);

test('one that throws on some ranks only is named', async () => {
  const source = `import twoMode from './two-mode.js';
    const create = (options, side) => (side.index === 1 ? options.no.such : twoMode.create(options, side));
    export default { ...twoMode, create };`;
  writeFileSync(join(folder, 'faulty.js'), source);
  const { code, json } = await schwarz(2, ['run', 'oras.yaml', '--set', 'plugins=[./faulty.js]'], { cwd: folder });
  expect([code, json.error.message]).toEqual([2, expect.stringMatching(/"two-mode" threw "TypeError.*faulty\.js:2/)]);
});
