import coupled from './templates/coupled.yaml';
import elasticity from './templates/elasticity.yaml';
import flow from './templates/flow.yaml';
import heat from './templates/heat.yaml';
import poisson from './templates/poisson.yaml';
import transient from './templates/transient.yaml';

/** Commented cases that need no other file. */
export const TEMPLATES: ReadonlyMap<string, string> = new Map(
  Object.entries({ heat, transient, coupled, poisson, elasticity, flow }),
);
