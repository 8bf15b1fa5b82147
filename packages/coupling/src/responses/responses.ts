import { InputError, type Choice, type ResponseRule, type SparseMatrix } from '@schwarzkit/core';
import type { Stage } from '@schwarzkit/time-integrators';
import { both, type Pair } from '../contact/tuning.js';
import type { JointSettings } from '../domains/joint.js';
import type { OnOwners } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { TimeWindow } from '../participants/participant.js';
import { requireDrivable, responseOf, type Stimulus } from './response.js';

/** A transmission that reads the other side's response. */
export interface Responding {
  readonly name: string;
  readonly responseRule: ResponseRule;
}

/** An interface's transmission, if it is of that kind. */
export function responding({
  transmission,
  strategy,
}: Pick<JointSettings, 'transmission' | 'strategy'>): Responding | undefined {
  const { name, responseRule } = transmission;
  if (!responseRule || !strategy) return responseRule && { name, responseRule };
  const message = `"${name}" leaves no parameter for a strategy to choose.`;
  throw new InputError('transmission-mismatch', { key: 'strategy', message, hint: 'Remove this key.' });
}

/** The first stage that a participant will solve in a window. Its integrator is asked, and nothing is solved. */
function firstStage(participant: ModelParticipant, window?: TimeWindow): Stage | undefined {
  const { integrator } = participant.equations();
  const stages: Stage[] = [];
  if (window)
    integrator?.step({ solve: (stage) => stages.push(stage) }, participant.save(), participant.grid(window).steps[1]);
  return stages[0];
}

/** The closures of two models, each made from the other's discrete response, and made again whenever that changes. */
export class Responses {
  private circumstances: (string | undefined)[] = [];
  private readonly parameters: Choice[][] = [[], []];

  constructor(
    private readonly transmission: Responding,
    private readonly participants: Pair<ModelParticipant>,
    private readonly stimuli: Pair<Stimulus>,
  ) {
    participants.forEach(({ name }, s) => requireDrivable(name, transmission.name, stimuli[s].driven));
  }

  /** As of the last window. */
  get choices(): Choice[] {
    return this.parameters.flat();
  }

  forget(): void {
    this.circumstances = [];
  }

  /**
   * Collective. The matrix for each side, where it is not the one of before. `felt` turns the other side's response
   * into what a side sees of it.
   */
  refresh(
    window: TimeWindow | undefined,
    onOwners: OnOwners,
    felt: (side: 0 | 1, response: SparseMatrix) => SparseMatrix = (_, response) => response,
  ): Pair<SparseMatrix | undefined> {
    const { participants, transmission, stimuli } = this;
    const names = participants.map(({ name }) => name);
    const responses = onOwners(names, (s) => this.changed(s, window));
    return both((index) => {
      const response = responses[1 - index];
      if (!response) return undefined;
      const side = { index, overlaps: stimuli[index].read !== undefined };
      const { matrix, parameters = {} } = transmission.responseRule.condition(felt(index, response), side);
      this.parameters[index] = Object.entries(parameters).map(([name, value]) => ({
        what: `transmission.${name}`,
        value: Number(value.toPrecision(6)),
        why: `as ${transmission.name} read it off ${names[1 - index]}`,
      }));
      return matrix;
    });
  }

  private changed(s: number, window?: TimeWindow): SparseMatrix | undefined {
    const participant = this.participants[s];
    const { model, current } = participant;
    const stage = firstStage(participant, window);
    const lasting = model.linear && model.operatorDependencies.length === 0;
    const circumstances = lasting ? [stage?.tau.toPrecision(10), stage?.implicit].join() : undefined;
    if (lasting && circumstances === this.circumstances[s]) return undefined;
    this.circumstances[s] = circumstances;
    const time = stage?.time ?? window?.end ?? current.time;
    const from = stage && model.wholeSteps ? { time: time - stage.tau, state: stage.base } : undefined;
    const at = { time, state: current.state, part: stage?.implicit, blend: stage?.blend, from };
    const problem = model.linearize(at, stage ? 1 / stage.tau : 0, this.transmission.responseRule.linearization);
    return responseOf(model, problem.assemble().matrix, this.stimuli[s]);
  }
}
