import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { applyOverride } from '../src/document/override.js';
import { parseText } from '../src/document/parse.js';
import { conform } from '../src/schema/conform.js';

describe('reading YAML and JSON', () => {
  it('reads every encoding and line ending alike', () => {
    const text = 'tôle:\n  tolerance: 1e-8\n  on: no\n';
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const forms = [
      Buffer.from(`\uFEFF${text.replaceAll('\n', ' \r\n')}`),
      Buffer.from(text, 'latin1'),
      Buffer.from(text, 'utf16le'),
      utf16,
      Buffer.from(utf16).swap16(),
      `%YAML 1.1\n---\n${text}`,
      '{\n\t"tôle": {"tolerance":1e-8,\n\t\t"on": "no"}\n}',
    ];
    for (const form of forms) expect(parseText(form).value).toEqual({ tôle: { tolerance: 1e-8, on: 'no' } });
  });

  it('merges, with own keys first, and keeps the lines', () => {
    const { value, lines } = parseText('a: &a { p: 1, q: 2 }\nb: &b { q: 3, r: 4 }\nc:\n  <<: [*a, *b]\n  p: 5');
    expect(value.c).toEqual({ p: 5, q: 2, r: 4 });
    expect(['c.p', 'c.q', 'c.r'].map((key) => lines.get(key))).toEqual([5, 1, 2]);
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n');
  it.each([
    ['a:\n  b: { flux: max(x, 0) }', /c.yaml:2: a.b.flux: .*a comma splits.*"max\(x,".*quotes/],
    ['v: [0, if(x > 0, 1, 2)]', /v.1: .*a comma splits/],
    ['a: 1\nb: 2\na: 3', /c.yaml:3: a: This key is given twice/],
    ['a:\n\tb: 1', /c.yaml:2: .*Indent with spaces/],
    ['a:\n  *: 1', /Quote what starts with \*/],
    ['```yaml\na: 1\n```', /Remove the lines of ```/],
    ['// A note\n{\n  "a": 1\n}', /comment starts with #/],
    ['a: *nowhere', /has no anchor/],
    ['__proto__: { a: 1 }', /cannot be a key/],
    ['a: &a [*a]', /more than 64 levels/],
    ['a: &a { <<: *a }', /more than 64 levels/],
    [`a0: &a0 1\n${doubling}`, /more than 200000 values/],
    ['['.repeat(20_000), /c.yaml/],
  ])('explains bad document %#', (text, message) => {
    expect(() => parseText(text, 'c.yaml')).toThrow(message);
  });
});

describe('overrides', () => {
  function after(text, ...assignments) {
    const document = parseText(text);
    for (const assignment of assignments) applyOverride(document, assignment);
    return document.value;
  }

  it('changes one place, even under an alias', () => {
    expect(after('a: &a { v: [1, 2] }\nb: *a', 'b.v.1=1e-3')).toEqual({ a: { v: [1, 2] }, b: { v: [1, 0.001] } });
  });

  it('makes parents, appends and removes', () => {
    const changed = after('v: [1]\nw: 2', 'a.b={ c: x == 1 }', 'v.1=2', 'w=null', 'a."d.e".*=3');
    expect(changed).toEqual({ v: [1, 2], a: { b: { c: 'x == 1' }, 'd.e': { '*': 3 } } });
  });

  it('spells out short forms', () => {
    expect(
      after(
        'domains: { a: { mesh: a.msh } }\nsolver: { local: ilu }',
        'domains.a.mesh.refine=1',
        'solver.local.fill=2',
      ),
    ).toEqual({
      domains: { a: { mesh: { file: 'a.msh', refine: 1 } } },
      solver: { local: { type: 'ilu', fill: 2 } },
    });
  });

  it.each(['v', 'v=', 'v..0=1', 'v.5=1', 'v.length=0', 'v.0.a=1', '__proto__.a=1', 'v=[1'])(
    'refuses %s',
    (assignment) => {
      expect(() => after('v: [1]', assignment)).toThrow(/^--set: /);
    },
  );

  it('never reaches a prototype', () => {
    expect(Object.keys(after('{}', 'constructor.prototype.polluted=1'))).toEqual(['constructor']);
    expect({}.polluted).toBeUndefined();
  });
});

describe('expressions for numbers', () => {
  const scope = { parameters: new Map([['n', 4]]) };
  const schema = z
    .strictObject({
      count: z.union([z.literal('auto'), z.number().int().positive()]),
      start: z.union([z.literal('zero'), z.strictObject({ random: z.number(), label: z.string().optional() })]),
      source: z.union([z.number(), z.string()]),
      sweeps: z.enum(['forward', 'backward']),
    })
    .partial();

  it('evaluates only the strings that a schema objects to', () => {
    const given = { count: '2 * n', start: { random: 'n', label: 'n' }, source: 'n' };
    expect(conform(schema, given, scope)).toEqual({ count: 8, start: { random: 4, label: 'n' }, source: 'n' });
    expect(given.count).toBe('2 * n');
  });

  it('serves any Standard Schema', () => {
    const validate = (value) =>
      typeof value.p === 'number' ? { value } : { issues: [{ message: 'No', path: [{ key: 'p' }] }] };
    expect(conform({ '~standard': { version: 1, vendor: 'test', validate } }, { p: 'n^2' }, scope)).toEqual({ p: 16 });
  });

  it.each([
    [{ count: '2 * m' }, /count: Unknown name "m"/],
    [{ count: 'atuo' }, /count: .*Did you mean "auto"/],
    [{ count: '-n' }, /count: .*found -4/],
    [{ count: [1] }, /count: Expected a number or "auto", found \[1\]/],
    [{ sweeps: 'froward' }, /sweeps: Unknown value "froward". Did you mean "forward"/],
    [{ start: { randon: 1 } }, /start.randon: Unknown key "randon". Did you mean "random"/],
  ])('explains %j', (given, message) => {
    expect(() => conform(schema, given, scope)).toThrow(message);
  });
});
