import { suggest } from '@schwarzkit/core';
import { Scanner } from '../bytes/scanner.js';
import { openSource, quote, type ReadOptions, type Source } from '../bytes/source.js';

/** A regular grid of cells. Column i and row j hold `values[j * columns + i]`, at (x0 + i dx, y0 + j dy). */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  /** The centre of the south-west cell. */
  readonly x0: number;
  readonly y0: number;
  readonly dx: number;
  readonly dy: number;
  /** The southern row first. NaN where there is no data. */
  readonly values: Float64Array;
}

const KEYS = 'ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value'.split(' ');
const DEFAULT_NO_DATA = -9999;
const COMMA = 0x2c;
const POINT = 0x2e;

function readHeader(scanner: Scanner): Map<string, number> {
  const header = new Map<string, number>();
  while (scanner.skipSpace()) {
    const start = scanner.at;
    const word = scanner.word();
    if (header.size > 0 && /^(?:[\d.+-]|nan|inf)/i.test(word)) {
      scanner.at = start;
      break;
    }
    const lower = word.toLowerCase();
    const key = lower === 'nodata' ? 'nodata_value' : lower.replace('centre', 'center');
    if (!KEYS.includes(key)) {
      scanner.fail('malformed-file', `${quote(word)} is not a key of an ESRI ASCII grid.`, suggest(lower, KEYS));
    }
    if (header.has(key)) scanner.fail('malformed-file', `The header gives ${key} twice.`);
    const what = `the value of ${key}`;
    const isCount = key === 'ncols' || key === 'nrows';
    const value = isCount
      ? scanner.integer(what)
      : key === 'nodata_value'
        ? scanner.realOrMissing(what)
        : scanner.real(what);
    if (value <= 0 && (isCount || ['cellsize', 'dx', 'dy'].includes(key))) {
      scanner.fail('malformed-file', `Expected a positive ${key}, found ${value}.`);
    }
    header.set(key, value);
  }
  return header;
}

/** Reads an ESRI ASCII grid, with square cells (`cellsize`) or oblong ones (`dx`, `dy`). */
export function readAsciiGrid(source: Source, options: ReadOptions = {}): Raster {
  let bytes = openSource(source, options);
  // White space separates the values, so a comma can only be a decimal mark, as GIS programs write in some locales.
  if (bytes.includes(COMMA)) bytes = bytes.map((byte) => (byte === COMMA ? POINT : byte));
  const scanner = new Scanner(bytes, options.file);
  const header = readHeader(scanner);

  function oneOf(...keys: string[]): number {
    const given = keys.flatMap((key) => header.get(key) ?? []);
    if (given.length === 1) return given[0];
    const fault = given.length === 0 ? `lacks ${keys.join(' or ')}` : `gives both ${keys.join(' and ')}`;
    return scanner.fail('malformed-file', `The header above this line ${fault}.`);
  }
  const columns = oneOf('ncols');
  const rows = oneOf('nrows');
  const dx = oneOf('cellsize', 'dx');
  const dy = oneOf('cellsize', 'dy');
  const x0 = oneOf('xllcorner', 'xllcenter') + (header.has('xllcorner') ? dx / 2 : 0);
  const y0 = oneOf('yllcorner', 'yllcenter') + (header.has('yllcorner') ? dy / 2 : 0);
  const noData = header.get('nodata_value') ?? DEFAULT_NO_DATA;
  // The lowest single-precision number is a common marker, and header and body may print it to different lengths.
  const slack = Math.abs(noData) > 1e30 ? 1e-5 * Math.abs(noData) : 0;

  const size = `${columns} × ${rows} values that its header calls for`;
  const hint = 'Check ncols and nrows, and that spaces separate the values.';
  if (2 * columns * rows - 1 > scanner.end - scanner.at) {
    scanner.fail('truncated-file', `The file is too short for the ${size}.`, hint);
  }
  const values = new Float64Array(columns * rows);
  for (let j = rows - 1; j >= 0; j--) {
    for (let i = 0; i < columns; i++) {
      if (!scanner.skipSpace()) {
        scanner.fail('truncated-file', `The file ends after ${(rows - 1 - j) * columns + i} of the ${size}.`, hint);
      }
      const value = scanner.realOrMissing('a value');
      values[j * columns + i] = Math.abs(value - noData) <= slack ? NaN : value;
    }
  }
  if (scanner.skipSpace()) scanner.fail('malformed-file', `The file goes on after the ${size}.`, hint);
  return { columns, rows, x0, y0, dx, dy, values };
}
