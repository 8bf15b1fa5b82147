import type { Link } from '../engine/link.js';
import { ITERATE_PORT, shareOfJacobi, type LocalSweeps } from '../participants/local-sweeps.js';
import type { ModelParticipant } from '../participants/model-participant.js';

/**
 * Hands a model that only sweeps its own last iterate. That makes the iterate one of the coupling's unknowns, so a
 * visit is still a function of its data, and the iteration cannot stop while the interior is unsolved.
 */
export function iterateLink({ name, model, first }: ModelParticipant, sweeps: LocalSweeps = {}): Link {
  const weights = new Float64Array(model.size).fill(model.size ** -0.5);
  const sources = [{ from: name, port: ITERATE_PORT, map: ({ trace }: { trace: Float64Array }) => trace.slice() }];
  let sensitivity = 1;
  return {
    name: name + ITERATE_PORT,
    channels: [{ to: name, port: ITERATE_PORT, quantity: model.fields[0].name, sources, weights: () => weights }],
    prepare(gridOf) {
      const steps = gridOf(name)?.steps;
      sensitivity = shareOfJacobi(model, first, steps ? 1 / (steps[1] - steps[0]) : 0, sweeps);
    },
    sensitivity: () => sensitivity,
  };
}
