import { gzipSync } from 'node:zlib';
import type { Dice } from './dice.js';

const NUMBERS = `0 1 2 3 4 -1 -0 0.5 11 15 255 256 65536 2147483647 2147483648 4294967297 90000000000 9007199254740993
  1e-9 1e9 1e-160 1e160 1e308 -1e308 1e999 5e-324 nan inf 1,5 1.5D3 1.2.3 0x10 1e`.split(/\s+/);

const WORDS = `$Nodes $EndNodes $Elements $EndElements $Entities $NodeData $ElementData $PartitionedEntities
  matrix vector array coordinate complex pattern integer general symmetric skew-symmetric hermitian
  ncols cellsize dx xllcenter NODATA_value sep=; #N/A __proto__ constructor toString ../../up é`.split(/\s+/);

const MARKS = [...'\0\t\n\r "\'#$%&*,-.:;<=[\\]{|}!?\x7f\xa0\xff'];
const INTEGERS = [0, 1, 2, 3, -1, 2 ** 15, 2 ** 31 - 1, -(2 ** 31), 0x7ff00000, 0x7ff80000];

/** Changes a file, held as Latin-1 so that each character is a byte. */
type Edit = (text: string, dice: Dice) => string;

function replacing(pattern: RegExp, replacement: (old: string, dice: Dice, all: string[]) => string): Edit {
  return (text, dice) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    // Headers are short, and matter most.
    const { 0: old, index } = matches[dice.below(dice.chance(0.3) ? Math.min(12, matches.length) : matches.length)];
    const all = matches.map(([match]) => match);
    return text.slice(0, index) + replacement(old, dice, all) + text.slice(index + old.length);
  };
}

const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;
// Anchored, or a long last line is tried again from each of its characters.
const LINE = /^.*\n/gm;

function integerBytes(value: number): string {
  return Buffer.from(Int32Array.of(value).buffer).toString('latin1');
}

function splicing(removed: (dice: Dice) => number, inserted: Edit): Edit {
  return (text, dice) => {
    const at = dice.below(text.length);
    return text.slice(0, at) + inserted(text, dice) + text.slice(at + removed(dice));
  };
}

/** What is long already is at most doubled, or edits in a row would multiply past any string. */
const repeated = (text: string, times: number): string => text.repeat(text.length > 200 ? Math.min(times, 2) : times);

const otherNumber = replacing(NUMBER, (_, dice) => dice.pick(NUMBERS));
const nearNumber = replacing(NUMBER, (old, dice) => String(Number(old) + dice.pick([-1, 1, 0.25, 1e-14])));

// prettier-ignore
const EDITS: readonly Edit[] = [
  otherNumber, otherNumber, otherNumber, nearNumber, nearNumber,
  replacing(NUMBER, (_, dice, all) => dice.pick(all)),
  replacing(/[$a-z][\w-]*/gi, (_, dice, all) => dice.pick(dice.chance(0.5) ? all : WORDS)),
  replacing(/\S+/g, (old, dice) => repeated(old, dice.pick([0, 2, 3000]))),
  replacing(LINE, (old, dice) => repeated(old, dice.pick([0, 0, 2, 2, 100]))),
  replacing(LINE, (old, dice, all) => dice.pick(all) + (dice.chance(0.5) ? old : '')),
  splicing(() => 1, (_, dice) => String.fromCharCode(dice.below(256))),
  splicing(() => 4, (_, dice) => integerBytes(dice.pick(INTEGERS))),
  splicing((dice) => dice.below(2), (_, dice) => dice.pick(MARKS).repeat(dice.chance(0.1) ? 5000 : 1)),
  splicing((dice) => dice.pick([1, 8, 50, Infinity]), () => ''),
  splicing(() => 0, (text, dice) => text.slice(dice.below(text.length)).slice(0, dice.below(80))),
];

/** A few changes to the numbers, words, lines or bytes of a file. */
export function mutateBytes(bytes: Uint8Array, dice: Dice): Buffer {
  let text = Buffer.from(bytes).toString('latin1');
  for (let left = dice.few(); left > 0; left--) text = dice.pick(EDITS)(text, dice);
  return Buffer.from(text, 'latin1');
}

/** The readers take long sections in batches, by other code than short ones. */
function lengthened(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(/\$End(?:Nodes|Elements)|$/g, `${' '.repeat(5000)}$&`), 'latin1');
}

/** As `mutateBytes`, and now and then lengthened, or gzipped or in UTF-16, before the damage or after. */
export function mutateFile(bytes: Uint8Array, dice: Dice): Buffer {
  if (dice.chance(0.3)) return lengthened(mutateBytes(bytes, dice));
  if (dice.chance(0.9)) return mutateBytes(bytes, dice);
  const save = dice.pick<(plain: Uint8Array) => Buffer>([
    (plain) => gzipSync(plain),
    (plain) => Buffer.from(`\ufeff${Buffer.from(plain).toString('latin1')}`, 'utf16le'),
  ]);
  return dice.chance(0.5) ? save(mutateBytes(bytes, dice)) : mutateBytes(save(bytes), dice);
}
