// What a transient run keeps of its steps: peaks, probes and flows, and a picture now and then.
import type { Communicator, FieldValue, Solution } from '@schwarzkit/core';
import type { Coupling, StepRecord, TimeWindow } from '@schwarzkit/coupling';
import { type PvdEntry, writeCsv, writePvd, writeVtu } from '@schwarzkit/io';
import { collectively } from '@schwarzkit/parallel';
import type { Timing } from '../case/case.js';
import { type Seal, sealOf } from '../checkpoint/seal.js';
import { joinSolutions, type PieceAnswer } from '../pieces/figures.js';
import { type Pieces, writePieces } from '../pieces/pictures.js';
import type { SceneRecorder } from '../report/scene-recorder.js';
import { fieldsOf, pictureOf, probesOf } from '../run/figures.js';
import { underDomain } from '../run/places.js';
import { fileNamer, type ResultFile } from '../run/result-files.js';
import { columnNames } from '../run/sampling.js';
import type { FieldSummary } from '../run/summary.js';
import type { Assembly } from './assemble.js';
import { solutionsAt } from './solutions.js';

/** One step of one domain, as plain data. */
interface Sample {
  readonly part: number;
  readonly time: number;
  /** The largest nodal value of each solved field. */
  readonly largest: readonly (readonly [field: string, value: number])[];
  readonly cells: readonly (readonly [column: string, value: number])[];
}

/** The time series of a result, short of its last pictures. */
export interface Series {
  /** The time of the result's fields. */
  readonly time: number;
  /** The earlier pictures, which went to `onFile`. */
  readonly frames: readonly PvdEntry[];
  /** Probes and flows, by column. A domain that took no step at a row's time has NaN there. */
  readonly history: ReadonlyMap<string, readonly number[]>;
}

/** A picture in the index, with the files that it is made of where it is in pieces. */
type Frame = PvdEntry & Seal & { readonly pieces?: Pieces['files'] };

/** A recorder as plain data. */
interface Saved {
  /** What every rank keeps. */
  readonly counts: { steps: number[]; counted: number; saved: number; owed: boolean };
  readonly peaks: [string, NonNullable<FieldSummary['peak']>][][];
  readonly history: [string, Float64Array][];
  readonly frames: Frame[];
  readonly indexed: number;
  readonly scene?: unknown;
}

/** Without `output`, about this many pictures are saved. */
const FRAMES = 20;
/** Times this close, as a share of a window, are one. */
const SAME = 1e-9;
/** The index and the history are written again once they have grown by this factor, so the work stays linear. */
const GROWTH = 1.1;

/** Collects a run's steps on rank 0. Its methods that take steps are collective. */
export class Recorder {
  /** By domain: the peak of each solved field, and the steps taken. */
  readonly peaks: Map<string, NonNullable<FieldSummary['peak']>>[];
  readonly steps: number[];
  private readonly history = new Map<string, number[]>([['time', []]]);
  private readonly frames: Frame[] = [];
  private readonly nameFor = fileNamer();
  private counted = 0;
  private saved = 0;
  private indexed = 0;
  /** Whether a picture was due at the end, where the result's own takes its place. */
  private owed = false;

  constructor(
    private readonly assembly: Assembly,
    private readonly coupling: Coupling,
    private readonly timing: Timing,
    private readonly onFile?: (file: ResultFile) => void,
    private readonly scenes?: SceneRecorder,
  ) {
    this.peaks = assembly.participants.map((): Recorder['peaks'][number] => new Map());
    this.steps = assembly.participants.map(() => 0);
    for (const { name, inPieces } of assembly.participants) this.nameFor(name, inPieces ? 'pvtu' : 'vtu');
  }

  /** Takes the first states. One that is `guessed` is pictured, but does not count. */
  start(records: readonly StepRecord[], guessed: readonly boolean[]): void {
    this.take((part) => (guessed[part] ? [] : [records[part]]), 0);
    this.picture(0, (part) => records[part]);
  }

  /** Takes the window just committed. */
  window(window: TimeWindow): void {
    const { participants } = this.assembly;
    const slack = SAME * (window.end - window.start);
    const grids = participants.map((one) => Array.from(one.grid(window).steps).slice(1));
    grids.forEach((times, part) => (this.steps[part] += times.length));
    this.take((part) => participants[part].steps, slack);

    // A picture shows all domains at one time. One in equilibrium is shown as it is at the window's end.
    const stepping = grids.filter((_, part) => this.timing.stepping.has(participants[part].name));
    const coarsest = stepping.reduce((a, b) => (b.length < a.length ? b : a), stepping[0] ?? grids[0]);
    let [before, countBefore] = [window.start, this.counted];
    for (const time of coarsest) {
      this.counted++;
      if (!stepping.every((times) => times.some((other) => Math.abs(other - time) <= slack))) continue;
      const recordOf = (part: number): StepRecord =>
        participants[part].steps.find((step) => step.time >= time - slack) as StepRecord;
      const due = this.isDue(before, time, countBefore, slack);
      if (time >= this.timing.end) this.owed = due;
      else if (due) this.picture(time, recordOf);
      [before, countBefore] = [time, this.counted];
    }
  }

  /** The series up to fields at `time`, on rank 0. */
  series(time: number): Series {
    const earlier = this.frames.filter((frame) => frame.time < time);
    return { time, frames: earlier.map(({ file, time, part }) => ({ file, time, part })), history: this.history };
  }

  /** The files of the pictures so far, on rank 0. */
  get pictures(): (Seal & { name: string })[] {
    return this.frames.flatMap(({ file, size, crc32, pieces = [] }) => [{ name: file, size, crc32 }, ...pieces]);
  }

  /** On rank 0. */
  save(): unknown {
    const { steps, counted, saved, owed, frames, indexed } = this;
    return {
      ...{ counts: { steps, counted, saved, owed }, frames, indexed, scene: this.scenes?.save() },
      peaks: this.peaks.map((peaks) => [...peaks]),
      history: [...this.history].map(([name, column]) => [name, Float64Array.from(column)]),
    } satisfies Saved;
  }

  /** Collective, in place of `start`. Rank 0 passes what it saved. */
  restore(data: unknown): void {
    const saved = data as Saved | undefined;
    const counts = this.coupling.communicator.broadcast(saved?.counts);
    [this.counted, this.saved, this.owed] = [counts.counted, counts.saved, counts.owed];
    counts.steps.forEach((count, part) => (this.steps[part] = count));
    if (!saved) return;
    saved.peaks.forEach((peaks, part) => (this.peaks[part] = new Map(peaks)));
    for (const [name, column] of saved.history) this.history.set(name, Array.from(column));
    for (const frame of saved.frames) {
      this.nameOf(frame.part ?? 0, Math.floor(this.frames.length / this.steps.length));
      this.frames.push(frame);
    }
    this.indexed = saved.indexed;
    this.scenes?.restore(saved.scene);
  }

  /** Collective. Goes on from `time`. If a shorter run ended there, its last picture joins the series. */
  resume(time: number, records: readonly StepRecord[]): void {
    if (!this.owed || time >= this.timing.end) return;
    this.owed = false;
    this.picture(time, (part) => records[part]);
  }

  private nameOf(part: number, number: number): string {
    const { name, inPieces } = this.assembly.participants[part];
    return this.nameFor(name, inPieces ? 'pvtu' : 'vtu', `-${String(number).padStart(4, '0')}`);
  }

  private isDue(before: number, time: number, countBefore: number, slack: number): boolean {
    const { every, at } = this.timing.output;
    const passes = (from: number, to: number, stride: number): boolean =>
      Math.floor(to / stride + SAME) > Math.floor(from / stride + SAME);
    if (every === undefined && at === undefined) return passes(before, time, this.timing.end / FRAMES);
    if (every !== undefined && passes(countBefore, this.counted, every)) return true;
    return at?.some((instant) => Math.abs(instant - time) <= slack) ?? false;
  }

  /** Does `work` for each whole domain on the rank that holds it, and gives the results to rank 0. */
  private gather<T>(work: (part: number) => T[]): T[] | undefined {
    const { participants, members } = this.assembly;
    const communicator: Communicator = this.coupling.communicator;
    const own = collectively(communicator, () =>
      participants.flatMap(({ name, inPieces }, part) =>
        !inPieces && this.coupling.ownerOf(name) === communicator.rank
          ? underDomain(members[part].domain, 'discretization', () => work(part))
          : [],
      ),
    );
    return communicator.size === 1 ? own : communicator.gather(own)?.flat();
  }

  /** Does collective `work` for each domain in pieces. */
  private onPieces<T>(work: (part: number) => T[]): T[] {
    return this.assembly.participants.flatMap(({ inPieces }, part) => (inPieces ? work(part) : []));
  }

  private answerAt(part: number, record: StepRecord): PieceAnswer {
    const { members, participants, solvers } = this.assembly;
    return {
      domain: members[part].domain,
      partOf: solvers[part].partOf,
      solutions: () => participants[part].solutions(record),
    };
  }

  private sample(part: number, record: StepRecord, joined?: Solution[]): Sample {
    const participant = this.assembly.participants[part];
    const { domain } = this.assembly.members[part];
    const solutions = solutionsAt(participant, record, joined);
    const cellsOf = (prefix: string, values: Record<string, FieldValue | undefined>): Sample['cells'] =>
      Object.entries(values).flatMap(([name, value = NaN]) =>
        columnNames(`${domain.name}.${prefix}.${name}`, value, participant.complex).map(
          (column, i) => [column, [value].flat()[i]] as const,
        ),
      );
    const probes = fieldsOf(solutions).flatMap((field) => cellsOf(`${field.name}.probes`, probesOf(domain, field)));
    const flows = record.stage ? solutions.flatMap((one) => cellsOf(`${one.field.name}.flows`, one.flows())) : [];
    const largest = solutions.map(({ field }) => [field.name, (field.range?.() ?? field.statistics()).max] as const);
    return { part, time: record.time, largest, cells: [...probes, ...flows] };
  }

  private take(recordsOf: (part: number) => readonly StepRecord[], slack: number): void {
    const samples = this.gather((part) => recordsOf(part).map((record) => this.sample(part, record))) ?? [];
    const ofPieces = (part: number, record: StepRecord): Sample[] => {
      const joined = joinSolutions(
        this.answerAt(part, record),
        this.coupling.communicator,
        record.stage ? 'flows' : 'probes',
      );
      return joined ? [this.sample(part, record, joined)] : [];
    };
    for (const sample of this.onPieces((part) => recordsOf(part).flatMap((record) => ofPieces(part, record))))
      samples.push(sample);
    const times = this.history.get('time') as number[];
    for (const { part, time, largest, cells } of samples.sort((a, b) => a.part - b.part)) {
      for (const [field, value] of largest) {
        if (value > (this.peaks[part].get(field)?.value ?? -Infinity)) this.peaks[part].set(field, { value, time });
      }
      for (const [name] of cells)
        if (!this.history.has(name))
          this.history.set(
            name,
            times.map(() => NaN),
          );
    }
    for (const { time, cells } of samples.sort((a, b) => a.time - b.time)) {
      if (!(time - times[times.length - 1] <= slack)) for (const column of this.history.values()) column.push(NaN);
      times[times.length - 1] = time;
      for (const [name, value] of cells) (this.history.get(name) as number[])[times.length - 1] = value;
    }
  }

  private picture(time: number, recordOf: (part: number) => StepRecord): void {
    const { onFile, frames, assembly, scenes } = this;
    if (!onFile) return;
    const number = this.saved++;
    const pictures = this.gather((part) => {
      const solutions = assembly.participants[part].solutions(recordOf(part));
      const { mesh, data } = pictureOf({ solutions, partOf: assembly.solvers[part].partOf });
      scenes?.take(number, assembly.members[part].domain, { mesh, data });
      return [{ part, bytes: writeVtu(mesh, data) }];
    });
    const { communicator } = this.coupling;
    const indexes = this.onPieces((part) => {
      const answer = this.answerAt(part, recordOf(part));
      const written = writePieces(answer, communicator, this.nameOf(part, number), onFile, (own) =>
        scenes?.take(number, answer.domain, own),
      );
      return written ? [{ part, ...written.index, pieces: written.files }] : [];
    });
    scenes?.close(number, time);
    collectively(communicator, () => {
      if (!pictures) return;
      const wholes = pictures.map((one) => ({ ...one, name: this.nameOf(one.part, number), pieces: undefined }));
      for (const { part, name, bytes, pieces } of [...wholes, ...indexes].sort((a, b) => a.part - b.part)) {
        onFile({ name, bytes });
        frames.push({ file: name, time, part, ...sealOf(bytes), ...(pieces && { pieces }) });
      }
      if (frames.length < GROWTH * this.indexed) return;
      this.indexed = frames.length;
      onFile({ name: 'solution.pvd', bytes: writePvd(frames) });
      onFile({ name: 'history.csv', bytes: writeCsv(this.history) });
    });
  }
}
