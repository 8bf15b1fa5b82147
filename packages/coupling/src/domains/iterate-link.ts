import type { Link } from '../engine/link.js';
import { ITERATE_PORT } from '../participants/local-sweeps.js';
import type { ModelParticipant } from '../participants/model-participant.js';

/**
 * Hands a model that only sweeps its own last iterate. That makes the iterate one of the coupling's unknowns, so a
 * visit is still a function of its data, and the iteration cannot stop while the interior is unsolved.
 */
export function iterateLink({ name, model }: ModelParticipant): Link {
  const weights = new Float64Array(model.size).fill(model.size ** -0.5);
  const sources = [{ from: name, port: ITERATE_PORT, map: ({ trace }: { trace: Float64Array }) => trace.slice() }];
  return {
    name: name + ITERATE_PORT,
    channels: [{ to: name, port: ITERATE_PORT, quantity: model.fields[0].name, sources, weights: () => weights }],
  };
}
