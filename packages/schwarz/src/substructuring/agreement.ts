import { reduce } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { offsetsOf } from '../distributed/indices.js';
import type { InterfaceClass } from './classes.js';
import type { Substructuring } from './substructures.js';

/**
 * How the ranks agree about classes. With a whole mesh each knows them all. With pieces each knows those that it
 * touches, a class belongs to the rank of its lowest subdomain, and all but `owns` are collective.
 */
export interface Agreement {
  readonly owns: (one: InterfaceClass) => boolean;
  /** Of a figure for the classes that each rank owns. */
  readonly sum: (value: number) => number;
  /** All the ranks' lists, joined. */
  readonly pool: (list: number[]) => number[];
  /** The value that its owner gives to each class. */
  readonly ofOwners: <Class extends InterfaceClass>(
    classes: readonly Class[],
    valueOf: (one: Class) => number,
  ) => number[];
  /** Where each class starts, if each takes `count` numbers in turn. */
  readonly firsts: (classes: readonly (InterfaceClass & { readonly count: number })[]) => ArrayLike<number>;
}

const ALONE: Agreement = {
  owns: () => true,
  sum: (value) => value,
  pool: (list) => list,
  ofOwners: (classes, valueOf) => classes.map(valueOf),
  firsts: (classes) => offsetsOf(classes.map(({ count }) => count)),
};

export function agreementOn({ system, problem, substructures }: Substructuring): Agreement {
  if (!problem.mesh.piece) return ALONE;
  const { communicator } = system.matrix.context;
  const mine = new Set(substructures.map(({ id }) => id));
  const owns = ({ subdomains }: InterfaceClass): boolean => mine.has(subdomains[0]);
  // The owner of a class owns its unknowns too, so a vector can carry its word.
  const ofOwners: Agreement['ofOwners'] = (classes, valueOf) => {
    const values = new Float64Array(problem.size);
    for (const one of classes.filter(owns)) {
      const value = valueOf(one);
      for (const unknown of one.unknowns) values[unknown] = value;
    }
    const agreed = system.gather(system.share(values));
    return classes.map(({ unknowns }) => agreed[unknowns[0]]);
  };
  return {
    owns,
    ofOwners,
    sum: (value) => reduce(communicator, value, 'sum'),
    pool: (list) => communicator.allGather(Int32Array.from(list)).flatMap((theirs) => [...theirs]),
    firsts(classes) {
      const own = classes.filter(owns).reduce((sum, { count }) => sum + count, 0);
      let next = Distribution.of(communicator, own).first;
      return ofOwners(classes, ({ count }) => (next += count) - count);
    },
  };
}
