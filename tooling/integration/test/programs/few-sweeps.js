import { defaultRegistry, prepareSystem, runCase } from '@schwarzkit/cases';
import { coupleDomains, Coupling, march } from '@schwarzkit/coupling';
import { box } from '@schwarzkit/mesh';
import { diffusion } from '@schwarzkit/physics';
import { decompose, stepSweep } from '@schwarzkit/schwarz';
import { bdf2 } from '@schwarzkit/time-integrators';

/** A communicator that counts the calls made on it. */
function counting(communicator) {
  let calls = {};
  const counted = { ...communicator, throwIfCancelled: () => communicator.throwIfCancelled() };
  for (const name of ['allReduce', 'exchange', 'allToAll', 'allGather', 'gather', 'broadcast']) {
    counted[name] = (...given) => {
      calls[name] = (calls[name] ?? 0) + 1;
      return communicator[name](...given);
    };
  }
  return { counted, take: () => [calls, (calls = {})][0] };
}

/** The `solver` key of a case, as a participant's solver. */
export function solverOf(settings, { communicator, onSolved, onProgress } = {}) {
  let prepared;
  return {
    prepare(system) {
      prepared?.dispose();
      prepared = prepareSystem(system, settings, { registry: defaultRegistry(), communicator, onProgress });
    },
    solve(rhs, _, step) {
      const { solution, report } = prepared.solve({ rhs, step });
      onSolved?.(report);
      return solution;
    },
    dispose: () => prepared?.dispose(),
  };
}

const mesh = box({ min: [0, 0], max: [1, 1], cells: [10, 10] });
const plate = { mesh, physics: diffusion, options: { source: 1 }, boundaries: { xmin: { dirichlet: 0 } } };

function callsOfSweep(communicator, variant) {
  const { counted, take } = counting(communicator);
  const { model } = coupleDomains({ plate }).participants[0];
  const problem = model.linearize({ time: 0, state: new Float64Array(model.size) }, 100);
  const parts = decompose(problem, { subdomains: 4, communicator: counted });
  const { correction } = stepSweep(parts, variant);
  const [b, x] = [0, 1].map(() => parts.matrix.context.vector(parts.matrix.size));
  correction.improve(b.fill(1), x);
  take();
  correction.improve(b, x);
  parts.dispose();
  return take();
}

function callsOfSteps(communicator, coarse) {
  const { counted, take } = counting(communicator);
  const solver = () => solverOf({ method: 'few-sweeps', subdomains: 4, coarse }, { communicator: counted });
  const stepping = { integrator: bdf2(), runEnd: 0.1, solver, collective: true };
  const { participants, links } = coupleDomains({ plate: { ...plate, ...stepping } });
  const coupling = new Coupling(participants, links, { communicator: counted });
  const steps = [];
  march(coupling, { end: 0.1, window: 0.01, onWindow: () => steps.push(take()) });
  coupling.dispose();
  return steps;
}

/** Runs the cases and counts the calls, all under one start of the workers. */
export default function runAll(communicator, cases) {
  return {
    runs: cases.map((given) => {
      const files = [];
      const result = runCase(given, { communicator, onFile: ({ name }) => files.push(name) });
      return { summary: result?.summary, files };
    }),
    sweeps: ['averaged', 'restricted', 'weighted'].map((variant) => callsOfSweep(communicator, variant)),
    steps: ['none', 'linear'].map((coarse) => callsOfSteps(communicator, coarse)),
  };
}
