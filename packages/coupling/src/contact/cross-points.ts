import type { TraceSpace } from '@schwarzkit/discretization';
import type { Participant } from '../participants/participant.js';

/** Where a participant's own conditions hold a coefficient, it is tied to this. */
const GROUND = '';

/** Positions within this share of the ports' extent are the same. */
const SAME = 1e-9;

/**
 * What the contacts of one coupled problem know of each other. Around a cross point, or where both sides hold a node,
 * one condition of continuity follows from the others. Its flux is then arbitrary, and no iteration settles it.
 */
export class CrossPoints {
  private readonly parent = new Map<string, string>();
  private readonly known = new Map<Participant, { spacing: number; ports: Map<string, number> }>();

  /** Whether a function of one of a participant's ports lies on another of its ports too. */
  isShared(participant: Participant, space: TraceSpace, f: number): boolean {
    return (this.placesOf(participant).ports.get(this.place(participant, space, f)) ?? 0) > 1;
  }

  /** A name for one component at a node of a participant, or for all that are held. */
  coefficient(participant: Participant, space: TraceSpace, f: number, component: number, held: boolean): string {
    return held ? GROUND : `${this.place(participant, space, f)},${component},${participant.name}`;
  }

  /** Notes that two coefficients are made equal. False if they already were. */
  tie(a: string, b: string): boolean {
    const [first, second] = [a, b].map((name) => {
      while (this.parent.has(name)) name = this.parent.get(name) as string;
      return name;
    });
    if (first !== second) this.parent.set(first, second);
    return first !== second;
  }

  private place(participant: Participant, { positions }: TraceSpace, f: number): string {
    const { spacing } = this.placesOf(participant);
    // The offset keeps round coordinates away from where rounding flips.
    return [0, 1, 2].map((axis) => Math.floor(positions[3 * f + axis] / spacing + Math.SQRT1_2)).join();
  }

  private placesOf(participant: Participant): { spacing: number; ports: Map<string, number> } {
    let places = this.known.get(participant);
    if (places) return places;
    const spaces = Object.values(participant.ports).map(({ space }) => space);
    const extents = spaces.map(({ positions }) => positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
    this.known.set(participant, (places = { spacing: SAME * (Math.max(...extents) || 1), ports: new Map() }));
    for (const space of spaces) {
      for (const place of new Set(Array.from({ length: space.size }, (_, f) => this.place(participant, space, f)))) {
        places.ports.set(place, (places.ports.get(place) ?? 0) + 1);
      }
    }
    return places;
  }
}
