import { type Communicator, type Mesh, within } from '@schwarzkit/core';
import { boxFactors, boxPiece, cellCount, refine, refinePiece, scatterMesh, transform } from '@schwarzkit/mesh';
import { collectively, singleRank } from '@schwarzkit/parallel';
import { CELLS_TO_CUT, partitionCells } from '@schwarzkit/schwarz';
import { generatedCells, type MeshEntry, meshMaker, type PieceMaker } from '../case/meshes.js';
import { type Host, Reading } from '../case/reading.js';
import { digest } from '../checkpoint/description.js';
import { joinKeys } from '../document/values.js';
import type { SolverSettings } from '../solver/index.js';
import { onFirstRank } from './ranks.js';

/** How a domain's mesh is cut among the ranks. */
export interface Cut extends Pick<SolverSettings, 'partition'> {
  /** Default: one to a rank. */
  readonly subdomains?: SolverSettings['subdomains'];
  /** Of ghosts. */
  readonly layers: number;
  /** Whether every piece has the outer facets, as an interface needs. */
  readonly skin: boolean;
  /** Whether the meshes before refinement are kept. It is then cut at the coarsest. */
  readonly nested?: boolean;
  /** Where the case gives its solver. */
  readonly key: string;
}

/** Makes the pieces of a case's meshes, as often as the case is read. All its work is collective. */
export class Cutter implements PieceMaker {
  /** By domain. */
  readonly cuts = new Map<string, Cut>();
  /** Why each other domain is not cut, as a sentence. */
  readonly wholes = new Map<string, string>();
  /** By domain, how its pieces came to be, and the cells that it has before refinement. */
  readonly origins = new Map<string, { readonly how: string; readonly cells: number; readonly refined: boolean }>();
  /** On rank 0, the unrefined meshes that it scatters. */
  private readonly roots = new Map<string, Mesh>();

  private readonly entries = new Map<string, MeshEntry>();

  constructor(
    readonly communicator: Communicator,
    private readonly host: Host,
  ) {}

  keepWhole(name: string, why: string): void {
    this.cuts.delete(name);
    this.roots.delete(name);
    this.wholes.set(name, why);
  }

  takes(name: string): boolean {
    return this.cuts.has(name);
  }

  anywhere(holds: boolean): boolean {
    return this.communicator.allGather(holds).includes(true);
  }

  async make(reading: Reading, name: string, entry: MeshEntry): Promise<Mesh | undefined> {
    const key = joinKeys('domains', name, 'mesh');
    this.entries.set(name, entry);
    try {
      const parts = within({ key: joinKeys(key, 'box') }, () => this.boxParts(name, entry));
      return parts ? this.generate(reading, name, entry, parts) : await this.scatter(reading, name, entry);
    } catch (error) {
      return reading.keep('', error);
    }
  }

  /** On rank 0: a checksum of all that a mesh was made from, whatever its cut. */
  recipeOf(name: string, groups: unknown): string {
    const { file, ...entry } = this.entries.get(name) as MeshEntry;
    return digest({ entry, groups, root: file === undefined ? undefined : this.roots.get(name) });
  }

  cutOf(name: string): Cut {
    return this.cuts.get(name) as Cut;
  }

  /** The limit on cells guards a process's memory, so each rank has it to itself. */
  private affords(reading: Reading, key: string, cells: number): boolean {
    return reading.affords(key, 'cells', cells / this.communicator.size);
  }

  /** The parts along each axis, for a box that every rank can make its own piece of. */
  private boxParts(name: string, { box, region, scale, refine: times = 0 }: MeshEntry): readonly number[] | undefined {
    const { subdomains, partition = 'auto', nested } = this.cutOf(name);
    if (!box || region !== undefined || (partition !== 'auto' && partition !== 'boxes')) return undefined;
    // Tetrahedra are split by their shape, so a box must be stretched before it is refined.
    if (times > 0 && typeof scale === 'object') return undefined;
    const refined = nested ? 0 : times;
    if (typeof subdomains !== 'object') {
      return boxFactors(box, subdomains ?? this.communicator.size, { refine: refined, slabs: !subdomains });
    }
    const divisions = box.min.map((_, axis) => ([box.cells].flat().at(axis) ?? [box.cells].flat()[0]) * 2 ** refined);
    const fits = subdomains.length === divisions.length && subdomains.every((count, axis) => count <= divisions[axis]);
    return fits ? subdomains : undefined;
  }

  private generate(reading: Reading, name: string, entry: MeshEntry, parts: readonly number[]): Mesh | undefined {
    const { box, scale, translate, refine: times = 0 } = entry;
    const { layers, skin, nested } = this.cutOf(name);
    const { rank, size } = this.communicator;
    const key = joinKeys('domains', name, 'mesh');
    const cells = generatedCells(entry);
    if (!box || !this.affords(reading, key, cells * 2 ** (box.min.length * times))) return undefined;
    this.origins.set(name, { how: `each made its own of ${parts.join(' × ')} boxes`, cells, refined: times > 0 });
    return collectively(this.communicator, () => {
      const layout = { rank, size, layers, skin, parts, refine: nested ? 0 : times };
      const piece = within({ key: joinKeys(key, 'box') }, () => boxPiece(box, layout));
      const moved =
        (scale ?? translate) === undefined ? piece : within({ key }, () => transform(piece, { scale, translate }));
      return nested ? refine(moved, times) : moved;
    });
  }

  private async unrefined({ scope, limits }: Reading, name: string, entry: MeshEntry): Promise<Mesh> {
    const reading = Object.assign(new Reading(this.host, undefined, limits), { scope });
    const given = { mesh: { ...entry, refine: undefined } };
    const mesh = this.roots.get(name) ?? (await meshMaker(reading, new Map([[name, given]]))(name));
    reading.throwIfAny();
    this.roots.set(name, mesh as Mesh);
    return mesh as Mesh;
  }

  private async scatter(reading: Reading, name: string, entry: MeshEntry): Promise<Mesh | undefined> {
    const { communicator } = this;
    const { subdomains, partition, layers, skin, nested, key } = this.cutOf(name);
    const { refine: times = 0 } = entry;
    const root = await onFirstRank(communicator, () => this.unrefined(reading, name, entry));
    const { cells, dimension } = communicator.broadcast(root && { cells: cellCount(root), dimension: root.dimension });
    const cellsAt = (level: number): number => cells * 2 ** (dimension * level);
    const refineKey = joinKeys('domains', name, 'mesh', 'refine');
    if (times > 0 && !this.affords(reading, refineKey, cellsAt(times))) return undefined;

    // It is refined first only as far as `partitionCells` would look, so that the parts are those of the whole.
    const count = [subdomains ?? communicator.size].flat().reduce((a, b) => a * b);
    const asGraph = partition === undefined || partition === 'auto' || partition === 'graph';
    let before = 0;
    while (!nested && before < times && (!asGraph || cellsAt(before) < CELLS_TO_CUT * count)) before++;
    if (before > 0 && !reading.affords(refineKey, 'cells', cellsAt(before))) return undefined;
    const whole = collectively(communicator, () => {
      const mesh = root && within({ key: refineKey }, () => refine(root, before));
      const options = { subdomains: subdomains ?? Math.min(count, cellsAt(before)), partition };
      return mesh && { mesh, partOf: within({ key }, () => partitionCells(mesh, options, singleRank())).partOf };
    });
    const piece = scatterMesh(whole, communicator, { layers, skin });
    const how = `rank 0 cut and scattered ${cellsAt(before)} cells${before < times ? ', and each refined its own' : ''}`;
    this.origins.set(name, { how, cells, refined: times > 0 });
    return collectively(communicator, () =>
      within({ key: refineKey }, () => (nested ? refine : refinePiece)(piece, times - before)),
    );
  }
}
