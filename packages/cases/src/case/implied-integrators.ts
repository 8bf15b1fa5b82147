import { isInputError, type Registry } from '@schwarzkit/core';
import { methodFor } from '../solver/resolve.js';
import type { Domain, Interface } from './case.js';

function ofCutting(registry: Registry, { solver }: Domain): string | undefined {
  try {
    const method = methodFor(registry, solver.settings.method);
    return 'attempts' in method ? undefined : method.cutting?.joint?.plugin.integrator;
  } catch (error) {
    // The solver's own check reports it, under its key.
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** By domain, the integrator that a joint asks for: one of its interfaces, or the one between its subdomains. */
export function impliedIntegrators(
  registry: Registry,
  domains: readonly Domain[],
  interfaces: readonly Interface[],
): Map<string, string> {
  const asked = [
    ...domains.map((domain) => [domain.name, ofCutting(registry, domain)] as const),
    ...interfaces.flatMap(({ between, joint }) =>
      between.map((name) => [name, registry.get('joint', joint.type).integrator] as const),
    ),
  ];
  return new Map(asked.flatMap(([name, integrator]) => (integrator ? [[name, integrator]] : [])));
}
