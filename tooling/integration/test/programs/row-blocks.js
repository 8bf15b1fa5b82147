import { defaultRegistry, scatterSystem, solveSystem } from '@schwarzkit/cases';
import { fromTriplets } from '@schwarzkit/linalg';
import { additiveSchwarz, decompose, iterate, surveyRows } from '@schwarzkit/schwarz';
import { systemOf } from './systems.js';

/** Upwind differences on n × n nodes. Row k is node `stride` · k, so a large stride leaves no locality. */
function grid(n, { wind = 0, stride = 1 } = {}) {
  const rowOf = new Int32Array(n * n);
  for (let k = 0; k < n * n; k++) rowOf[(stride * k) % (n * n)] = k;
  const entries = [];
  for (let i = 0; i < n * n; i++) {
    entries.push([rowOf[i], rowOf[i], 4 + wind]);
    if (i % n > 0) entries.push([rowOf[i], rowOf[i - 1], -1 - wind], [rowOf[i - 1], rowOf[i], -1]);
    if (i >= n) entries.push([rowOf[i], rowOf[i - n], -1], [rowOf[i - n], rowOf[i], -1]);
  }
  return { matrix: fromTriplets(entries), rhs: Float64Array.from(rowOf, (_, k) => 1 + Math.sin(k)) };
}

export const wholeSystem = (name) => (Array.isArray(name) ? grid(...name) : systemOf(name, true));

/** Uneven runs of rows. The first rank and every third after it have none. */
export function edgesOf(rows, ranks) {
  const edges = [0];
  for (let rank = 0; rank < ranks; rank++) edges.push(edges[rank] + (rank % 3));
  return edges.map((edge) => Math.round((edge * rows) / edges[ranks]));
}

function blockOf({ matrix, rhs, nearNullSpace }, { rank, size }) {
  const [from, to] = edgesOf(matrix.rows, size).slice(rank);
  const [begin, end] = [matrix.start[from], matrix.start[to]];
  const width = matrix.complex ? 2 : 1;
  const block = {
    ...matrix,
    rows: to - from,
    start: matrix.start.slice(from, to + 1).map((k) => k - begin),
    index: matrix.index.slice(begin, end),
    values: matrix.values.slice(width * begin, width * end),
  };
  return {
    block,
    rhs: rhs.slice(width * from, width * to),
    nearNullSpace: nearNullSpace?.map((v) => v.slice(from, to)),
  };
}

function outcome(work) {
  try {
    const { solution, report, subdomains } = work();
    return { solution, report, subdomains };
  } catch ({ name, message, stack, report, solution }) {
    return { error: ['InputError', 'SolveError'].includes(name) ? message : stack, report, solution };
  }
}

const WAYS = {
  whole: (system, settings, options) => solveSystem(system, settings, options),
  alone: (system, settings, { registry }) => solveSystem(system, settings, { registry }),
  blocks: (system, settings, options) => solveSystem(blockOf(system, options.communicator), settings, options),
  scattered(system, settings, options) {
    const rows = scatterSystem(options.communicator.rank === 0 ? system : undefined, settings, options);
    return solveSystem(rows, settings, options);
  },
  /** Subdomains that are dealt like cards, so that nearly every row changes rank. */
  given(system, { subdomains, whole }, { communicator }) {
    const all = Int32Array.from(system.rhs, (_, row) => Math.floor(row / 7) % subdomains);
    const own = all.slice(...edgesOf(all.length, communicator.size).slice(communicator.rank));
    const parts = whole
      ? decompose(system, { partition: all, communicator })
      : decompose(blockOf(system, communicator), { partition: own, communicator });
    return iterate(parts, additiveSchwarz(parts));
  },
  traits: (system, _, { communicator }) => ({ report: surveyRows(blockOf(system, communicator), communicator).traits }),
  /** The last rank makes a mistake. */
  faulty(system, { fault }, { communicator }) {
    const rows = blockOf(system, communicator);
    const partition = new Int32Array(rows.block.rows);
    if (communicator.rank === communicator.size - 1) {
      if (fault === 'rhs') rows.rhs = system.rhs;
      if (fault === 'columns') rows.block.columns++;
      if (fault === 'value') rows.block.values[0] = NaN;
      if (fault === 'modes') rows.nearNullSpace = [rows.rhs];
      if (fault === 'gap') partition.fill(2);
    }
    return decompose(rows, { partition, communicator });
  },
};

export default function run(communicator, jobs) {
  const registry = defaultRegistry();
  const systems = new Map();
  return jobs.map(({ way, name, settings }) => {
    const key = JSON.stringify(name);
    if (!systems.has(key)) systems.set(key, wholeSystem(name));
    return outcome(() => WAYS[way](systems.get(key), settings, { registry, communicator }));
  });
}
