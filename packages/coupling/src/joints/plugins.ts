import type { JointPlugin } from '../domains/joint.js';
import { contactJoint } from './contact.js';

/** The built-in kinds of interface, for a registry. */
export const jointPlugins: readonly JointPlugin[] = [contactJoint];
