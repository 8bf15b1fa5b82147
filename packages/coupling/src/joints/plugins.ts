import type { JointPlugin } from '../domains/joint.js';
import { contactJoint } from './contact.js';
import { explicitImplicitJoint } from './explicit-implicit.js';
import { ghostCellsJoint } from './ghost-cells.js';
import { overlapJoint } from './overlap.js';
import { patchJoint } from './patch.js';
import { interiorPenaltyJoint } from './interior-penalty.js';
import { junctionJoint } from './junction.js';

/** The built-in kinds of interface, for a registry. */
export const jointPlugins: readonly JointPlugin[] = [
  contactJoint,
  ghostCellsJoint,
  junctionJoint,
  overlapJoint,
  patchJoint,
  interiorPenaltyJoint,
  explicitImplicitJoint,
];
