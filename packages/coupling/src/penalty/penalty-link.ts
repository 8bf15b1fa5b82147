import type { SparseMatrix } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { measure as measureOf } from '@schwarzkit/mesh';
import { both, type Pair } from '../contact/tuning.js';
import type { Link, LinkReport } from '../engine/link.js';
import type { PortData } from '../participants/participant.js';
import { blockDiagonal, scaled } from './blocks.js';
import type { PenaltySide } from './penalty-side.js';
import { pointSplitting, pointTerms, type PointSplitting } from './terms.js';

/** Factors that turn a datum into the root mean square of a trace. A datum that is always zero may have any. */
function weightsOf(splittings: readonly PointSplitting[], weights: Float64Array, measure: number): Float64Array {
  return new Float64Array(2 * weights.length).map((_, k) => {
    const { closure, ofTrace } = splittings[k >> 1];
    const stiffness = Math.max(...closure.map(Math.abs), ...ofTrace.map(Math.abs));
    return 1 / ((stiffness || 1) * Math.sqrt(weights[k >> 1] * measure));
  });
}

/** What enters each side: the loads of the interface terms, and what the flow carries. */
function flowsOf(sides: Pair<PenaltySide>, weights: Float64Array, data: Pair<PortData>): LinkReport {
  const inflows = both((s) => {
    const { trace, flux } = data[s];
    return weights.map(
      (w, q) => (flux ? flux[2 * q] + flux[2 * q + 1] : 0) - w * sides[s].points[q].outflow * trace[2 * q],
    );
  });
  const totals = inflows.map((inflow) => inflow.reduce((a, b) => a + b));
  const crossing = inflows.reduce((sum, inflow) => inflow.reduce((a, value) => a + Math.abs(value) / 2, sum), 0);
  return {
    flows: Object.fromEntries(sides.map(({ participant }, s) => [participant.name, [totals[s]]])),
    balance: Math.abs(totals[0] + totals[1]) / (crossing || 1),
  };
}

/** Joins two sides whose ports have this name, on a quadrature rule with these weights. */
export function penaltyLink(name: string, sides: Pair<PenaltySide>, weights: Float64Array, penalty: number): Link {
  const names = both((s) => sides[s].participant.name);
  const terms = both((s) => sides[s].points.map((here, q) => pointTerms(here, sides[1 - s].points[q], penalty)));
  const measure = weights.reduce((a, b) => a + b);
  const prepared: { ofTrace: SparseMatrix; ofFlux: SparseMatrix; weights: Float64Array }[] = [];

  function datum(s: 0 | 1, { trace, flux }: PortData): Float64Array {
    const g = multiply(prepared[s].ofTrace, trace);
    if (flux) multiply(prepared[s].ofFlux, flux).forEach((value, k) => (g[k] += value));
    return g;
  }

  return {
    name,
    channels: both((s) => ({
      to: names[s],
      port: name,
      quantity: sides[s].participant.model.fields[0].name,
      sources: [{ from: names[1 - s], port: name, map: (data: PortData) => datum(s, data) }],
      weights: () => prepared[s].weights,
    })),
    prepare(gridOf) {
      sides.forEach(({ participant }, s) => {
        const other = sides[1 - s];
        const backing = other.backing(gridOf(names[1 - s]));
        const splittings = other.points.map((there, q) =>
          pointSplitting(terms[s][q], terms[1 - s][q], there, backing[q]),
        );
        const integrated = (part: 'closure' | 'ofTrace'): SparseMatrix =>
          blockDiagonal(splittings.map((one, q) => scaled(weights[q], one[part])));
        participant.close(name, { matrix: integrated('closure') });
        prepared[s] = {
          ofTrace: integrated('ofTrace'),
          ofFlux: blockDiagonal(splittings.map(({ ofFlux }) => ofFlux)),
          weights: weightsOf(splittings, weights, measure),
        };
      });
    },
    report: (meanAt) => ({
      ...flowsOf(
        sides,
        weights,
        both((s) => meanAt(names[s], name)),
      ),
      measure,
      coverage: Object.fromEntries(
        sides.map(({ surface: { mesh } }, s) => [
          names[s],
          mesh.dimension === 0 ? 1 : Math.min(1, measure / measureOf(mesh)),
        ]),
      ),
    }),
  };
}
