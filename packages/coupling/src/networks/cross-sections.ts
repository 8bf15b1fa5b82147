import {
  InputError,
  type BilinearForm,
  type FrozenModel,
  type LinearForm,
  type MaybeComplex,
  type Model,
  type Point,
  type Terms,
} from '@schwarzkit/core';
import type { Pair } from '../contact/tuning.js';

/** The cross-section that a joint asks of a branch: given by the user, or else the measure of a port. */
export interface CrossSection {
  readonly value: number;
  readonly given: boolean;
}

/** Ports that stand for one shape may be meshed apart by this much. */
const SAME = 0.01;

/** Each branch's cross-section: the one given, or else that of its ports, or else that of the branches which it meets. */
export function crossSectionsOf(
  joints: readonly { readonly between: Pair<string>; readonly asks?: Pair<CrossSection | undefined> }[],
  isBranch: (domain: string) => boolean,
): Map<string, number> {
  const sections = new Map<string, number>();
  function settle(
    offers: readonly (readonly [branch: string, value: number])[],
    source: string,
    slack: number,
  ): boolean {
    const open = offers.filter(([branch]) => !sections.has(branch));
    for (const [branch, value] of open) {
      const first = sections.get(branch) ?? value;
      sections.set(branch, first);
      if (Math.abs(value - first) <= slack * first) continue;
      throw new InputError('cross-section-conflict', {
        key: `domains.${branch}`,
        message: `"${branch}" has one cross-section, but ${source} ${+first.toPrecision(6)} and ${+value.toPrecision(6)}.`,
        hint: 'Give one crossSection in a junction of this branch, or cut it into branches that meet.',
      });
    }
    return open.length > 0;
  }
  const asked = (given: boolean): [string, number][] =>
    joints.flatMap(({ between, asks = [] }) =>
      asks.flatMap((ask, s): [string, number][] => (ask?.given === given ? [[between[s], ask.value]] : [])),
    );
  const nodes = joints.filter(({ between }) => between.every(isBranch));
  const inherited = (): [string, number][] =>
    nodes.flatMap(({ between }) =>
      between.flatMap((branch, s): [string, number][] => {
        const value = sections.get(between[1 - s]);
        return value === undefined ? [] : [[branch, value]];
      }),
    );
  settle(asked(true), 'it is given', 0);
  settle(asked(false), 'its ports measure', SAME);
  while (settle(inherited(), 'the branches that it meets have', SAME));
  return sections;
}

/** A frozen model whose equation is multiplied by a factor. */
export function scaledFrozen(model: FrozenModel, factor: number): FrozenModel {
  const shifted = model.shifted?.bind(model);
  return {
    diffusion: factor * model.diffusion,
    tangentialDiffusion: factor * model.tangentialDiffusion,
    normalVelocity: factor * model.normalVelocity,
    tangentialVelocity: factor * model.tangentialVelocity,
    reaction: factor * model.reaction,
    capacity: factor * model.capacity,
    symbol(k, omega) {
      const { re, im } = model.symbol(k, omega);
      return { re: factor * re, im: factor * im };
    },
    ...(shifted && { shifted: (shift) => scaledFrozen(shifted(shift), factor) }),
  };
}

function eachPart<Form extends (...args: never[]) => number>(
  form: MaybeComplex<Form> | undefined,
  change: (part: Form) => Form,
): MaybeComplex<Form> | undefined {
  return typeof form === 'function' ? change(form) : form && { re: change(form.re), im: change(form.im) };
}

/** A branch's model with every integral taken over its cross-section too, so that its flows are totals, as point sources are. */
export function withCrossSection(model: Model, area: number): Model {
  const scaled = <T extends Terms<never>>(terms: T): T => ({
    ...terms,
    bilinear: eachPart<BilinearForm<never>>(terms.bilinear, (form) => (u, v, at) => area * form(u, v, at)),
    linear: eachPart<LinearForm<never>>(terms.linear, (form) => (v, at) => area * form(v, at)),
  });
  const { mass, boundaries, frozen } = model;
  return {
    ...scaled(model),
    mass: mass && scaled(mass),
    boundaries: boundaries.map((boundary) => scaled(boundary)),
    frozen: frozen && ((at: Point) => scaledFrozen(frozen(at), area)),
  } as Model;
}
