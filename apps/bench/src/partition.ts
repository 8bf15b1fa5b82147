import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellGraph, edgeCut, type Graph, partition, partMembers, readGmsh } from 'schwarzkit';
import { type Python, pythonWith } from './python.js';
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
  const folder = fileURLToPath(new URL('../../../examples/meshes/', import.meta.url));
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
  const folder = mkdtempSync(join(tmpdir(), 'schwarzkit-bench-'));
  try {
    const [file, rows] = [join(folder, 'graph'), start.length - 1];
    const values = new Float64Array(index.length).fill(1);
    storeMatrix(file, { rows, columns: rows, start, index, values, complex: false });
    return python('metis_peer.py', [file, seeds, ...counts]) as Cut[][];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function median(runs: readonly Cut[], key: keyof Cut): number {
  return runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
}

/** Cuts the graph of each mesh's cells beside METIS, and prints the medians over the seeds. */
export function comparePartitions(meshes: string[], { peer, repeats }: Options): void {
  const python = pythonWith(peer, 'pymetis', 'pymetis scipy');
  const ratios: number[] = [];
  console.log(`Ours / METIS k-way, on cells joined by faces; medians of ${repeats} seeds\n`);
  console.log('| Mesh | Cells | Parts | Edge cut | Ratio | Largest part over the mean | Milliseconds |');
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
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
        ratio?.toFixed(2),
        both('heaviest', parts / cells, 2),
        both('seconds', 1000, 0),
      ];
      console.log(`| ${[basename(file), cells, parts, ...figures].join(' | ')} |`);
    });
  }
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\nRatio of the cuts: geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}.`);
}
