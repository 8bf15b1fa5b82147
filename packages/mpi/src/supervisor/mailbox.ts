import { deserialize, serialize } from 'node:v8';
import type { Binding } from '../library/binding.js';
import { Requests } from '../library/requests.js';
import type { Note, Tags } from '../protocol.js';

/** A note longer than this may advance only while both ends call MPI. */
const SHORT_BYTES = 2 ** 16;

/** Notes between supervisors, apart from the ranks' own traffic. Only `post` may be called without the lock. */
export class Mailbox {
  private readonly outbox: { to: number; bytes: Uint8Array }[] = [];
  private readonly sending: Requests;
  private longInFlight = false;
  private readonly status = new Int32Array(8);
  private readonly cell = new Int32Array(1);

  constructor(
    private readonly mpi: Binding,
    private readonly tags: Tags,
  ) {
    this.sending = new Requests(mpi);
  }

  /** Whether it is worth calling `flush` without pause. */
  get hurried(): boolean {
    return this.longInFlight;
  }

  post(to: number, note: Note): void {
    this.outbox.push({ to, bytes: serialize(note) });
  }

  /** Sends what was posted, and says whether everything sent so far has been taken. */
  flush(): boolean {
    for (const { to, bytes } of this.outbox.splice(0)) {
      this.sending.start('Issend', Float64Array.of(bytes.length), to, this.tags.noteLength);
      this.sending.start('Issend', bytes, to, this.tags.note);
      this.longInFlight ||= bytes.length > SHORT_BYTES;
    }
    if (!this.sending.test()) return false;
    this.longInFlight = false;
    return true;
  }

  collect(): Note[] {
    const notes: Note[] = [];
    while (this.probe(this.tags.noteLength)) {
      const [length] = this.receive(new Float64Array(1), this.tags.noteLength);
      notes.push(deserialize(this.receive(new Uint8Array(length), this.tags.note)) as Note);
    }
    return notes;
  }

  /** Takes and drops all that has come, for the halted rank too, so that its senders can finish. */
  discard(): void {
    this.collect();
    while (this.probe(this.tags.data)) {
      this.mpi.Get_count(this.status, this.mpi.byte, this.cell);
      this.receive(new Uint8Array(this.cell[0]), this.tags.data);
    }
  }

  private probe(tag: number): boolean {
    // A probe may look first and fetch from the network after, so that only the next one sees what has come.
    for (let tries = 0; tries < 2; tries++) {
      this.mpi.Iprobe(this.mpi.anySource, tag, this.mpi.world, this.cell, this.status);
      if (this.cell[0] !== 0) return true;
    }
    return false;
  }

  /** From the sender that was last probed. */
  private receive<Array extends ArrayBufferView>(array: Array, tag: number): Array {
    const requests = new Requests(this.mpi);
    requests.start('Irecv', array, this.status[this.mpi.sourceAt], tag);
    while (!requests.test());
    return array;
  }
}
