// Domains that together are a pure Neumann problem, or a closed flow, have a level that none of them fixes.
import type { Facets, OpenLevel } from '@schwarzkit/core';
import type { Pair } from '../contact/tuning.js';
import type { Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { levelLink } from './level-link.js';

/** Where one domain meets another, or a link of the caller's own. Without facets, it may do so anywhere. */
export interface Meeting {
  readonly sides: Pair<number>;
  readonly facets: Pair<Facets | undefined>;
  readonly link?: Link;
}

/** Stands for every piece whose level is fixed. */
const FIXED = Symbol('fixed');

/** A link for each set of pieces that pass one level to each other, and to no piece that fixes it. */
export function sharedLevels(participants: readonly ModelParticipant[], meetings: readonly Meeting[]): Link[] {
  if (!meetings.some(({ link }) => link?.passesLevel)) return [];
  const levels = participants.map(({ model }) => model.openLevels?.() ?? []);
  type Piece = OpenLevel | typeof FIXED;
  const setOf = new Map<Piece, Set<Piece>>(
    [FIXED, ...levels.flat()].map((piece) => [piece, new Set([piece])] as [Piece, Set<Piece>]),
  );
  const touching = (d: number, facets: Facets | undefined): Piece[] =>
    facets
      ? [...new Set(Array.from(facets.cells, (cell) => levels[d].find((one) => one.contains(cell)) ?? FIXED))]
      : [...levels[d]];

  for (const { sides, facets, link } of meetings) {
    const [first, second] = sides.map((d, s) => touching(d, facets[s]));
    // With several pieces on both sides, the facets do not tell which touches which.
    const passes = link?.passesLevel && Math.min(first.length, second.length) === 1;
    const met: Piece[] = passes ? [...first, ...second] : [...first, ...second, FIXED];
    const joined = new Set(met.flatMap((piece) => [...(setOf.get(piece) ?? [])]));
    for (const piece of joined) setOf.set(piece, joined);
  }

  const floating = [...new Set(setOf.values())].filter((set) => !set.has(FIXED));
  return floating.map((set, n) => {
    const sharers = participants.map((participant, d) => ({
      participant,
      levels: levels[d].filter((level) => set.has(level)),
      port: participant.ports[meetings.find(({ sides }) => sides.includes(d))?.link?.name ?? ''],
    }));
    return levelLink(
      `#level${n || ''}`,
      sharers.filter((one) => one.levels.length > 0),
    );
  });
}
