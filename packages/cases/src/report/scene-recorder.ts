import type { Communicator } from '@schwarzkit/core';
import { cellCount, wholeCellCount } from '@schwarzkit/mesh';
import { type Patch, type Picture, type Quantity, type Scene, sketch, type Sketch } from '@schwarzkit/viewer';
import type { Case, Domain } from '../case/case.js';

/** The fields of one patch. `key` tells it from the others, and from a patch of the same domain cut another way. */
interface Taken {
  readonly key: string;
  readonly quantities: Quantity[];
}

interface Frame {
  /** Its place among the run's pictures. */
  readonly number: number;
  readonly time: number;
  readonly taken: Taken[];
}

/** The most times that are kept, short of the last. It is above the default number of pictures. */
const FRAMES = 24;

/** Every so many pictures are kept, once there are `count`. It doubles as they grow, so the end need not be known. */
const strideAt = (count: number): number => 2 ** Math.max(Math.ceil(Math.log2(count / FRAMES)), 0);

/** Thins a run's pictures on the ranks that hold them, and collects them on rank 0 as a scene. */
export class SceneRecorder {
  private readonly sketches = new Map<string, { readonly made: Sketch; readonly key: string }>();
  private frames: Frame[] = [];
  private pending: Taken[] = [];
  private readonly last: (Taken & { readonly patch: Patch })[] = [];

  constructor(
    private readonly given: Case,
    private readonly communicator: Communicator,
  ) {}

  /** Takes this rank's picture of a domain, as part of the run's picture with this number. */
  take(number: number, domain: Domain, picture: Picture): void {
    if (number % strideAt(number + 1) !== 0) return;
    const { made, key } = this.sketchOf(domain, picture);
    this.pending.push({ key, quantities: made.quantities(picture.data) });
  }

  /** Collective. Ends that picture. */
  close(number: number, time: number): void {
    const stride = strideAt(number + 1);
    if (number % stride !== 0) return;
    const taken = this.gathered(this.pending);
    this.pending = [];
    if (taken) this.frames = [...this.frames, { number, time, taken }].filter((frame) => frame.number % stride === 0);
  }

  /** Takes this rank's picture of a domain in the result. */
  takeLast(domain: Domain, picture: Picture): void {
    const { made, key } = this.sketchOf(domain, picture);
    this.last.push({ key, patch: made.patch(picture.data), quantities: made.quantities(picture.data) });
  }

  /** Collective. The scene that ends with the result, at `time`, on rank 0. */
  finish(time: number): Scene | undefined {
    const names = this.given.domains.map(({ name }) => name);
    const last = this.gathered(this.last)?.sort((a, b) => names.indexOf(a.patch.name) - names.indexOf(b.patch.name));
    if (!last?.length) return undefined;
    const keys = new Set(last.map(({ key }) => key));
    // Pictures of other pieces, from before a resumption on other ranks, fit no patch. A steady domain has only its last.
    const earlier = this.frames
      .filter((frame) => frame.time < time && frame.taken.every(({ key }) => keys.has(key)))
      .map((frame) => {
        const taken = new Map(frame.taken.map((one) => [one.key, one]));
        return { time: frame.time, quantities: last.map((own) => (taken.get(own.key) ?? own).quantities) };
      });
    return {
      patches: last.map(({ patch }) => patch),
      frames: [...earlier, { time, quantities: last.map(({ quantities }) => quantities) }],
    };
  }

  /** On rank 0. The patches are not saved, since they can be made again. */
  save(): unknown {
    return this.frames;
  }

  restore(saved: unknown): void {
    const frames = (saved ?? []) as Frame[];
    this.frames = frames.map(({ number, time, taken }) => ({
      number,
      time,
      taken: taken.map(({ key, quantities }) => ({ key, quantities })),
    }));
  }

  private gathered<T>(own: T[]): T[] | undefined {
    return this.communicator.size === 1 ? own : this.communicator.gather(own)?.flat();
  }

  private sketchOf({ name, mesh }: Domain, picture: Picture): { made: Sketch; key: string } {
    const known = this.sketches.get(name);
    if (known) return known;
    const { given, communicator } = this;
    const cells = given.domains.reduce((sum, domain) => sum + wholeCellCount(domain.mesh), 0);
    const own = mesh.piece?.layerOf.reduce((count, layer) => count + Number(layer === 0), 0) ?? cellCount(mesh);
    const made = sketch(picture, { name, share: own / cells, frames: given.time ? FRAMES + 1 : 1 });
    const { points, cells: corners } = made.patch([]);
    const key = JSON.stringify([
      name,
      points.length,
      corners.length,
      mesh.piece ? [communicator.rank, communicator.size] : [],
    ]);
    this.sketches.set(name, { made, key });
    return { made, key };
  }
}
