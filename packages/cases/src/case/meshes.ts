import { InputError, isInputError, type Mesh, suggest, within } from '@schwarzkit/core';
import { readGmsh } from '@schwarzkit/io';
import { box, cellCount, checkMesh, refine, submesh, transform, withGroup } from '@schwarzkit/mesh';
import type { z } from 'zod';
import { joinKeys, type Mapping } from '../document/values.js';
import { compileExpression, pointAt, type Scope } from '../expressions/compile.js';
import { checkUnshaped, isOverset, LAYOUT_KEYS, oversetMesh } from '../overset/layout.js';
import * as sections from '../schema/sections.js';
import type { Reading } from './reading.js';

export type MeshEntry = z.output<typeof sections.mesh>;

/** Makes one rank's pieces of some domains' meshes. All ranks must ask the same of it, in the same order. */
export interface PieceMaker {
  takes(domain: string): boolean;
  /** Without the groups that the case adds. Undefined if it is at fault. */
  make(reading: Reading, domain: string, entry: MeshEntry): Promise<Mesh | undefined>;
  /** Whether any rank passes true. */
  anywhere(holds: boolean): boolean;
}

/** The library names its argument in errors, and here the case's key stands for that. */
function at<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(
      error.code,
      error.faults.map((fault) => ({ ...fault, key })),
    );
  }
}

/** How many cells a box or overset grids would have, before any is made. */
export function generatedCells({ box, sphere, circle, patches = [] }: MeshEntry): number {
  const product = (counts: readonly number[]): number => counts.reduce((a, b) => a * b, 1);
  if (box) {
    const { min, cells, cell = ['line', 'triangle', 'tetrahedron'][min.length - 1] } = box;
    const perDivision = cell === 'tetrahedron' ? 6 : cell === 'triangle' || cell === 'prism' ? 2 : 1;
    return perDivision * (typeof cells === 'number' ? cells ** min.length : product(cells));
  }
  if (sphere) return 2 * (typeof sphere.cells === 'number' ? 3 * sphere.cells ** 2 : product(sphere.cells));
  return (circle?.cells ?? patches.map(({ cells }) => product(cells))).reduce((a, b) => a + b, 0);
}

function shape(
  whole: Mesh,
  { region, scale, translate, refine: times }: MeshEntry,
  affords: (cells: number) => boolean,
): Mesh | undefined {
  let mesh = region === undefined ? whole : at('region', () => submesh(whole, region));
  if (scale !== undefined || translate !== undefined) mesh = transform(mesh, { scale, translate });
  if (!times) return mesh;
  return affords(cellCount(mesh) * 2 ** (mesh.dimension * times)) ? at('refine', () => refine(mesh, times)) : undefined;
}

function addGroup(
  mesh: Mesh,
  name: string,
  entry: z.output<typeof sections.group>,
  scope: Scope,
  pieces?: PieceMaker,
): Mesh {
  const on = entry.cells === undefined ? 'facets' : 'cells';
  const text = entry[on] ?? '';
  return at(on, () => {
    const test = compileExpression(text, scope);
    const point = pointAt(new Float64Array(3));
    const holds = (x: Float64Array): boolean => {
      point.x.set(x);
      return Boolean(test.value(point));
    };
    const chosen = (test: typeof holds): Parameters<typeof withGroup>[2] =>
      on === 'cells' ? { cells: test } : { facets: test };
    const grouped = withGroup(mesh, name, chosen(holds));
    if (!mesh.piece || pieces?.anywhere(grouped.groups[mesh.groups.length].members.length > 0)) return grouped;
    // It is empty on every piece, and so is refused as on a whole mesh.
    return withGroup(
      { ...mesh, piece: undefined },
      name,
      chosen(() => false),
    );
  });
}

/** Makes each domain's mesh on demand, with its groups. A file is read once, however many domains it serves. */
export function meshMaker(
  reading: Reading,
  domains: ReadonlyMap<string, Mapping>,
  pieces?: PieceMaker,
): (domain: string) => Promise<Mesh | undefined> {
  const files = new Map<string, Mesh | undefined>();
  const made = new Map<string, Mesh | undefined>();
  const open = new Set<string>();

  async function origin(key: string, entry: MeshEntry): Promise<Mesh | undefined> {
    const { file, of, box: options } = entry;
    const { limits } = reading;
    if (!reading.affords(key, 'cells', generatedCells(entry))) return undefined;
    if (LAYOUT_KEYS.some((layout) => layout in entry)) return reading.attempt(key, () => oversetMesh(entry));
    if (options) return reading.attempt(joinKeys(key, 'box'), () => box(options));
    if (file !== undefined) {
      if (!files.has(file))
        files.set(file, await reading.file(key, file, (bytes) => readGmsh(bytes, { file, limits })));
      return files.get(file);
    }
    const other = of ?? '';
    if (domains.has(other) && !open.has(other)) return meshOf(other);
    reading.add('mesh-of', {
      key: joinKeys(key, 'of'),
      ...(open.has(other)
        ? { message: `Meshes refer to each other in a circle: ${[...open, other].join(', ')}.` }
        : { message: `Unknown domain "${other}".`, hint: suggest(other, domains.keys()) }),
    });
    return undefined;
  }

  async function shaped(key: string, entry: MeshEntry): Promise<Mesh | undefined> {
    const whole = await origin(key, entry);
    if (!whole) return undefined;
    return reading.attempt(key, () => {
      if (isOverset(whole)) checkUnshaped(entry);
      const mesh = shape(whole, entry, (cells) => reading.affords(joinKeys(key, 'refine'), 'cells', cells));
      if (!mesh) return undefined;
      // Refinement keeps cells sound, and a box is sound as it is made.
      if (entry.file !== undefined) within({ file: entry.file }, () => checkMesh(entry.refine ? whole : mesh));
      return mesh;
    });
  }

  async function make(name: string, given: Mapping): Promise<Mesh | undefined> {
    const key = joinKeys('domains', name, 'mesh');
    const entry = reading.section(
      key,
      sections.mesh,
      typeof given.mesh === 'string' ? { file: given.mesh } : given.mesh,
    );
    const groups = reading.named(joinKeys('domains', name, 'groups'), sections.group, given.groups);
    const bare = entry && (await (pieces?.takes(name) ? pieces.make(reading, name, entry) : shaped(key, entry)));
    if (!bare) return undefined;

    let mesh = bare;
    let complete = groups.size === Object.keys(given.groups ?? {}).length;
    for (const [group, test] of groups) {
      const grouped = reading.attempt(joinKeys('domains', name, 'groups', group), () =>
        addGroup(mesh, group, test, reading.scope, pieces),
      );
      if (grouped) mesh = grouped;
      else complete = false;
    }
    return complete ? mesh : undefined;
  }

  async function meshOf(name: string): Promise<Mesh | undefined> {
    if (!made.has(name)) {
      open.add(name);
      made.set(name, await make(name, domains.get(name) ?? {}));
      open.delete(name);
    }
    return made.get(name);
  }
  return meshOf;
}
