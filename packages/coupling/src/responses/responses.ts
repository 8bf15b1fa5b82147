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
    integrator?.step({ solve: (stage) => stages.push(stage) }, participant.current, participant.grid(window).steps[1]);
  return stages[0];
}

/** A model's response, and the circumstances in which it holds, if it outlasts its window. */
interface Response {
  readonly matrix: SparseMatrix;
  readonly circumstances?: string;
}

/** Turns the other side's response into what a side sees of it. */
type Felt = (side: 0 | 1, response: SparseMatrix) => SparseMatrix;

/** The closures of two models, each made from the other's discrete response, and made again whenever that changes. */
export class Responses {
  /** Of each model, on every rank. */
  private latest: readonly (Response | undefined)[] = [];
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
    this.latest = [];
  }

  /** Collective. The matrix for each side, where it is not the one of before. */
  refresh(window: TimeWindow | undefined, onOwners: OnOwners, felt?: Felt): Pair<SparseMatrix | undefined> {
    const names = this.participants.map(({ name }) => name);
    return this.adopt(
      onOwners(names, (s) => this.changed(s, window)),
      felt,
    );
  }

  save(): unknown {
    return this.latest;
  }

  /** The matrices that were in force. */
  restore(saved: unknown, felt?: Felt): Pair<SparseMatrix | undefined> {
    this.forget();
    return this.adopt(saved as Responses['latest'], felt);
  }

  private adopt(responses: Responses['latest'], felt: Felt = (_, matrix) => matrix): Pair<SparseMatrix | undefined> {
    const { participants, transmission, stimuli } = this;
    const names = participants.map(({ name }) => name);
    this.latest = both((s) => responses[s] ?? this.latest[s]);
    return both((index) => {
      const response = responses[1 - index]?.matrix;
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

  private changed(s: number, window?: TimeWindow): Response | undefined {
    const participant = this.participants[s];
    const { model, current } = participant;
    const stage = firstStage(participant, window);
    const lasting = model.linear && model.operatorDependencies.length === 0;
    const circumstances = lasting ? [stage?.tau.toPrecision(10), stage?.implicit].join() : undefined;
    if (lasting && circumstances === this.latest[s]?.circumstances) return undefined;
    const time = stage?.time ?? window?.end ?? current.time;
    const from = stage && model.wholeSteps ? { time: time - stage.tau, state: stage.base } : undefined;
    const at = { time, state: current.state, part: stage?.implicit, blend: stage?.blend, from };
    const problem = model.linearize(at, stage ? 1 / stage.tau : 0, this.transmission.responseRule.linearization);
    return { matrix: responseOf(model, problem.assemble().matrix, this.stimuli[s]), circumstances };
  }
}
