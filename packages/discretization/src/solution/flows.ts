import type { Facets, FieldValue } from '@schwarzkit/core';
import { isGhost, outerFacets } from '@schwarzkit/mesh';
import { sideNodes } from '../elements/finite-element.js';
import { Jet } from '../forms/jet.js';
import { formTables, type Table } from '../integration/table.js';
import { REST } from '../models/boundaries.js';
import { subtractProduct } from '../problem/assembler.js';
import { facetKeys, facetsWhere } from '../problem/facets.js';
import type { Boundary, Formulation } from '../problem/formulation.js';
import { combine, continuousField, evaluateJet, fieldValue } from './cell-field.js';

/** Keeps the model's coefficients off the boundary itself, where they may vanish or jump. */
const INSET = 1e-11;

/** A flow that is this small beside the others is rounding. */
const NEGLIGIBLE = 1e-9;

/** The fluxes into the domain that the solution implies at a point of a facet, for each component and part. */
interface Fluxes {
  /** κ ∇u · n: the form, for a test function with value 0 and gradient n. A pressure adds −p n. */
  readonly diffusive: Float64Array;
  /** −(a · n) u: less the form, for a trial function with value 0 and gradient u n, and a test function 1. */
  readonly carried: Float64Array;
  readonly normal: Float64Array;
}

/** Visits the quadrature points of facets. */
function forEachFlux(
  formulation: Formulation,
  u: Float64Array,
  { cells, sides }: Facets,
  visit: (fluxes: Fluxes, weight: number, table: Table, q: number, facet: number) => void,
): void {
  const { space, kind, terms, layout } = formulation;
  const { pressure } = layout;
  const { components, parts } = kind;
  const field = continuousField(space, '', kind, u);
  const multiplier =
    pressure && continuousField(pressure.space, '', { components: 1, parts }, u.subarray(pressure.offset));
  const { values, width } = terms.bilinear;
  const at = formulation.point();
  const tables = formTables(space, INSET);
  const jet = new Jet(kind);
  const fluxes = {
    diffusive: new Float64Array(components * parts),
    carried: new Float64Array(components * parts),
    normal: at.normal,
  };
  cells.forEach((cell, facet) => {
    const table = tables(cell, sides[facet]);
    const local = field.inCell(cell);
    at.enter(cell);
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      terms.bilinear.probe(at.asInterior());
      fluxes.diffusive.fill(0);
      fluxes.carried.fill(0);
      for (let part = 0; part < parts; part++) {
        evaluateJet(jet, at, table, q, local, parts, part);
        for (let formPart = 0; formPart < values.length; formPart++) {
          const form = values[formPart];
          for (let c = 0; c < components; c++) {
            const to = parts * c + ((part + formPart) % 2);
            for (let k = 0; k < 3; k++) {
              const n = part + formPart === 2 ? -at.normal[k] : at.normal[k];
              for (let s = 0; s < width; s++)
                fluxes.diffusive[to] += n * form[(4 * c + k + 1) * width + s] * jet.numbers[s];
              for (let s = 0; s < width; s += 4)
                fluxes.carried[to] -= n * form[4 * c * width + s + k + 1] * jet.numbers[s];
            }
          }
        }
      }
      if (pressure && multiplier) {
        const p = combine(pressure.beside(table, cell), q, 0, multiplier.inCell(cell), 0);
        for (let c = 0; c < components; c++) fluxes.diffusive[c] -= p * at.normal[c];
      }
      visit(fluxes, at.scale * table.weights[q], table, q, facet);
    }
  });
}

/** l(1) − a(u, 1) for a boundary's own terms. */
function addNatural(formulation: Formulation, u: Float64Array, { natural, terms }: Boundary, flow: Float64Array): void {
  const { space, kind, layout } = formulation;
  const system = formulation.system();
  natural.cells.forEach((cell, facet) => {
    if (isGhost(space.mesh, cell)) return;
    system.begin(cell);
    system.add(terms, natural.sides[facet]);
    subtractProduct(system, layout, u);
    const { size, nodes } = space.element(cell);
    for (let w = 0; w < flow.length; w++) {
      const first = (w % kind.parts) * system.size + Math.floor(w / kind.parts) * size;
      for (let i = 0; 3 * i < nodes.length; i++) flow[w] += system.load[first + i];
    }
  });
}

/**
 * Shares out the reactions. Each boundary at a node first takes ∫ φ κ ∇u · n over its own facets, and what is left goes
 * by ∫ φ². So a node counts once, and a corner is split exactly when the gradient is exact.
 */
function addReactions(
  formulation: Formulation,
  u: Float64Array,
  left: Float64Array,
  flows: readonly Float64Array[],
): void {
  const { space, kind, boundaries, constraints, layout } = formulation;
  const { components, parts } = kind;
  const { start, index } = space.cellFunctions;
  const width = components * parts;
  for (let k = 0; k < left.length; k++) if (constraints.unknownOf[Math.floor(k / parts)] >= 0) left[k] = 0;
  layout.frames?.turnAll(left, parts, true);
  const totalMass = new Float64Array(left.length);
  const masses = boundaries.map(({ facets, dirichlet, slip, grip }, b) => {
    const mass = new Map<number, number>();
    if (!dirichlet && !slip && !grip) return mass;
    forEachFlux(formulation, u, facets, ({ diffusive, normal }, weight, { jets, size }, q, facet) => {
      // A wall that slips pushes along its normal alone, and one that grips across it.
      for (let part = 0; (slip || grip) && part < parts; part++) {
        let push = 0;
        for (let c = 0; c < components; c++) push += diffusive[parts * c + part] * normal[c];
        for (let c = 0; c < components; c++) {
          const w = parts * c + part;
          diffusive[w] = slip ? push * normal[c] : diffusive[w] - push * normal[c];
        }
      }
      const cell = facets.cells[facet];
      for (const node of sideNodes(space.element(cell))[facets.sides[facet]]) {
        const test = jets[4 * q * size + node];
        for (let w = 0; w < width; w++) {
          const c = Math.floor(w / parts);
          const held = slip ? normal[c] ** 2 : grip ? 1 - normal[c] ** 2 : 0;
          const share = weight * test * test * (dirichlet?.[c] !== undefined ? 1 : held);
          if (share === 0) continue;
          const k = width * index[start[cell] + node] + w;
          left[k] -= weight * test * diffusive[w];
          totalMass[k] += share;
          if (isGhost(space.mesh, cell)) continue;
          flows[b][w] += weight * test * diffusive[w];
          mass.set(k, (mass.get(k) ?? 0) + share);
        }
      }
    });
    return mass;
  });
  masses.forEach((mass, b) => mass.forEach((own, k) => (flows[b][k % width] += (left[k] * own) / totalMass[k])));
}

/**
 * What enters through each named boundary: its own terms, the reactions of its Dirichlet values, and what a velocity
 * carries in, −∫ (a · n) u. What is carried through outer facets that have no name is listed under "*".
 * `u` is a state along the axes, and `reactions` gives the residual in the held rows.
 */
export function boundaryFlows(
  formulation: Formulation,
  u: Float64Array,
  reactions: () => Float64Array,
): Record<string, FieldValue> {
  const { space, kind, model, boundaries } = formulation;
  const named = new Map(boundaries.map(({ name }) => [name, new Float64Array(kind.components * kind.parts)]));
  const flows = boundaries.map(({ name }) => named.get(name) as Float64Array);
  boundaries.forEach((boundary, b) => addNatural(formulation, u, boundary, flows[b]));
  if (boundaries.some(({ dirichlet, slip, grip }) => dirichlet ?? slip ?? grip))
    addReactions(formulation, u, reactions(), flows);

  if (!model.traits.symmetric) {
    const outer = facetsWhere(outerFacets(space.mesh), (key) => !isGhost(space.mesh, Math.floor(key / 8)));
    const uncounted = facetKeys([outer]);
    const addCarried = (facets: Facets, flow: Float64Array): void =>
      forEachFlux(
        formulation,
        u,
        facetsWhere(facets, (key) => uncounted.delete(key)),
        ({ carried }, weight) => {
          for (let w = 0; w < flow.length; w++) flow[w] += weight * carried[w];
        },
      );
    boundaries.forEach(({ facets, coupled }, b) => coupled && addCarried(facets, flows[b]));
    boundaries.forEach(({ facets }, b) => addCarried(facets, flows[b]));
    const rest = new Float64Array(kind.components * kind.parts);
    addCarried(outer, rest);
    const largest = Math.max(0, ...flows.flatMap((flow) => Array.from(flow, Math.abs)));
    // What is negligible can be told only once the pieces of a mesh have added theirs up.
    if (space.mesh.piece ? !named.has(REST) : rest.some((flow) => Math.abs(flow) > NEGLIGIBLE * largest))
      named.set(REST, rest);
  }
  return Object.fromEntries([...named].map(([name, flow]) => [name, fieldValue(flow)]));
}
