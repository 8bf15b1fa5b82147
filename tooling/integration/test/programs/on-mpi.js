// `mpiexec node on-mpi.js LAUNCHES` makes each launch in turn, and prints how they ended. A message cancels a launch.
import { withMpi } from '@schwarzkit/mpi';
import { serialize } from 'node:v8';

await withMpi(async ({ launch }) => {
  const outcomes = [];
  for (const { program, data } of JSON.parse(process.argv[2])) {
    const controller = new AbortController();
    const options = { data, signal: controller.signal, onMessage: () => controller.abort() };
    const launched = launch(new URL(`${program}.js`, import.meta.url), options);
    outcomes.push(await launched.catch((error) => ({ ...error, message: error.message })));
  }
  console.log(serialize(outcomes).toString('base64'));
});
