import type { Facets, FieldValue } from '@schwarzkit/core';
import { outerFacets } from '@schwarzkit/mesh';
import { sideNodes } from '../elements/finite-element.js';
import { Jet } from '../forms/jet.js';
import { CellPoint } from '../integration/cell-point.js';
import { CellSystem } from '../integration/cell-system.js';
import { formTables, type Table } from '../integration/table.js';
import { REST } from '../models/boundaries.js';
import { subtractProduct } from '../problem/assembler.js';
import { facetKeys, facetsWhere, type Boundary, type Formulation } from '../problem/formulation.js';
import { evaluateJet, fieldValue, type CellField } from './cell-field.js';

/** Keeps the model's coefficients off the boundary itself, where they may vanish or jump. */
const INSET = 1e-11;

/** A flow that is this small beside the others is rounding. */
const NEGLIGIBLE = 1e-9;

/** The fluxes into the domain that the solution implies at a point of a facet, for each component and part. */
interface Fluxes {
  /** κ ∇u · n: the form, for a test function with value 0 and gradient n. */
  readonly diffusive: Float64Array;
  /** −(a · n) u: less the form, for a trial function with value 0 and gradient u n, and a test function 1. */
  readonly carried: Float64Array;
}

/** Visits the quadrature points of facets. */
function forEachFlux(
  { space, kind, terms }: Formulation,
  field: CellField,
  { cells, sides }: Facets,
  visit: (fluxes: Fluxes, weight: number, table: Table, q: number, facet: number) => void,
): void {
  const { components, parts } = kind;
  const { values, width } = terms.bilinear;
  const at = new CellPoint(space.mesh);
  const tables = formTables(space, INSET);
  const jet = new Jet(kind);
  const fluxes = { diffusive: new Float64Array(components * parts), carried: new Float64Array(components * parts) };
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
      visit(fluxes, at.scale * table.weights[q], table, q, facet);
    }
  });
}

/** l(1) − a(u, 1) for a boundary's own terms. */
function addNatural(formulation: Formulation, u: Float64Array, { natural, terms }: Boundary, flow: Float64Array): void {
  const { space, kind } = formulation;
  const system = new CellSystem(space, kind);
  natural.cells.forEach((cell, facet) => {
    system.begin(cell);
    system.add(terms, natural.sides[facet]);
    subtractProduct(system, formulation, u);
    const { size, nodes } = space.element(cell);
    for (let w = 0; w < flow.length; w++) {
      const first = (w % kind.parts) * system.size + Math.floor(w / kind.parts) * size;
      for (let i = 0; 3 * i < nodes.length; i++) flow[w] += system.load[first + i];
    }
  });
}

/** A u − b in the rows of the held coefficients: what must enter there to hold them. Other rows are left incomplete. */
function reactions(formulation: Formulation, u: Float64Array): Float64Array {
  const { space, kind, constraints } = formulation;
  const { components, parts } = kind;
  const { start, index } = space.cellFunctions;
  const system = new CellSystem(space, kind);
  const result = new Float64Array(u.length);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    let held = false;
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      for (let c = 0; c < components; c++) held ||= constraints.unknownOf[components * index[k] + c] < 0;
    }
    if (!held) continue;
    formulation.integrate(system, cell);
    subtractProduct(system, formulation, u);
    for (let part = 0, row = 0; part < parts; part++) {
      for (let c = 0; c < components; c++) {
        for (let k = start[cell]; k < start[cell + 1]; k++)
          result[parts * (components * index[k] + c) + part] -= system.load[row++];
      }
    }
  }
  return result;
}

/**
 * Shares out the reactions. Each boundary at a node first takes ∫ φ κ ∇u · n over its own facets, and what is left goes
 * by ∫ φ². So a node counts once, and a corner is split exactly when the gradient is exact.
 */
function addReactions(formulation: Formulation, field: CellField, flows: readonly Float64Array[]): void {
  const { space, kind, boundaries } = formulation;
  const { start, index } = space.cellFunctions;
  const width = kind.components * kind.parts;
  const left = reactions(formulation, field.atNodes());
  const totalMass = new Float64Array(left.length);
  const masses = boundaries.map(({ facets, dirichlet }, b) => {
    const mass = new Map<number, number>();
    if (!dirichlet) return mass;
    forEachFlux(formulation, field, facets, ({ diffusive }, weight, { jets, size }, q, facet) => {
      const cell = facets.cells[facet];
      for (const node of sideNodes(space.element(cell))[facets.sides[facet]]) {
        const test = jets[4 * q * size + node];
        for (let w = 0; w < width; w++) {
          if (dirichlet[Math.floor(w / kind.parts)] === undefined) continue;
          const k = width * index[start[cell] + node] + w;
          flows[b][w] += weight * test * diffusive[w];
          left[k] -= weight * test * diffusive[w];
          totalMass[k] += weight * test * test;
          mass.set(k, (mass.get(k) ?? 0) + weight * test * test);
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
 */
export function boundaryFlows(formulation: Formulation, field: CellField): Record<string, FieldValue> {
  const { space, kind, model, boundaries } = formulation;
  const flows = boundaries.map(() => new Float64Array(kind.components * kind.parts));
  boundaries.forEach((boundary, b) => addNatural(formulation, field.atNodes(), boundary, flows[b]));
  if (boundaries.some(({ dirichlet }) => dirichlet)) addReactions(formulation, field, flows);
  const named = new Map(boundaries.map(({ name }, b) => [name, flows[b]]));

  if (!model.traits.symmetric) {
    const outer = outerFacets(space.mesh);
    const uncounted = facetKeys([outer]);
    const addCarried = (facets: Facets, flow: Float64Array): void =>
      forEachFlux(
        formulation,
        field,
        facetsWhere(facets, (key) => uncounted.delete(key)),
        ({ carried }, weight) => {
          for (let w = 0; w < flow.length; w++) flow[w] += weight * carried[w];
        },
      );
    boundaries.forEach(({ facets }, b) => addCarried(facets, flows[b]));
    const rest = new Float64Array(kind.components * kind.parts);
    addCarried(outer, rest);
    const largest = Math.max(0, ...flows.flatMap((flow) => Array.from(flow, Math.abs)));
    if (rest.some((flow) => Math.abs(flow) > NEGLIGIBLE * largest)) named.set(REST, rest);
  }
  return Object.fromEntries([...named].map(([name, flow]) => [name, fieldValue(flow)]));
}
