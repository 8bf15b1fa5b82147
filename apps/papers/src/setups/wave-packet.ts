import type { CoefficientSource } from '@schwarzkit/core';
import { contactLink, coupleDomains, Coupling, cutDomain, march } from '@schwarzkit/coupling';
import type { DomainSettings, ModelParticipant, Sweep } from '@schwarzkit/coupling';
import { probeAndFactorize } from '@schwarzkit/iteration';
import { box } from '@schwarzkit/mesh';
import { continuity, schrodinger } from '@schwarzkit/physics';
import { crankNicolson } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

export const STEP = 0.001;

export const POTENTIALS = {
  free: 0,
  trap: ([x]) => -x * x,
  ramp: (x, { t }) => 5 * t * x[0],
  cubic: (x, { state }) => (x[0] * x[0]) / 10 - state[0] * state[0] - state[1] * state[1],
} satisfies Record<string, CoefficientSource>;

/** u₀ = exp(−(x + 1)² + i (x + 1)) on an interval, with linear elements and the midpoint rule. */
function interval(from: number, to: number, perUnit: number, potential: CoefficientSource): DomainSettings {
  const part = (wave: (phase: number) => number) => (x: ArrayLike<number>) =>
    Math.exp(-((x[0] + 1) ** 2)) * wave(x[0] + 1);
  return {
    mesh: box({ min: [from], max: [to], cells: [Math.round((to - from) * perUnit)] }),
    physics: schrodinger,
    options: { potential },
    initial: { re: part(Math.cos), im: part(Math.sin) },
    integrator: crankNicolson(),
  };
}

/** Equal subdomains of (−16, 16). It gives the map g → R(g) of the first step for any p, and the latest map holds. */
export function packetChain(
  count: number,
  perUnit: number,
  potential: CoefficientSource,
): { sweep(p: number): Sweep; dispose(): void } {
  const ends = Array.from({ length: count + 1 }, (_, j) => -16 + (32 * j) / count);
  const domains = ends.slice(1).map((to, j): [string, DomainSettings] => {
    const ports = { ...(j > 0 && { left: 'xmin' }), ...(j + 1 < count && { right: 'xmax' }) };
    return [`part ${j}`, { ...interval(ends[j], to, perUnit, potential), ports }];
  });
  const { participants } = coupleDomains(Object.fromEntries(domains));
  let coupling: Coupling | undefined;
  return {
    sweep(p) {
      const links = participants.slice(1).map((participant, j) =>
        contactLink(
          [
            { participant: participants[j], port: 'right' },
            { participant, port: 'left' },
          ],
          { transmission: robin({ p }) },
        ),
      );
      coupling = new Coupling(participants, links, { tolerance: 1e-10 });
      return coupling.sweep('parallel', { start: 0, end: STEP });
    },
    dispose: () => coupling?.dispose(),
  };
}

/** The packet in the trap, undivided or by the direct algorithm. Returns its states after these numbers of steps. */
export function marchPacket(
  perUnit: number,
  steps: readonly number[],
  cut?: { readonly count: number; readonly p: number },
): { participant: ModelParticipant; states: Float64Array[] } {
  const whole = interval(-16, 16, perUnit, POTENTIALS.trap);
  const cells = 32 * perUnit;
  const line = !cut
    ? whole
    : cutDomain(whole, {
        partOf: new Int32Array(cells).map((_, cell) => (cell * cut.count) / cells),
        seam: { law: { plugin: continuity }, transmission: robin({ p: cut.p }) },
        coupling: { solver: probeAndFactorize, tolerance: 1e-12 },
      });
  const { participants, links } = coupleDomains({ line });
  const [participant] = participants;
  const coupling = new Coupling(participants, links);
  const states: Float64Array[] = [];
  march(coupling, {
    end: STEP * Math.max(...steps),
    window: STEP,
    onWindow: (_, __, { windows }) => steps.includes(windows) && states.push(participant.current.state),
  });
  coupling.dispose();
  return { participant, states };
}
