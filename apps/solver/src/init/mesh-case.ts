// Writes a commented case around a user's mesh.
import { InputError, type Mesh, suggest, within } from '@schwarzkit/core';
import { bounds, cellCount, checkMesh, locator, selectFacets, submesh } from '@schwarzkit/mesh';
import { basename } from 'node:path';
import { counted, figure } from '../terminal/format.js';
import { yamlOf } from '../terminal/yaml.js';
import { type Starter, STARTERS } from './starters.js';
import {
  boundariesOf,
  type Boundary,
  endsOf,
  groupKeys,
  innerPoint,
  regionOfCells,
  touchingRegions,
} from './survey.js';

type Key = string | number;

export interface MeshCaseOptions {
  /** The mesh's path, as the case is to give it. */
  readonly file: string;
  readonly physics?: string;
  /** Makes each region a domain. */
  readonly split?: boolean;
}

/** What the domains of a case share. `ends` pairs two boundaries with their conditions. */
interface Plan {
  readonly physics: string;
  readonly starter: Starter;
  readonly outer: readonly Boundary[];
  readonly ends: readonly (readonly [Boundary, string])[];
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const vector = (values: readonly number[], digits: number): string =>
  yamlOf(values.map((x) => Number(x.toPrecision(digits)) + 0));

/** A name that results can use in their paths. */
const domainName = (key: Key): string =>
  String(key)
    .replace(/[^\p{L}\p{N}_]+/gu, '_')
    .replace(/^(?=\d|$)/, 'part');

function physicsLines({ physics, starter }: Plan, regions: readonly Key[]): string[] {
  const [key, value, note] = starter.material;
  const material =
    regions.length < 2
      ? [`${key}: ${value} # EDIT: ${note}`]
      : [`${key}: # EDIT: ${note}`, '  regions:', ...regions.map((region) => `    ${yamlOf(region)}: ${value}`)];
  return ['physics:', ...indented([`type: ${physics}`, ...material, ...starter.options])];
}

function isOn(mesh: Mesh, { key, test }: Boundary): boolean {
  return test ? selectFacets(mesh, test.holds).cells.length > 0 : groupKeys(mesh, mesh.dimension - 1).includes(key);
}

function boundaryLines({ starter, outer, ends }: Plan, mesh: Mesh): string[] {
  const driven = ends.filter(([end]) => isOn(mesh, end));
  const idle = outer.filter((one) => isOn(mesh, one) && ends.every(([end]) => end !== one));
  const where = ({ measure, centre }: Boundary): string =>
    mesh.dimension === 1
      ? `at ${vector(centre, 3)}`
      : `${mesh.dimension === 2 ? 'length' : 'area'} ${figure(measure, 3)}, around ${vector(centre, 3)}`;
  const made = driven.flatMap(([{ key, test }]) => (test ? `${key}: { facets: ${test.text} }` : []));
  return [
    ...(made.length > 0
      ? ['groups: # the file names too few boundaries, so these pick outer facets by their centres', ...indented(made)]
      : []),
    `boundaries: # one that is not listed ${starter.natural}`,
    ...indented([
      ...driven.map(([end, condition]) => `${yamlOf(end.key)}: ${condition} # EDIT: ${where(end)}`),
      ...idle.map((one) => `# ${yamlOf(one.key)}: ${starter.other} # ${where(one)}`),
      ...(starter.rest ? [`"*": ${starter.rest}`] : []),
    ]),
  ];
}

/** A probe in as few digits as keep it inside. */
function probeLines(mesh: Mesh): string[] {
  const [point, locate] = [innerPoint(mesh), locator(mesh)];
  const { min, max } = bounds(mesh);
  const isNear = (x: number, i: number): boolean => Math.abs(x - point[i]) <= (max[i] - min[i]) / 100;
  const digits = [3, 6, 9, 12, 17].find((count) => {
    const rounded = point.map((x) => Number(x.toPrecision(count)));
    return rounded.every(isNear) && locate(rounded);
  });
  return digits ? [`probes: { middle: ${vector(point, digits)} } # points at which the fields are reported`] : [];
}

function domainLines(plan: Plan, name: string, entry: string, mesh: Mesh, regions: readonly Key[]): string[] {
  const discretization = `discretization: ${plan.starter.discretization}`;
  const body = [`mesh: ${entry}`, ...physicsLines(plan, regions), discretization, ...boundaryLines(plan, mesh)];
  return [`${yamlOf(name)}:`, ...indented([...body, ...probeLines(mesh)])];
}

function splitLines(plan: Plan, mesh: Mesh, file: string, regions: readonly Key[]): string[] {
  const owner = regionOfCells(mesh, regions);
  if (regions.length < 2 || owner.some((place) => place < 0)) {
    const found = regions.length < 2 ? counted(regions.length, 'region') : 'cells that are in no region, or in several';
    const hint = 'Leave out --split, or in Gmsh put each part in one physical group.';
    throw new InputError('regions-needed', { file, message: `The mesh has ${found}, so it cannot be split.`, hint });
  }
  const plain = regions.map(domainName);
  const names = plain.map((name, k) => (plain.indexOf(name) === k ? name : `${name}_${k + 1}`));
  const domains = regions.flatMap((region, k) =>
    domainLines(plan, names[k], `{ file: ${yamlOf(file)}, region: ${yamlOf(region)} }`, submesh(mesh, region), []),
  );
  const pairs = touchingRegions(mesh, owner).map((pair) => `- between: ${yamlOf(pair.map((k) => names[k]))}`);
  const note =
    pairs.length > 0
      ? 'these regions share facets; each pair may be given a law'
      : 'no two regions share a facet; add "- between: [a, b]" for those that touch';
  return ['domains:', ...indented(domains), '', `interfaces: # ${note}`, ...indented(pairs)];
}

function wholeLines(plan: Plan, mesh: Mesh, file: string, regions: readonly Key[]): string[] {
  const hasRest = regions.length > 0 && regionOfCells(mesh, regions).includes(-1);
  const name = domainName(basename(file).replace(/\..*/, ''));
  const entry = `{ file: ${yamlOf(file)} } # also takes region, scale, translate and refine`;
  return ['domains:', ...indented(domainLines(plan, name, entry, mesh, hasRest ? [...regions, '*'] : regions))];
}

function planFor(mesh: Mesh, physics: string, outer: readonly Boundary[]): Plan {
  const starter = STARTERS.get(physics);
  if (!starter) {
    const hint = `${suggest(physics, STARTERS.keys())} For another, start from one of these and see "schwarz plugins".`;
    throw new InputError('usage', { file: '--physics', message: `There is no starting case for "${physics}".`, hint });
  }
  const ends = endsOf(mesh, outer);
  const normal = ends[0]?.normal ?? [];
  const length = Math.hypot(...normal) || 1;
  const conditions = starter.ends({
    inwards: vector(
      normal.map((n) => Math.round((-100 * n) / length) / 100),
      2,
    ),
    down: yamlOf(normal.map((_, i) => (i === normal.length - 1 ? -1 : 0))),
    zero: yamlOf(normal.map(() => 0)),
  });
  return { physics, starter, outer, ends: ends.map((end, k) => [end, conditions[k]]) };
}

/** A case that names the mesh's own groups, with stand-in values. */
export function caseForMesh(mesh: Mesh, { file, physics = 'heat', split }: MeshCaseOptions): string {
  within({ file }, () => checkMesh(mesh));
  const { outer, others } = boundariesOf(mesh);
  const plan = planFor(mesh, physics, outer);
  const { min, max } = bounds(mesh);
  const spans = [...'xyz'.slice(0, mesh.spaceDimension)].map(
    (axis, i) => `${axis} from ${figure(min[i])} to ${figure(max[i])}`,
  );
  const data = mesh.data.map(({ name }) => `{ data: ${yamlOf(name)} }`);
  return [
    `# A steady ${physics} case on ${counted(cellCount(mesh), 'cell')}, with ${spans.join(', ')}.`,
    '# The values marked EDIT are stand-ins. There are no units: use one consistent system, and scale the mesh to it.',
    `# A boundary takes ${plan.starter.conditions}.`,
    ...(others.length > 0
      ? [`# These groups are not wholly on the outer boundary: ${others.map(yamlOf).join(', ')}.`]
      : []),
    ...(data.length > 0 ? [`# A coefficient may be the file's own data: ${data.join(', ')}.`] : []),
    'version: 1',
    '',
    ...(split ? splitLines : wholeLines)(plan, mesh, file, groupKeys(mesh, mesh.dimension)),
    '',
    '# Without this the solver chooses, and says what it chose.',
    '# solver: { method: oras, subdomains: 16, tolerance: 1e-8 }',
    '',
  ].join('\n');
}
