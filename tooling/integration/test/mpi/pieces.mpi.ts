import { test } from 'vitest';
import { launchOnMpi } from '../support/mpi.js';
import { CASES, expectAsWhole } from '../support/pieces.js';

test('cases give in pieces what they give whole, on three ranks', async () => {
  const [ranks] = await launchOnMpi(3, [{ program: 'pieces', data: CASES }]);
  for (const name of Object.keys(CASES)) expectAsWhole(name, ranks);
});
