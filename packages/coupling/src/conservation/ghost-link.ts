import { InputError, type Choice, type Facets, type Point } from '@schwarzkit/core';
import { traceSpace, type Ghosts } from '@schwarzkit/discretization';
import { surfaceOf } from '@schwarzkit/mesh';
import { both, tune, type Pair, type TunedSide, type Tuning } from '../contact/tuning.js';
import type { JointSettings } from '../domains/joint.js';
import type { Channel, Link } from '../engine/link.js';
import type { TimeGrid } from '../participants/participant.js';
import { sameGrid } from '../transfer/in-time.js';
import { TOTALS, type ConservationParticipant } from './conservation-participant.js';
import { modelBeyond, traceWeight, tuningKey } from './ghost-tuning.js';

/** One side of a seam between conservation laws. */
export interface GhostEnd {
  readonly participant: ConservationParticipant;
  readonly facets: Facets;
  readonly ghosts: Ghosts;
}

function centreOf({ participant, ghosts }: GhostEnd, k: number): Point {
  const { at } = participant.scheme.sampler;
  return at.onSide(ghosts.seam.sides[k]);
}

function choiceOf({ participant, ghosts: { lambda } }: GhostEnd, transmission: string): Choice {
  const [min, max] = [Math.min, Math.max].map((of) => Number(lambda.reduce((a, b) => of(a, b)).toPrecision(6)));
  if (min === Infinity)
    return { what: 'transmission.dirichlet', value: participant.name, why: `as ${transmission} chose` };
  const why = `as ${transmission} set it for ${participant.name}${min === max ? '' : ', face by face'}`;
  return { what: 'transmission.p', value: min === max ? min : `${min} to ${max}`, why };
}

/** Nonlinear Robin waveform relaxation (Gander, Lunowa and Rohde, 2023): each side's ghosts take the other's history. */
export function ghostLink(ends: Pair<GhostEnd>, { name, transmission, strategy }: JointSettings): Link {
  const names = both((s) => ends[s].participant.name);
  const { areas } = ends[0].ghosts.seam;
  const measure = areas.reduce((sum, area) => sum + area);
  const faces = both((s) => ends[s].participant.scheme.typicalFaces(ends[s].ghosts));
  const spaces = both((s) => traceSpace(surfaceOf(ends[s].participant.model.mesh, ends[s].facets), 0));
  const { dimension } = ends[0].participant.model.mesh;
  let tunedFor: string | undefined;

  function tuneFace(k: number, grid: TimeGrid, step: number): Tuning {
    const side = (s: 0 | 1): TunedSide => ({
      participant: ends[s].participant,
      port: { space: spaces[s], frozen: () => modelBeyond(faces[s][k], step, grid.steps.length === 2, dimension) },
      relation: [1, 0, 0, -1],
      grid,
    });
    return tune(transmission, strategy, both(side), measure);
  }

  const channel = (s: 0 | 1): Channel => ({
    to: names[s],
    port: name,
    quantity: ends[s].participant.model.fields[0].name,
    sources: [{ from: names[1 - s], port: name, map: ({ trace }) => trace.slice(0, -TOTALS) }],
  });
  return {
    name,
    affine: false,
    carriesFronts: true,
    channels: both(channel),
    prepare(gridOf) {
      const [grid, other] = names.map(gridOf);
      if (!grid || !other) return;
      if (!sameGrid(grid, other)) {
        throw new InputError('steps-differ', {
          message: `"${names[0]}" and "${names[1]}" differ in their steps or their integrators, and ghost cells conserve only if both take the same.`,
          hint: 'Give step and integrator once, under time.',
        });
      }
      const step = grid.steps[1] - grid.steps[0];
      const timing = [step, grid.steps.length - 1].map((value) => value.toPrecision(4)).join();
      if (timing === tunedFor) return;
      const tunings = new Map<string, Tuning>();
      areas.forEach((_, k) => {
        const key = faces.map((side) => tuningKey(side[k], step)).join();
        const tuning = tunings.get(key) ?? tuneFace(k, grid, step);
        tunings.set(key, tuning);
        ends.forEach((end, s) => {
          end.ghosts.lambda[k] = traceWeight(tuning.conditions[s], centreOf(end, k), transmission.name);
        });
      });
      tunedFor = timing;
    },
    save: () => ({ tunedFor, weights: ends.map(({ ghosts }) => ghosts.lambda.slice()) }),
    restore(saved) {
      const tuned = saved as { tunedFor?: string; weights: Float64Array[] };
      tunedFor = tuned.tunedFor;
      ends.forEach(({ ghosts }, s) => ghosts.lambda.set(tuned.weights[s]));
    },
    report(meanAt) {
      const totals = names.map((one) => meanAt(one, name).trace.slice(-TOTALS));
      return {
        flows: Object.fromEntries(names.map((one, s) => [one, [totals[s][0]]])),
        balance: Math.abs(totals[0][0] + totals[1][0]) / ((totals[0][1] + totals[1][1]) / 2 || 1),
        measure,
        matching: ends.every(({ facets }) => facets.cells.length === areas.length),
        choices: ends.map((end) => choiceOf(end, transmission.name)),
      };
    },
  };
}
