import { InputError, optionsFor, within, type LawContext, type LawSide } from '@schwarzkit/core';
import type { Pair } from '../contact/tuning.js';
import type { JointSettings } from '../domains/joint.js';

const isContinuity = ({ trace, relation, terms }: LawSide): boolean =>
  trace === 'value' && !terms && typeof relation !== 'function' && relation.join() === '1,0,0,-1';

/** Refuses any other law, for a joint that has continuity built in. */
export function requireContinuity(joint: string, law: JointSettings['law'], models: Pair<LawContext>): void {
  const { plugin, options } = law;
  if (within({ key: 'law' }, () => plugin.create(optionsFor(plugin, options), models)).every(isContinuity)) return;
  throw new InputError('law-mismatch', {
    key: 'law',
    message: `"${joint}" enforces continuity, and not the law "${plugin.name}".`,
    hint: 'Remove the law, or use a contact.',
  });
}

/** Refuses a transmission or a strategy, for a joint that has no use for them. */
export function requireNoTransmission(joint: string, { transmissionChosen, strategy }: JointSettings): void {
  if (!transmissionChosen && !strategy) return;
  throw new InputError('transmission-mismatch', {
    key: transmissionChosen ? 'transmission' : 'strategy',
    message: `"${joint}" makes its own transmission condition.`,
    hint: 'Remove this key.',
  });
}
