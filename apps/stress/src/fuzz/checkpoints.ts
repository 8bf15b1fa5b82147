// Checkpoints, as docs/checkpoints.md specifies them.
import { crc32 } from 'node:zlib';
import { type CheckpointFile, readCase, runCase } from 'schwarzkit';
import type { Dice } from './dice.js';
import { mutateBytes } from './mutate-bytes.js';

/** The files of a checkpoint, by name. */
export type Files = ReadonlyMap<string, Uint8Array>;

const MANIFEST = 'manifest.json';
const PART = 'rank-0.bin';
/** The bytes of a part before its header. The last eight give the header's length. */
const PREAMBLE = 16;

const rod = (min: number, more = ''): string =>
  `{ mesh: { box: { min: ${min}, max: ${min + 1}, cells: 4 } }, physics: { type: diffusion, source: x }, initial: 1, ${more} }`;
const rods = (more?: string): string =>
  `domains: { a: ${rod(0, `probes: { p: [0.5] }`)}, b: ${rod(1, more)} }\ninterfaces: [{ between: [a, b] }]`;

const CASES = [
  `domains: { a: ${rod(0)} }\ntime: { end: 1, step: 0.25, integrator: bdf2 }`,
  `domains: { a: ${rod(0)} }\ntime: { end: 1, step: auto, tolerance: 0.01 }`,
  `${rods()}\ntime: { end: 1, step: 0.25 }\ncoupling: { method: iqn-ils }`,
  `${rods('time: { step: 0.125 }')}\ntime: { end: 1, step: 0.25, window: 0.25 }\ncoupling: { method: aitken }`,
].map((text) => `${text}\noutput: { checkpointEvery: 2 }`);

/** Small transient cases, each with its checkpoint after two windows. */
export function savedRuns(): Promise<{ text: string; files: Files }[]> {
  return Promise.all(
    CASES.map(async (text) => {
      const { case: given, registry } = await readCase(text);
      const files = new Map<string, Uint8Array>();
      const onCheckpoint = ({ windows, name, bytes }: CheckpointFile): void =>
        void (windows === 2 && files.set(name, bytes));
      runCase(given, { registry, onCheckpoint });
      return { text, files };
    }),
  );
}

const checksum = (data: Uint8Array | string): string => crc32(data).toString(16).padStart(8, '0');

/** A manifest whose checksum is right, if it is still JSON. */
function sealed(text: string): Uint8Array {
  try {
    const { crc32: _old, ...content } = JSON.parse(text) as Record<string, unknown>;
    return Buffer.from(JSON.stringify({ ...content, crc32: checksum(JSON.stringify(content)) }));
  } catch {
    return Buffer.from(text);
  }
}

function mutateHeader(part: Buffer, dice: Dice): Buffer {
  const end = PREAMBLE + part.readUInt32LE(PREAMBLE - 8);
  const header = mutateBytes(part.subarray(PREAMBLE, end), dice);
  const changed = Buffer.concat([part.subarray(0, PREAMBLE), header, part.subarray(end)]);
  changed.writeUInt32LE(header.length, PREAMBLE - 8);
  return changed;
}

/** Changes one file. The checksums are mostly made to fit, since otherwise nothing gets past them. */
export function mutateCheckpoint(sound: Files, dice: Dice): { input: Uint8Array; files: Files } {
  const [manifest, part] = [MANIFEST, PART].map((name) => Buffer.from(sound.get(name) ?? []));
  const files = new Map(sound);
  const reseal = dice.chance(0.8);
  if (dice.chance(0.3)) {
    const changed = mutateBytes(manifest, dice);
    const input = reseal ? sealed(String(changed)) : changed;
    return { input, files: files.set(MANIFEST, input) };
  }
  const input = dice.chance(0.7) ? mutateHeader(part, dice) : mutateBytes(part, dice);
  const parts = [{ name: PART, size: input.length, crc32: checksum(input) }];
  if (reseal) files.set(MANIFEST, sealed(JSON.stringify({ ...(JSON.parse(String(manifest)) as object), parts })));
  return { input, files: files.set(PART, input) };
}
