import { type CaseSummary, readCase, runCase } from '@schwarzkit/cases';
import type { Communicator } from '@schwarzkit/core';
import type { Setting, Subject } from '../subject.js';

type Entries = Record<string, unknown>;

export const TOLERANCE = 1e-11;

/** Every problem is posed on the unit square, with this many cells along a side. */
const CELLS = 12;

/** The columns of cells that each domain spans. */
const SPANS: Record<Setting, Record<string, readonly [from: number, to: number]>> = {
  oras: { whole: [0, CELLS] },
  contact: { left: [0, 5], right: [5, CELLS] },
  overlap: { left: [0, 7], right: [5, CELLS] },
  waveform: { left: [0, 5], right: [5, CELLS] },
};

/** A domain with a probe on every node of three rows. No symmetry of the data hides an error. */
function domainOn([from, to]: readonly [number, number], setting: Setting, { plugin }: Subject): Entries {
  const mesh = { box: { min: [from / CELLS, 0], max: [to / CELLS, 1], cells: [to - from, CELLS] } };
  const probes: Entries = {};
  for (let i = from; i <= to; i++) for (const j of [1, 6, CELLS]) probes[`node${i}_${j}`] = [i / CELLS, j / CELLS];
  const source = '1 + x + 3 * x * y';
  if (plugin.needs?.includes('complex')) {
    return {
      mesh,
      probes,
      physics: { type: 'helmholtz', wavenumber: 6, source },
      boundaries: { '*': { absorbing: true } },
    };
  }
  const diffusivity = setting === 'overlap' ? 1 : { regions: { stiff: 10, '*': 1 } };
  const physics = { type: 'diffusion', diffusivity: to > 5 ? diffusivity : 1, reaction: 1, source };
  const groups = to > 5 ? { stiff: { cells: `x > 5 / ${CELLS}` } } : {};
  return { mesh, groups, probes, physics, boundaries: { ymin: { dirichlet: 0 } } };
}

async function run(
  setting: Setting,
  { registry }: Subject,
  entries: Entries,
  communicator?: Communicator,
): Promise<CaseSummary | undefined> {
  const time = { end: 0.06, step: 0.02, window: 0.06, integrator: 'backward-euler' };
  const read = await readCase(setting === 'waveform' ? { ...entries, time } : entries, { registry });
  return runCase(read.case, { registry, communicator })?.summary;
}

/** Solves a setting's small problem with the condition. Only rank 0 gets the summary. */
export function solveDivided(
  setting: Setting,
  subject: Subject,
  communicator?: Communicator,
): Promise<CaseSummary | undefined> {
  const transmission = { ...subject.options, type: subject.plugin.name };
  const spans = Object.entries(SPANS[setting]);
  const domains = Object.fromEntries(spans.map(([name, span]) => [name, domainOn(span, setting, subject)]));
  const iteration =
    setting === 'oras'
      ? { solver: { method: 'oras', subdomains: 4, overlap: 1, coarse: 'none', transmission, tolerance: TOLERANCE } }
      : {
          interfaces: [{ between: ['left', 'right'], transmission }],
          coupling: { method: 'gmres', tolerance: TOLERANCE },
        };
  return run(setting, subject, { domains, ...iteration }, communicator);
}

/** Solves it on one mesh and directly, with no condition. */
export function solveWhole(setting: Setting, subject: Subject): Promise<CaseSummary | undefined> {
  const whole = domainOn([0, CELLS], setting, subject);
  return run(setting, subject, { domains: { whole }, solver: { method: 'direct' } });
}
