import type { Participant } from '../participants/participant.js';

/** A value on offer, and how deep within its donor it is taken. */
interface Offer {
  readonly by: object;
  readonly depth: () => number;
}

/** What the overlaps of one problem know of each other. A coefficient that several could feed goes to the deepest. */
export class Offers {
  private readonly best = new Map<Participant, Map<number, Offer>>();

  make(to: Participant, coefficient: number, offer: Offer): void {
    const best = this.best.get(to) ?? new Map<number, Offer>();
    this.best.set(to, best);
    const rival = best.get(coefficient);
    if (!rival || offer.depth() > rival.depth()) best.set(coefficient, offer);
  }

  takenFrom(to: Participant, coefficient: number): object | undefined {
    return this.best.get(to)?.get(coefficient)?.by;
  }
}
