import { InputError } from '@schwarzkit/core';
import { fromTriplets, multiply, product, toComplex } from '@schwarzkit/linalg';
import { cellCentres, cellMeasures, nodeCells } from '@schwarzkit/mesh';
import type { Pair } from '../contact/tuning.js';
import type { Channel } from '../engine/link.js';
import { shareOfStage } from '../participants/stage-taps.js';
import type { Rim } from './rim.js';

/** The cells around some rows of a rim that the donor does not cover. */
function cellsBeyond({ participant, port, facets, donor }: Rim, rows: Int32Array): Int32Array {
  const { mesh } = participant.model;
  const { nodes } = mesh.elements[mesh.dimension];
  const around = nodeCells(mesh);
  const cells = new Set<number>();
  for (const row of rows) {
    const cell = facets.cells[port.space.nodes.cells[Math.floor(row / port.components)]];
    for (const node of nodes.index.subarray(nodes.start[cell], nodes.start[cell + 1])) {
      for (const other of around.index.subarray(around.start[node], around.start[node + 1])) cells.add(other);
    }
  }
  const centres = cellCentres(mesh);
  return Int32Array.from(cells).filter((cell) => !donor.find(centres.subarray(3 * cell, 3 * cell + 3)));
}

/**
 * Where two rims meet on a wall that holds nothing, as in the inner corner of an L, a node has cells in each domain
 * that the other lacks, and neither has its whole equation. The second side takes the value there, and gives back the
 * residual of its own such cells, which completes the first's equation.
 */
export function crossingChannels([other, rim]: Pair<Rim>, name: string): Channel[] {
  const rows = rim.rows().filter((row) => rim.crossing.has(row));
  if (rows.length === 0) return [];
  const { participant, port, donor } = rim;
  const { model, complex } = participant;
  if (!model.addShare) {
    throw new InputError('joint-mismatch', {
      message: `The two rims meet on a free wall, and "${participant.name}" cannot split its equations there.`,
      hint: 'Hold the value on that wall, or use Lagrange elements.',
    });
  }
  const cells = cellsBeyond(rim, rows);
  const picks = rim.picking(rows);
  const real = product(picks, port.operator);
  const operator = complex ? toComplex(real) : real;
  participant.open(name, real);
  participant.tap(name, { flux: (...stage) => multiply(operator, shareOfStage(model, { cells }, ...stage)) });

  const receiver = donor.participant;
  const none = fromTriplets([], { rows: picks.rows, columns: picks.rows });
  receiver.open(name, donor.sampling(rim.places, picks));
  other.inlets.push(name);
  receiver.close(name, { matrix: complex ? toComplex(none) : none });
  const { dimension } = model.mesh;
  const size = cellMeasures(model.mesh)[rim.facets.cells[0]] ** (1 / dimension);
  const stiffness = (port.frozen?.(0).diffusion ?? 1) * size ** (dimension - 2);
  return [
    {
      to: receiver.name,
      port: name,
      quantity: receiver.model.fields[0].name,
      sources: [
        { from: participant.name, port: name, map: ({ trace, flux }) => trace.map((_, k) => -(flux?.[k] ?? 0)) },
      ],
      weights: () => new Float64Array((complex ? 2 : 1) * picks.rows).fill(port.operator.rows ** -0.5 / stiffness),
    },
  ];
}
