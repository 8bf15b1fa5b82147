import { InputError, type LawContext } from '@schwarzkit/core';

/** The name of a scalar that may stand for any other. */
const GENERIC = 'u';

/** Whether a side is an incompressible fluid. */
export const isFluid = ({ model }: LawContext): boolean => model.pressure !== undefined;

/** Whether a side's field is the pressure in a porous medium. */
export const isPorous = ({ model }: LawContext): boolean =>
  model.rank === 'scalar' && ['pressure', GENERIC].includes(model.field);

/** A side, for a message. */
export const describeSide = ({ domain, model }: LawContext): string => `the ${model.field} of "${domain}"`;

/** Refuses two models whose fields are not the same quantity. */
export function requireAlike(law: string, sides: readonly [LawContext, LawContext]): void {
  const [a, b] = sides.map(({ model }) => model);
  const generic = a.rank === 'scalar' && [a.field, b.field].includes(GENERIC);
  if (a.rank === b.rank && (a.field === b.field || generic)) return;
  throw new InputError('law-mismatch', {
    message: `The law "${law}" cannot join ${describeSide(sides[0])} to ${describeSide(sides[1])}: they are not the same quantity.`,
    hint:
      sides.some(isFluid) && sides.some(isPorous)
        ? 'Between a fluid and a porous medium, give law: { type: beavers-joseph-saffman, friction: … }.'
        : "No built-in law joins these two. Models on one mesh can read each other's fields, as DOMAIN.field; any other contact needs a law plugin.",
  });
}
