import type { FieldValue, Solution } from '@schwarzkit/core';
import type { StepRecord } from '@schwarzkit/coupling';
import { multiply, toComplex, transpose } from '@schwarzkit/linalg';
import type { Recorded } from './recorded.js';

/** Adds to a model's own flows what entered through its ports. */
function withPorts(own: Record<string, FieldValue>, participant: Recorded, { stage }: StepRecord): typeof own {
  const { complex, model, ports } = participant;
  const columns = (complex ? 2 : 1) * model.fields[0].components;
  const flows = new Map(Object.entries(own));
  for (const [port, { flux }] of Object.entries(stage?.outputs ?? {})) {
    const [name] = port.split('##');
    if (!flux || !flows.has(name)) continue;
    // The flux that answers to a normal velocity is a normal force.
    const normal = ports[name]?.normal && transpose(ports[name].normal);
    const total = [flows.get(name) ?? 0].flat();
    const loads = normal ? multiply(complex ? toComplex(normal) : normal, flux) : flux;
    loads.forEach((load, k) => (total[k % columns] += load));
    flows.set(name, columns === 1 ? total[0] : total);
  }
  return Object.fromEntries(flows);
}

/** A participant's fields at the end of a step, with the flows through its interfaces among the others. */
export function solutionsAt(
  participant: Recorded,
  record: StepRecord,
  [first, ...others] = participant.solutions(record),
): Solution[] {
  return [{ ...first, flows: () => withPorts(first.flows(), participant, record) }, ...others];
}
