import type { Facets, SparseMatrix } from '@schwarzkit/core';
import { diagonal, multiply, product, scale, toComplex, transpose } from '@schwarzkit/linalg';
import { completion, mortarConstraints } from '../contact/flux-space.js';
import type { ChannelSource, Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { PortData } from '../participants/participant.js';
import { portOn } from '../participants/ports.js';
import { shareOfStage } from '../participants/stage-taps.js';
import { byColumn, columnSums, forComponents, type LinearMap } from '../transfer/columns.js';
import { transferBetween, type Transfer, type TransferOptions } from '../transfer/in-space.js';
import { valuesAt } from '../transfer/integrals.js';
import { coefficientsOn } from './form-rim.js';
import { distanceTo, turned } from './geometry.js';
import { extentOf } from './overlap-link.js';
import type { Rim } from './rim.js';

export interface PatchLinkOptions extends TransferOptions {
  readonly name: string;
  /** The wall, on the global mesh and on the patch. */
  readonly walls: { readonly global: Facets; readonly patch: Facets };
  /** One for each of the global wall's facets that keeps a flux of its own instead. */
  readonly keeps: Uint8Array;
  /** The patch's other facets on which values are prescribed. */
  readonly prescribed: Facets;
}

/** Makes a port give out what the model's own conditions let in: the reactions of held values, and the wall's terms. */
function gauge(participant: ModelParticipant, name: string, operator: SparseMatrix, facets: Facets): void {
  const { model, complex } = participant;
  const B = complex ? toComplex(operator) : operator;
  const parts = complex ? 2 : 1;
  participant.open(name, operator);
  participant.tap(name, {
    flux(solved, inHand) {
      const { at } = solved;
      const reactions = new Float64Array(at.state.length);
      model.residual(at, reactions);
      at.load.forEach((load, i) => (reactions[i] -= load));
      for (const coefficient of model.free) reactions.fill(0, parts * coefficient, parts * (coefficient + 1));
      const terms = shareOfStage(model, { facets }, solved, inHand);
      return multiply(
        B,
        reactions.map((reaction, i) => reaction - terms[i]),
      );
    },
  });
}

/** Takes the second side's loads to the first's, as the integrals of their density over the facets that want it. */
function loadsOn({ contact: { weights }, sides: [taker, giver] }: Transfer, keeps: Uint8Array): LinearMap {
  const wanted = weights.map((weight, q) => (keeps[taker.points.cells[q]] ? 0 : weight));
  const mixed = product(transpose(valuesAt(taker)), scale(valuesAt(giver), { rows: wanted }));
  return (flux) => multiply(mixed, giver.inverseMass(flux));
}

/**
 * The coupling of Le Tallec and Tidriri (Math. Comp. 68, 1999). The patch l solves with its own condition on the wall
 * and with l = u on its rim; the global model u keeps its whole domain, and solves with κ ∂u/∂n = κ ∂l/∂n on the wall.
 * Both have the same normal there. The flux is the residual of the patch's equations, and crosses with its total kept.
 */
export function patchLink(rim: Rim, { name, walls, keeps, prescribed, ...options }: PatchLinkOptions): Link {
  const [patch, global] = [rim.participant, rim.donor.participant];
  const { complex } = patch;
  const [taker, giver] = [portOn(global, walls.global), portOn(patch, walls.patch)];
  const { components } = giver;
  const columns = (complex ? 2 : 1) * components;
  const transfer = transferBetween(taker.space, { ...giver.space, surface: turned(giver.space.surface) }, options);
  const outlet = `${name}#wall`;
  gauge(patch, outlet, giver.operator, walls.patch);
  global.open(name, taker.operator);

  // At a held end of the wall, the reaction includes what enters beside it. The flux density is extrapolated there.
  const beside = coefficientsOn(patch.model, prescribed);
  const { start, index } = giver.operator;
  const mixed = giver.held.map((held, row) => +(held > 0 && beside.has(index[start[row]])));
  const constraints = mortarConstraints(giver.space, mixed, complex);
  const complete =
    constraints && completion(constraints, byColumn(transfer.sides[1].inverseMass, columns), transfer.heap);
  const wallFlux = ({ trace, flux }: PortData): Float64Array => {
    const whole = flux?.slice() ?? new Float64Array(trace.length);
    complete?.(whole);
    return whole;
  };
  const loads = byColumn(loadsOn(transfer, keeps), columns);
  const sources: ChannelSource[] = [{ from: patch.name, port: outlet, map: (data) => loads(wallFlux(data)) }];

  const width = rim.median(distanceTo(patch.model.mesh, walls.patch));
  const { mass } = transfer.sides[0];
  const masses = diagonal(mass);
  const area = transfer.contact.weights.reduce((a, b) => a + b);
  const typicalMass = masses.reduce((a, b) => a + b) / masses.length;
  let stiffness = 1;
  const extent = extentOf([patch, global]);

  return {
    name,
    channels: [
      ...rim.takeValues(name, rim.rows()),
      {
        to: global.name,
        port: name,
        quantity: patch.model.fields[0].name,
        sources,
        weights: () => new Float64Array(columns * masses.length).fill(1 / (stiffness * Math.sqrt(area * typicalMass))),
      },
    ],
    prepare(gridOf) {
      const grid = gridOf(global.name);
      const { re, im } = giver.frozen?.(grid ? 1 / (grid.steps[1] - grid.steps[0]) : 0).symbol(1 / width) ?? {
        re: 1,
        im: 0,
      };
      stiffness = Math.hypot(re, im) || 1;
      // If only the wall fixes the global level, a flux alone is singular. Λ u then joins both sides of its condition.
      const floats = global.floating && !grid;
      const matrix = forComponents(
        scale(mass, { rows: masses.map(() => (floats ? stiffness : 0)) }),
        components,
        complex,
      );
      global.close(name, { matrix });
      sources.length = 1;
      if (floats) sources.push({ from: global.name, port: name, map: ({ trace }) => multiply(matrix, trace) });
    },
    report(meanAt) {
      const given = wallFlux(meanAt(patch.name, outlet));
      const { trace, flux = trace.map(() => 0) } = meanAt(global.name, name);
      const [sent, received] = [given, flux].map((one) => columnSums(one, columns));
      const crossing = given.reduce((sum, value) => sum + Math.abs(value), 0);
      return {
        flows: { [patch.name]: rim.inflow(meanAt), [global.name]: received },
        balance: Math.hypot(...sent.map((total, c) => total - received[c])) / (crossing || 1),
        ...extent(),
        overlap: width,
        matching: transfer.matching && rim.donor.atNodes,
      };
    },
    dispose: () => transfer.heap.dispose(),
  };
}
