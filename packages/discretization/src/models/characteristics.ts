import { dot, InputError, type Facets, type Mesh, type Model } from '@schwarzkit/core';
import { cellMap, elementType, outerFacets, surfaceOf } from '@schwarzkit/mesh';
import { describePosition } from '../integration/cell-point.js';
import { facetKeys, facetsWhere } from '../problem/facets.js';
import { facetTransport } from './facet-transport.js';

/** Beside the velocity or the conormal, a normal part this small is rounding. */
const ROUNDING = 1e-12;
/** A flow along a curved wall crosses its flat facets by up to this share of its speed. */
const GRAZING = 0.05;

/** The centre of the first facet that nothing diffuses across, and whose cosine of outflow passes a test. */
function findBare(model: Model, mesh: Mesh, facets: Facets, test: (cosine: number) => boolean): string | undefined {
  if (facets.cells.length === 0) return undefined;
  const surface = surfaceOf(mesh, facets);
  const { types } = surface.mesh.elements[surface.mesh.dimension];
  const centres = { cells: facets.cells.map((_, k) => k), reference: new Float64Array(3 * types.length) };
  types.forEach((code, k) => centres.reference.set(elementType(code).reference.centre, 3 * k));
  const [points, normals] = [surface.inCells(centres), surface.normalsAt(centres)];
  const transport = facetTransport(model, mesh, points, normals);
  if (!transport || transport.dependencies.length > 0) return undefined;
  const found = points.cells.findIndex((_, k) => {
    const [n, conormal, a] = [normals, transport.conormals, transport.velocities].map((v) =>
      v.subarray(3 * k, 3 * k + 3),
    );
    const bare = dot(conormal, n) <= ROUNDING * Math.hypot(...conormal);
    return bare && test(dot(a, n) / (Math.hypot(...a) || 1));
  });
  if (found < 0) return undefined;
  return describePosition(
    cellMap(mesh)
      .setCell(points.cells[found])
      .at(points.reference, 3 * found).x,
    mesh.spaceDimension,
  );
}

/**
 * Where nothing diffuses across the boundary, a value must be given where the flow enters, and nowhere else (Fichera's
 * condition). Coefficients that change with time or with a field are not judged.
 */
export function checkCharacteristics(model: Model, mesh: Mesh): void {
  if (!model.degenerate) return;
  const given = model.boundaries.filter(({ dirichlet, bilinear, coupled }) => dirichlet ?? bilinear ?? coupled);
  for (const { name, facets } of given.filter(({ dirichlet }) => dirichlet)) {
    const place = findBare(model, mesh, facets, (cosine) => cosine > -ROUNDING);
    if (!place) continue;
    throw new InputError('held-at-outflow', {
      key: `boundaries.${name}`,
      message: `"${name}" holds ${model.field} at ${place}, where nothing flows in and nothing diffuses across, so the value follows from upstream.`,
      hint: 'Hold values only where the flow enters, or make the diffusivity positive there.',
    });
  }
  const covered = facetKeys(given.map(({ facets }) => facets));
  const open = facetsWhere(outerFacets(mesh), (key) => !covered.has(key));
  const place = findBare(model, mesh, open, (cosine) => cosine < -GRAZING);
  if (!place) return;
  throw new InputError('inflow-not-held', {
    key: 'boundaries',
    message: `The flow enters at ${place}, where nothing diffuses across, and no value of ${model.field} is given for it to bring.`,
    hint: 'Hold the value on that boundary.',
  });
}
