import {
  configureTransmission,
  InputError,
  type BlockRule,
  type Choice,
  type Communicator,
  type Condition,
  type FrozenModel,
  type InterfaceSide,
  type ParameterStrategy,
  type SparseMatrix,
  type SubdomainBlocks,
  type Transmission,
  type TransmissionNeed,
  type TransmissionPlugin,
} from '@schwarzkit/core';
import { checkMatrix } from '@schwarzkit/linalg';
import { reduce, unionOverRanks } from '../distributed/context.js';

/** A configured condition, or a plugin to use with its defaults. */
export type TransmissionSource = Transmission | TransmissionPlugin;

/** Configures a plugin, and refuses a condition that needs what the system lacks. */
export function acceptTransmission(
  source: TransmissionSource,
  system: { readonly mesh: boolean; readonly complex: boolean; readonly blocks?: boolean },
): Transmission {
  const transmission = 'kind' in source ? configureTransmission(source) : source;
  const needs: Record<TransmissionNeed, { met: boolean; what: string }> = {
    'tangential-gradient': { met: system.mesh, what: 'tangential derivatives, which a bare matrix does not have' },
    complex: { met: system.complex, what: 'a complex problem' },
    blocks: { met: system.blocks ?? false, what: 'overlapping blocks of one matrix, as oras and oms have' },
  };
  const lacking = transmission.needs.find((need) => !needs[need]?.met);
  if (lacking === undefined) return transmission;
  throw new InputError('transmission-mismatch', {
    key: 'transmission',
    message: `"${transmission.name}" needs ${needs[lacking]?.what ?? lacking}.`,
    hint: 'Choose another condition, such as robin.',
  });
}

/** Sides whose figures agree to within this factor share tuned parameters. The optimum is flat. */
const ALIKE = Math.log(1.25);

const bucket = (value: number): string => `${Math.sign(value)}e${Math.round(Math.log(Math.abs(value)) / ALIKE)}`;

function modelKey(model: FrozenModel, slowest: number): string {
  // Flow that the lowest mode's diffusion swamps need not be told apart.
  const speed = (velocity: number): number => (Math.abs(velocity) < 0.1 * model.diffusion * slowest ? 0 : velocity);
  const { diffusion, tangentialDiffusion, normalVelocity, tangentialVelocity, reaction, capacity } = model;
  return [diffusion, tangentialDiffusion, speed(normalVelocity), speed(tangentialVelocity), reaction, capacity]
    .map(bucket)
    .join();
}

function sideKey({ index, meshSize, overlap, wavenumbers, own, other }: InterfaceSide): string {
  return [
    index,
    bucket(meshSize),
    bucket(overlap),
    modelKey(own, wavenumbers.min),
    modelKey(other, wavenumbers.min),
  ].join();
}

/** Asks a transmission for its condition on each side, tunes what it leaves free, and keeps note of the values. */
export class Conditions {
  private readonly ranges: Record<string, [min: number, max: number]> = {};
  /** Whether any side got something other than a Dirichlet condition. */
  modified = false;

  constructor(
    private readonly transmission: Transmission,
    private readonly strategy: ParameterStrategy,
    /** Wavenumbers below this share of the highest are a coarse level's business. */
    private readonly coarseShare = 0,
  ) {}

  /** A fresh memory of tuned values for each subdomain keeps the result independent of which rank has it. */
  forSubdomain(): (side: InterfaceSide) => Condition {
    const tuned = new Map<string, Readonly<Record<string, number>>>();
    return (given) => {
      const { min, max } = given.wavenumbers;
      const side = { ...given, wavenumbers: { min: Math.max(min, Math.min(1, this.coarseShare) * max), max } };
      const key = sideKey(side);
      if (!tuned.has(key)) tuned.set(key, this.strategy(this.transmission, side));
      const condition = this.transmission.condition(side, tuned.get(key));
      if (!('form' in condition)) return condition;
      this.modified = true;
      if (typeof condition.form !== 'function' && !side.complex) this.refuse('gave a complex form for a real problem');
      this.note(condition.parameters);
      return condition;
    };
  }

  /** The matrix that a block rule adds to one subdomain's. */
  matrixFor(rule: BlockRule, blocks: SubdomainBlocks): SparseMatrix {
    const condition = rule.condition(blocks);
    const { size } = blocks;
    if (condition?.matrix?.rows !== size || condition.matrix.columns !== size) {
      this.refuse(`returned no ${size} × ${size} matrix for a subdomain of that size`);
    }
    const { matrix, parameters } = condition;
    if (matrix.complex && !blocks.matrix.complex) this.refuse('gave a complex matrix for a real problem');
    try {
      checkMatrix(matrix);
    } catch (error) {
      this.refuse(`returned a faulty matrix: "${String(error)}"`, error);
    }
    this.modified ||= matrix.start[size] > 0;
    this.note(parameters);
    return matrix;
  }

  /** Collective: the range of each parameter over all interfaces. */
  choices(communicator: Communicator): Choice[] {
    return unionOverRanks(communicator, Object.keys(this.ranges)).map((name) => {
      const [least, most] = this.ranges[name] ?? [Infinity, -Infinity];
      const ends = [reduce(communicator, least, 'min'), reduce(communicator, most, 'max')];
      const [min, max] = ends.map((end) => Number(end.toPrecision(4)));
      return {
        what: `transmission.${name}`,
        value: min === max ? min : `${min} to ${max}`,
        why: `as ${this.transmission.name} set it on the interfaces`,
      };
    });
  }

  private note(parameters: Readonly<Record<string, number>> = {}): void {
    for (const [name, value] of Object.entries(parameters)) {
      if (!Number.isFinite(value)) this.refuse(`chose ${name} = ${value}`);
      const [min, max] = this.ranges[name] ?? [value, value];
      this.ranges[name] = [Math.min(min, value), Math.max(max, value)];
    }
  }

  private refuse(deed: string, cause?: unknown): never {
    const fault = { key: 'transmission', message: `The transmission plugin "${this.transmission.name}" ${deed}.` };
    throw new InputError('plugin-failed', fault, { cause });
  }
}
