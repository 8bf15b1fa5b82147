import { Scanner } from '../bytes/scanner.js';
import { quote } from '../bytes/source.js';

const DOLLAR = 0x24;
const SPACE = 0x20;
const LOWER_CASE = 0x20;
const SAVE_AGAIN = 'Save the mesh as MSH 4.1 or 2.2, for instance with "gmsh old.msh -save -format msh41 -o new.msh".';

/** What `$MeshFormat` says. */
export interface Format {
  readonly major: 2 | 4;
  readonly binary: boolean;
  readonly littleEndian: boolean;
  /** The width of a `size_t`. Version 2 has 4-byte integers throughout. */
  readonly sizeBytes: number;
}

/** The text between `$Name` and `$EndName`. */
export interface Section {
  /** In lower case, without the dollar. */
  readonly name: string;
  readonly body: Scanner;
}

/** Where the word `marker`, in either case, next occurs; or −1. */
function findMarker(bytes: Uint8Array, marker: string, from: number): number {
  for (let at = bytes.indexOf(DOLLAR, from); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
    let k = 1;
    while (k < marker.length && (bytes[at + k] | LOWER_CASE) === (marker.charCodeAt(k) | LOWER_CASE)) k++;
    if (k === marker.length && !(bytes[at + k] > SPACE)) return at;
  }
  return -1;
}

/** Cuts the file at its markers. Sections can then be read in any order, and unknown ones need no parsing. */
export function findSections(bytes: Uint8Array, file: string | undefined): Section[] {
  const scanner = new Scanner(bytes, file);
  if (findMarker(bytes, '$MeshFormat', 0) < 0) {
    scanner.skipSpace();
    if (findMarker(bytes, '$NOD', 0) >= 0) scanner.fail('unsupported-version', 'MSH 1 is not supported.', SAVE_AGAIN);
    const offset = scanner.at;
    const message = `This is not a Gmsh mesh: it has no $MeshFormat, and starts with ${quote(scanner.line())}.`;
    scanner.fail('unsupported-format', message, 'Open it in Gmsh, mesh it if need be, and save it as MSH 4.1.', offset);
  }

  const sections: Section[] = [];
  while (scanner.skipSpace()) {
    const offset = scanner.at;
    const name = scanner.peek() === DOLLAR ? scanner.word().slice(1) : '';
    scanner.skipLine();
    if (!/^\w+$/.test(name)) continue;
    if (/^end/i.test(name)) scanner.fail('malformed-file', `$${name} closes no section.`, undefined, offset);
    const end = findMarker(bytes, `$End${name}`, scanner.at);
    if (end < 0) {
      const message = `The section $${name} has no $End${name}.`;
      scanner.fail('truncated-file', message, 'The file is probably cut short: save or copy it again.', offset);
    }
    sections.push({ name: name.toLowerCase(), body: new Scanner(bytes, file, scanner.at, end) });
    scanner.at = end;
    scanner.skipLine();
  }
  return sections;
}

/** Reads `$MeshFormat`. */
export function readFormat(scanner: Scanner): Format {
  const version = scanner.real('the format version');
  if (version !== 4.1 && !(version >= 2 && version < 3)) {
    const name = Number.isInteger(version) ? version.toFixed(1) : version;
    scanner.fail('unsupported-version', `MSH ${name} is not supported.`, SAVE_AGAIN);
  }
  const major = version < 3 ? 2 : 4;
  const fileType = scanner.integer('the file type');
  const dataSize = scanner.integer('the data size');
  if (fileType === 0) return { major, binary: false, littleEndian: true, sizeBytes: dataSize };
  if (fileType !== 1) scanner.fail('malformed-file', `Expected file type 0 (text) or 1 (binary), found ${fileType}.`);
  if (dataSize !== 8 && !(major === 4 && dataSize === 4)) {
    scanner.fail('unsupported-version', `A data size of ${dataSize} bytes is not supported.`, SAVE_AGAIN);
  }

  scanner.skipLine();
  const one = scanner.bytes.subarray(scanner.at, scanner.at + 4).join('');
  if (one !== '1000' && one !== '0001') {
    const message = 'The header says binary, but the integer 1 that gives the byte order does not follow.';
    scanner.fail('malformed-file', message, 'For a text file, the second number of the header is 0.');
  }
  return { major, binary: true, littleEndian: one === '1000', sizeBytes: major === 4 ? dataSize : 4 };
}
