import { InputError, type Facets, type SparseMatrix } from '@schwarzkit/core';
import { product } from '@schwarzkit/linalg';
import type { Location } from '@schwarzkit/mesh';
import type { Channel, Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { portOn, type FacetPort } from '../participants/ports.js';
import { columnSums, selection } from '../transfer/columns.js';
import type { Donor } from './donor.js';
import type { Offers } from './offers.js';

type MeanAt = Parameters<NonNullable<Link['report']>>[0];

/** At most this many nodes vote on the width. */
const VOTERS = 31;

/** Facets of one model that lie inside a donor and are fed by it. A row is one component at one of their nodes. */
export class Rim {
  readonly port: FacetPort;
  /** Where each node lies in the donor. */
  readonly places: readonly (Location | undefined)[];
  /** The rows that lie on the donor's rim too, and that neither model holds. */
  readonly crossing: ReadonlySet<number>;
  /** The ports through which a flux enters. */
  readonly inlets: string[] = [];

  /** Of two rims that cross, only one `yields` by taking values there. Otherwise each would wait for the other. */
  constructor(
    readonly participant: ModelParticipant,
    readonly facets: Facets,
    readonly donor: Donor,
    private readonly offers: Offers,
    yields = true,
  ) {
    const { space, components, held, operator } = (this.port = portOn(participant, facets));
    if (operator.values.length !== operator.rows) {
      throw new InputError('joint-mismatch', {
        message: `The unknowns of "${participant.name}" on its rim are not values at nodes, so they cannot be given.`,
        hint: 'Use Lagrange elements, and no slip on the walls that meet the rim.',
      });
    }
    const crossing = new Set<number>();
    this.places = Array.from({ length: space.size }, (_, f) => {
      const x = this.position(f);
      const place = donor.find(x);
      const onRim = place && donor.isOnRim(x);
      for (let c = 0, row = components * f; place && c < components; c++, row++) {
        const crosses = onRim && !donor.holds(place, c);
        if (held[row] || (crosses && !yields)) continue;
        if (crosses) crossing.add(row);
        offers.make(participant, operator.index[row], { by: this, depth: () => (crosses ? -1 : donor.depth(x)) });
      }
      return place;
    });
    this.crossing = crossing;
  }

  position(node: number): Float64Array {
    return this.port.space.positions.subarray(3 * node, 3 * node + 3);
  }

  /** The rows that this donor feeds. Ask once all rims are made. */
  rows(): Int32Array {
    const { index } = this.port.operator;
    return index.map((_, row) => row).filter((row) => this.offers.takenFrom(this.participant, index[row]) === this);
  }

  /** The median of some distance over its nodes. */
  median(distance: (x: Float64Array) => number): number {
    const { size } = this.port.space;
    const count = Math.min(VOTERS, size);
    const votes = new Float64Array(count).map((_, i) =>
      distance(this.position(Math.floor(((i + 0.5) * size) / count))),
    );
    return votes.sort()[count >> 1];
  }

  /** The matrix that picks some rows from the trace. */
  picking(rows: Int32Array): SparseMatrix {
    return selection(rows, this.port.operator.rows, this.port.components);
  }

  /** Opens an inlet on the rows picked, and returns its operator. */
  open(name: string, picks: SparseMatrix): SparseMatrix {
    const operator = product(picks, this.port.operator);
    this.participant.open(name, operator);
    this.inlets.push(name);
    return operator;
  }

  /** Gives some rows the donor's values, through a port of this name. */
  takeValues(name: string, rows: Int32Array): Channel[] {
    if (rows.length === 0) return [];
    const { participant, donor } = this;
    const picks = this.picking(rows);
    this.open(name, picks);
    participant.close(name, { dirichlet: true });
    return [donor.channel(participant, name, donor.sampling(this.places, picks))];
  }

  /** What enters through it, by component and part. */
  inflow(meanAt: MeanAt): number[] {
    const { name, complex } = this.participant;
    const fluxes = this.inlets.flatMap((port) => [...(meanAt(name, port).flux ?? [])]);
    return columnSums(Float64Array.from(fluxes), (complex ? 2 : 1) * this.port.components);
  }
}
