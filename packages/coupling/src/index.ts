export {
  ConservationParticipant,
  type ConservationParticipantOptions,
} from './conservation/conservation-participant.js';
export { contactLink, type ContactEnd, type ContactLinkOptions } from './contact/contact-link.js';
export { CrossPoints } from './contact/cross-points.js';

export {
  coupleDomains,
  type CoupledDomains,
  type DomainSettings,
  type InterfaceSettings,
} from './domains/couple-domains.js';
export { cutDomain, type CutSettings } from './domains/cut/cut-domain.js';
export { ForeignField } from './domains/foreign-field.js';
export { readFields } from './domains/initial-state.js';
export { defineJoint, type Joint, type JointPlugin, type JointSettings } from './domains/joint.js';
export type { InterfaceRelaxation } from './domains/relaxation.js';

export { Coupling, type CouplingOptions, type CouplingReport } from './engine/coupling.js';
export type { Channel, ChannelSource, Link, LinkReport, OnOwners } from './engine/link.js';
export { checkMarch, firstWindow, march, type MarchOptions, type MarchState } from './engine/march.js';
export { joinedTo, steadyStart } from './engine/steady-start.js';
export type { Sweep, SweepOrder } from './engine/sweep.js';

export { contactJoint } from './joints/contact.js';
export { explicitImplicitJoint } from './joints/explicit-implicit.js';
export { ghostCellsJoint } from './joints/ghost-cells.js';
export { interiorPenaltyJoint } from './joints/interior-penalty.js';
export { overlapJoint } from './joints/overlap.js';
export { patchJoint } from './joints/patch.js';
export { junctionJoint } from './joints/junction.js';
export { jointPlugins } from './joints/plugins.js';

export type { LocalSweeps } from './participants/local-sweeps.js';
export { ModelParticipant, type ModelParticipantOptions, type StepRecord } from './participants/model-participant.js';
export type {
  ByPort,
  Closure,
  LocalError,
  Participant,
  Port,
  PortData,
  SolveRequest,
  StepLimit,
  TimeGrid,
  TimeWindow,
} from './participants/participant.js';
export { openPort } from './participants/ports.js';
export type { NonlinearSettings } from './participants/stage-solver.js';
export { factorizingSolver, type LocalMatrix, type SystemSolver } from './participants/system-solver.js';

export { transferBetween, type Transfer, type TransferMethod, type TransferOptions } from './transfer/in-space.js';
export { transferInTime, type TimeTransfer } from './transfer/in-time.js';

export { solveUndivided, type UndividedOptions } from './undivided/solve-undivided.js';
