import { buildModel, lagrangePlugin } from '@schwarzkit/discretization';
import {
  box,
  boxPartition,
  scatterMesh,
  sharedEntries,
  submesh,
  wholeBodies,
  widestWholeLevel,
} from '@schwarzkit/mesh';
import { diffusion } from '@schwarzkit/physics';

const plate = box({ min: [0, 0], max: [1, 1], cells: [12, 9] });
const partOf = boxPartition(plate, [3, 2]);

export function modelOn(mesh = plate) {
  const model = buildModel(diffusion, mesh, { boundaries: { '*': { dirichlet: 0 } } });
  return lagrangePlugin.create({ degree: 3 }).discretizeModel(mesh, model, { steady: false });
}

const wave = { value: ({ x }) => Math.sin(5 * x[0]) + x[1], varies: 'by-point', dependencies: [] };

export default function match(communicator) {
  const mesh = scatterMesh({ mesh: plate, partOf }, communicator, { layers: 2 });
  const model = modelOn(mesh);
  const problem = model.linearize({ time: 0, state: new Float64Array(model.size) }, 1);

  /** Spoils the ghosts, and gives how far filling them is from the truth. */
  function refilled(lists, size, truth, width) {
    const { owned, numbers, offsets, fill } = sharedEntries(mesh, lists, size, communicator);
    const mine = new Set(owned);
    const values = truth.map((value, k) => (mine.has(Math.floor(k / width)) ? value : 99));
    fill(values, width);
    const matched = (k) => numbers[Math.floor(k / width)] >= 0;
    const inner = lists.index.filter((_, at) => mesh.piece.layerOf[lists.start.findLastIndex((s) => s <= at)] < 2);
    return {
      total: offsets.at(-1),
      error: values.reduce((most, value, k) => Math.max(most, matched(k) ? Math.abs(value - truth[k]) : 0), 0),
      unmatched: inner.filter((entry) => numbers[entry] < 0).length,
    };
  }

  // Two bars of 4 × 9 squares, each cut between three ranks.
  const bars = submesh(plate, ([x]) => x < 1 / 3 || x > 2 / 3);
  const byRow = new Int32Array(144).map((_, cell) => Math.floor(cell / 48));
  const barPiece = scatterMesh({ mesh: bars, partOf: byRow }, communicator, { layers: 2 });
  return {
    coefficients: refilled(model.cellCoefficients, model.size, model.interpolate({ u: [wave] }, 0), 1),
    unknowns: refilled(problem.cellUnknowns, problem.size, problem.positions(), 3),
    bodies: [...new Set(wholeBodies(barPiece, communicator))],
    widest: widestWholeLevel(mesh, communicator),
  };
}
