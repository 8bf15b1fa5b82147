import { box } from '@schwarzkit/mesh';
import { expect, it } from 'vitest';
import { unjoinedContacts } from '../src/coupled/unjoined.js';

it('finds the one contact of a long chain that no interface joins', () => {
  const rods = Array.from({ length: 500 }, (_, k) => ({
    name: `d${k}`,
    mesh: box({ min: [k], max: [k + 1], cells: [2] }),
  }));
  const interfaces = rods.slice(1).map(({ name }, k) => ({ between: [name, `d${k}`] }));
  // A second model on a mesh is joined by the first one's interface.
  const domains = [...rods, { name: 'twin', mesh: rods[0].mesh }];
  expect(unjoinedContacts({ domains, interfaces: interfaces.toSpliced(7, 1) })).toEqual([
    expect.stringMatching(/^"d7" and "d8" touch/),
  ]);
});
