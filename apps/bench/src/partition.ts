import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cellGraph, edgeCut, type Graph, partition, partMembers, readGmsh } from 'schwarzkit';
import { beside } from './harness/paths.js';
import { type Python, pythonWith } from './harness/python.js';
import { inScratchFolder } from './harness/scratch.js';
import { table } from './harness/table.js';
import { medianBy } from './harness/turns.js';
import { storeMatrix } from './systems/store.js';

interface Options {
  readonly peer?: string;
  readonly repeats: number;
}

/** One partition, as peers/metis_peer.py prints it. */
interface Cut {
  readonly cut: number;
  /** The cells in the largest part. */
  readonly heaviest: number;
  readonly seconds: number;
}

const PARTS = [2, 8, 32, 128];
/** Smaller parts are no subdomains, and an edge more or less would decide the ratio. */
const SMALLEST_PART = 50;

function exampleMeshes(): string[] {
  const folder = beside('../../../examples/meshes/');
  return readdirSync(folder).flatMap((name) => (name.endsWith('.msh') ? join(folder, name) : []));
}

function ourCut(graph: Graph, parts: number, seed: number): Cut {
  const began = performance.now();
  const partOf = partition(graph, parts, { seed });
  const seconds = (performance.now() - began) / 1000;
  const { start } = partMembers(partOf, parts);
  const heaviest = Math.max(...start.subarray(1).map((end, part) => end - start[part]));
  return { cut: edgeCut(graph, partOf), heaviest, seconds };
}

function metisCuts(python: Python, { start, index }: Graph, counts: number[], seeds: number): Cut[][] {
  return inScratchFolder((folder) => {
    const [file, rows] = [join(folder, 'graph'), start.length - 1];
    const values = new Float64Array(index.length).fill(1);
    storeMatrix(file, { rows, columns: rows, start, index, values, complex: false });
    return python('metis_peer.py', [file, seeds, ...counts]) as Cut[][];
  });
}

function median(runs: readonly Cut[], key: keyof Cut): number {
  return medianBy(runs, (run) => run[key])[key];
}

/** Cuts the graph of each mesh's cells beside METIS, and prints the medians over the seeds. */
export function comparePartitions(meshes: string[], { peer, repeats }: Options): void {
  const python = pythonWith(peer, 'pymetis', 'pymetis scipy');
  const ratios: number[] = [];
  const headings = ['Mesh', 'Cells', 'Parts', 'Edge cut', 'Ratio', 'Largest part over the mean', 'Milliseconds'];
  const row = table(`Ours / METIS k-way, on cells joined by faces; medians of ${repeats} seeds`, headings);
  for (const file of meshes.length > 0 ? meshes : exampleMeshes()) {
    const graph = cellGraph(readGmsh(readFileSync(file)));
    const cells = graph.start.length - 1;
    const counts = PARTS.filter((parts) => cells >= SMALLEST_PART * parts);
    const theirs = python && counts.length > 0 ? metisCuts(python, graph, counts, repeats) : undefined;
    counts.forEach((parts, k) => {
      const ours = Array.from({ length: repeats }, (_, seed) => ourCut(graph, parts, seed));
      const both = (key: keyof Cut, scale: number, digits: number): string =>
        (theirs ? [ours, theirs[k]] : [ours]).map((runs) => (scale * median(runs, key)).toFixed(digits)).join(' / ');
      const ratio = theirs && Math.max(1, median(ours, 'cut')) / Math.max(1, median(theirs[k], 'cut'));
      if (ratio) ratios.push(ratio);
      const figures = [
        both('cut', 1, 0),
        ratio?.toFixed(2) ?? '',
        both('heaviest', parts / cells, 2),
        both('seconds', 1000, 0),
      ];
      row([basename(file), cells, parts, ...figures]);
    });
  }
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\nRatio of the cuts: geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}.`);
}
