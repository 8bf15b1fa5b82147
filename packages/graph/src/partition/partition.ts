import { InputError } from '@schwarzkit/core';
import { Coarsener, project } from '../multilevel/coarsen.js';
import { type Level, levelOf, wholeOf } from '../multilevel/level.js';
import { Random } from '../multilevel/random.js';
import { checkGraph, checkInteger, checkSeed } from '../structure/check.js';
import type { Graph } from '../structure/graph.js';
import { cutWeight } from '../structure/parts.js';
import { balance } from './balance.js';
import { connect } from './connect.js';
import { Division } from './division.js';
import { recursiveBisection } from './recursive-bisection.js';
import { Refiner } from './refine.js';

/** Options of `partition`. */
export interface PartitionOptions {
  /** The fraction by which a part may outweigh the mean. Default 0.03. */
  readonly imbalance?: number;
  /** Any integer. The same seed gives the same parts. */
  readonly seed?: number;
}

const COARSE_VERTICES_PER_PART = 20;
/** The vertices, counted once for each round of bisection, that further attempts on a whole graph may take. */
const SPARE_WORK = 2500;

/**
 * Divides a graph into `parts` non-empty parts of nearly equal weight, cutting edges of little total weight, and
 * returns the part of each vertex. The method is multilevel k-way (Karypis and Kumar, J. Parallel Distrib. Comput. 48,
 * 1998): coarsen, bisect the coarsest graph recursively, and refine on the way back.
 *
 * A part aims to weigh at most (1 + imbalance) times the mean, or the mean rounded up, and to be connected within each
 * component of the graph. Where both cannot be had, it may pass that limit by a quarter and one vertex to stay
 * connected; beyond that, as in a star, balance wins.
 */
export function partition(
  graph: Graph,
  parts: number,
  { imbalance = 0.03, seed = 0 }: PartitionOptions = {},
): Int32Array {
  const n = checkGraph(graph);
  checkRequest(n, parts, imbalance);
  checkSeed(seed);
  if (parts === 1) return new Int32Array(n);
  const finest = levelOf(graph, graph.vertexWeights && capped(graph.vertexWeights, parts), graph.edgeWeights);
  if (parts === n) return wholeOf(finest).names;

  const random = new Random(seed);
  const refiner = new Refiner(n, parts, random);
  const mean = finest.totalWeight / parts;
  const limit = Math.max(Math.ceil(mean), Math.floor((1 + imbalance) * mean));
  const improve = (level: Level, partOf: Int32Array): Division => {
    // Coarse vertices are too heavy to meet the limit exactly.
    const allowed = level === finest ? limit : Math.max(limit, Math.ceil(mean + (1.5 * level.totalWeight) / level.n));
    const division = new Division(level, partOf, parts, allowed);
    balance(division, false);
    refiner.refine(division);
    return division;
  };

  const target = Math.max(COARSE_VERTICES_PER_PART * parts, Math.min(n / (20 * Math.log2(parts)), 5000), 200);
  const steps = new Coarsener(n, random).coarsen(finest, target, 1);
  const coarsest = steps.at(-1)?.coarse ?? finest;
  const attempt = (level: Level): Division => {
    const division = improve(level, recursiveBisection(level, parts, imbalance, random));
    connect(division, refiner);
    return division;
  };
  let division = attempt(coarsest);
  const trials = Math.min(4, 20_000 / (coarsest.n * Math.log2(parts)));
  for (let trial = 2; trial <= trials; trial++) division = better(division, attempt(coarsest));

  for (let step = steps.pop(); step; step = steps.pop()) division = improve(step.fine, project(step, division.partOf));
  if (coarsest === finest) return division.partOf;
  connect(division, refiner);
  // One coarsening can hide a narrow neck. A small graph affords bisections that each coarsen afresh.
  const retrials = Math.min(2, SPARE_WORK / (n * Math.log2(parts)));
  for (let trial = 1; trial <= retrials; trial++) division = better(division, attempt(finest));
  return division.partOf;
}

/** A vertex heavier than a fair share fills one part and no more, so the others must share the rest evenly. */
function capped(weights: Int32Array, parts: number): Int32Array {
  let rest = weights.reduce((sum, weight) => sum + weight, 0);
  if (weights.every((weight) => weight * parts <= rest)) return weights;
  const descending = weights.toSorted().reverse();
  let giants = 0;
  while (descending[giants] * (parts - giants) > rest) rest -= descending[giants++];
  const share = Math.max(1, Math.ceil(rest / (parts - giants)));
  return weights.map((weight) => Math.min(weight, share));
}

function better(a: Division, b: Division): Division {
  const difference = a.excess() - b.excess() || cutWeight(a.level, a.partOf) - cutWeight(b.level, b.partOf);
  return difference > 0 ? b : a;
}

function checkRequest(n: number, parts: number, imbalance: number): void {
  checkInteger(parts, 1, 'parts');
  if (parts > Math.max(n, 1)) {
    throw new InputError('too-many-parts', {
      key: 'parts',
      message: `Cannot make ${parts} non-empty parts from ${n} vertices.`,
      hint: `Ask for at most ${Math.max(n, 1)}.`,
    });
  }
  if (!(Number.isFinite(imbalance) && imbalance >= 0)) {
    throw new InputError('bad-argument', {
      key: 'imbalance',
      message: `Expected a finite number, zero or more, got ${imbalance}.`,
      hint: '0.03 lets a part outweigh the mean by 3%.',
    });
  }
}
