import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { add, asymmetry, fromTriplets, product, scale, transpose } from '@schwarzkit/linalg';
import type { ModelParticipant } from '../participants/model-participant.js';
import { Rays } from './rays.js';
import { sharpLimit } from './sharp-limit.js';
import type { Member, Strip } from './strip.js';

/** One interface's share of C(w, v) = ⟨Q q(w), [v]⟩ + ⟨Q q(v), [w]⟩ + σ ⟨[w], [v]⟩. */
export interface StripForm extends Strip {
  readonly weights: Float64Array;
  /** For each side, the matrix that takes its state to its share of the jump. */
  readonly jumps: ReadonlyMap<ModelParticipant, SparseMatrix>;
  /** Whether the user set its penalty. */
  readonly fixed: boolean;
}

/** The factors on the penalty that are tried in turn. Strips that overlap may need more than the first. */
const RAISES = [1, 1.5, 2, 3, 4, 8];

const sum = (terms: readonly SparseMatrix[]): SparseMatrix => terms.reduce((a, b) => add(a, b));

/** M and S of one domain. Its reaction counts only where that is fixed and adds to S. */
function matricesOf({ name, model, first }: ModelParticipant): { M: SparseMatrix; S: SparseMatrix } {
  const whole = model.linearize(first, 0, 'picard');
  const lasting = model.linear && model.operatorDependencies.length === 0 && whole.traits.definite;
  const S = (lasting ? whole : model.linearize({ ...first, part: 'stiff' }, 0, 'picard')).assemble().matrix;
  if (asymmetry(S) > 1e-10) {
    const message = `"explicit-implicit" needs a symmetric diffusivity, which "${name}" does not have.`;
    throw new InputError('joint-mismatch', { message, hint: 'Use a contact.' });
  }
  return { S, M: model.linearize({ ...first, part: 'none' }, 1, 'picard').assemble().matrix };
}

/** What the explicit interfaces of one problem know of each other: a strip may reach any of their domains, and they have one limit. */
export class Strips {
  readonly members: Member[] = [];
  readonly forms: StripForm[] = [];
  private tracer?: Rays;
  private settled?: { readonly raise: number; readonly step: number };

  enrol(member: Member): void {
    if (this.members.every(({ participant }) => participant !== member.participant)) this.members.push(member);
  }

  /** Ask once all members are enrolled. */
  get rays(): Rays {
    return (this.tracer ??= new Rays(this.members.map(({ participant }) => participant.model.mesh)));
  }

  /** The least factor on the open penalties that leaves any step stable, and the longest such step. Ask once all forms are in. */
  get stability(): { readonly raise: number; readonly step: number } {
    return (this.settled ??= this.settle());
  }

  private settle(): Strips['stability'] {
    const participants = this.members.map(({ participant }) => participant);
    const size = participants.reduce((count, { model }) => count + model.free.length, 0);
    let offset = 0;
    const blocks = participants.map((participant) => {
      const { free, size: rows } = participant.model;
      const [column, values] = [free.map(() => offset++), new Float64Array(free.length).fill(1)];
      const toState = fromTriplets({ rows, columns: size, row: free, column, values });
      const toFree = fromTriplets({ rows: free.length, columns: size, row: [...free.keys()], column, values });
      return { toState, toFree, ...matricesOf(participant) };
    });
    const [M, S] = (['M', 'S'] as const).map((name) =>
      sum(blocks.map((block) => product(transpose(block.toFree), product(block[name], block.toFree)))),
    );
    const stacked = (parts: ReadonlyMap<ModelParticipant, SparseMatrix>): SparseMatrix =>
      sum([...parts].map(([one, part]) => product(part, blocks[participants.indexOf(one)].toState)));
    const terms = this.forms.map(({ weights, jumps, shares, penalties, fixed }) => {
      const J = stacked(jumps);
      const tested = transpose(scale(J, { rows: weights }));
      const flux = product(tested, stacked(shares));
      return { flux: add(flux, transpose(flux)), penalty: product(tested, scale(J, { rows: penalties })), fixed };
    });
    for (const raise of terms.every(({ fixed }) => fixed) ? [1] : RAISES) {
      const C = sum(terms.map(({ flux, penalty, fixed }) => add(flux, penalty, 1, fixed ? 1 : raise)));
      const step = sharpLimit({ M, S, C });
      if (step > 0) return { raise, step };
    }
    throw new InputError('step-unstable', {
      message: 'No step of "explicit-implicit" is stable: its penalty is too weak, or a domain stores nothing.',
      hint: 'Leave bound and halfWidth open, and give every domain a capacity.',
    });
  }
}
