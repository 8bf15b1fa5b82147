import { configureTransmission, type FormCondition, frozenModel, type FrozenModel } from '@schwarzkit/core';
import { type InterfaceSide, isInputError } from '@schwarzkit/core';
import type { Subject } from '../subject.js';

type Coefficients = Parameters<typeof frozenModel>[0];

/** An interface between two half-spaces. Side 1 differs from side 0 by `other`, and by its normal. */
interface Meeting extends Partial<Pick<InterfaceSide, 'complex' | 'overlap' | 'timeStep' | 'frequencies'>> {
  readonly what: string;
  readonly model: Coefficients;
  readonly other?: Coefficients;
}

const MEETINGS: readonly Meeting[] = [
  { what: 'diffusion', model: { reaction: 1 } },
  { what: 'diffusion with overlap', model: { reaction: 1 }, overlap: 1 / 16 },
  { what: 'a jump in diffusion', model: {}, other: { diffusion: 100, tangentialDiffusion: 25 } },
  { what: 'a flow', model: { normalVelocity: 1000, tangentialVelocity: 300 } },
  { what: 'a time window', model: { capacity: 1 }, timeStep: 0.01, frequencies: { min: 10, max: 300 } },
  { what: 'a complex problem', model: { reaction: 1 }, complex: true },
  { what: 'waves', model: { reaction: -100 }, complex: true },
];

function sidesOf({ what: _, model, other, ...rest }: Meeting): InterfaceSide[] {
  const models: FrozenModel[] = [
    frozenModel(model),
    frozenModel({ ...model, ...other, normalVelocity: -(model.normalVelocity ?? 0) }),
  ];
  const domains = ['left', 'right'].map((name) => ({ name, floating: false }));
  return ([0, 1] as const).map((index) => ({
    index,
    complex: false,
    meshSize: 1 / 32,
    overlap: 0,
    subdomainSize: 1,
    wavenumbers: { min: Math.PI, max: 32 * Math.PI },
    domains: { own: domains[index], other: domains[1 - index] },
    own: models[index],
    other: models[1 - index],
    beyond: models[1 - index],
    ...rest,
  }));
}

/** The form that a condition gave for one side. */
export interface Sample extends FormCondition {
  /** Completes a sentence about it. */
  readonly where: string;
  readonly side: InterfaceSide;
}

/**
 * The forms that a condition gives on both sides of each kind of interface, with its free parameters in the middle and
 * at both ends of their ranges. It may decline some of those interfaces. One that gives matrices has no forms.
 */
export function* samplesOf({ plugin, options }: Pick<Subject, 'plugin' | 'options'>): Generator<Sample> {
  const transmission = configureTransmission(plugin, options);
  if (transmission.blockRule || transmission.responseRule) return;
  const refusals: Error[] = [];
  const meetings = MEETINGS.filter(({ complex }) => complex || !transmission.needs.includes('complex'));
  for (const meeting of meetings) {
    try {
      for (const side of sidesOf(meeting)) {
        const ranges = Object.entries(transmission.free(side));
        for (const end of ranges.length > 0 ? ([undefined, 'min', 'max'] as const) : [undefined]) {
          const tuned = end && Object.fromEntries(ranges.map(([name, range]) => [name, range[end]]));
          const condition = transmission.condition(side, tuned);
          if ('form' in condition) yield { ...condition, side, where: `on side ${side.index} of ${meeting.what}` };
        }
      }
    } catch (error) {
      if (!isInputError(error) || error.code !== 'transmission-mismatch') throw error;
      if (refusals.push(error) === meetings.length) throw refusals[0];
    }
  }
}
