import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointAt } from '../src/expressions/compile.js';
import { interpolate, tabulate } from '../src/expressions/measured.js';
import { compileExpression, evaluateConstant } from '../src/index.js';

const at = (x, y = 0, z = 0) => pointAt(Float64Array.of(x, y, z));
const parameters = new Map([['power', 20]]);

describe('expressions', () => {
  it.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2^3^2', 512],
    ['2**-x', 0.125],
    ['2 * -x^2 + 1', -17],
    ['-2^-2', -0.25],
    ['12 / x / 2', 2],
    ['10 - x - 4', 3],
    ['x^0.5 * x^0.5', Math.sqrt(3) ** 2],
    ['x > 2 && y <= 4 || z', 1],
    ['!(x == 3) + (y != 4)', 0],
    ['if(x < y, power, 1 / z)', 20],
    ['min(x, y, 2) + max(x, y) + hypot(x, y)', 11],
    ['mod(-x, 2)', 1],
    ['atan2(y, -x)', Math.atan2(4, -3)],
    ['cos(pi) + .5e1', 4],
  ])('%s', (text, value) => {
    expect(compileExpression(text, { parameters }).value(at(3, 4))).toBe(value);
  });

  it('agrees with direct arithmetic on random trees', () => {
    const apply = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(['x', 1.5], ['y', -2], ['3', 3], ['power', 20]),
        tie('tree').map(([text, value]) => [`-${text}`, -value]),
        fc
          .tuple(tie('tree'), fc.constantFrom('+', '-', '*'), tie('tree'))
          .map(([a, sign, b]) => [`(${a[0]} ${sign} ${b[0]})`, apply[sign](a[1], b[1])]),
      ),
    }));
    fc.assert(
      fc.property(tree, ([text, value]) => compileExpression(text, { parameters }).value(at(1.5, -2)) === value),
      { seed: 1, numRuns: 300 },
    );
  });

  // From the C library, through Python's math module.
  it.each([
    [1e-10, 1.1283791670955126e-10, 0.999999999887162],
    [0.1, 0.1124629160182849, 0.8875370839817152],
    [0.5, 0.5204998778130465, 0.4795001221869535],
    [0.999, 0.8422852702064969, 0.15771472979350307],
    [1, 0.8427007929497149, 0.15729920705028513],
    [1.3, 0.9340079449406524, 0.06599205505934755],
    [2, 0.9953222650189527, 0.004677734981047265],
    [3.5, 0.9999992569016276, 7.430983723414128e-7],
    [6, 1.0, 2.1519736712498916e-17],
    [15, 1.0, 7.212994172451206e-100],
    [26, 1.0, 5.663192408856143e-296],
  ])('gives erf and erfc at %d', (x, erf, erfc) => {
    expect(Math.abs(evaluateConstant(`erf(-${x})`) / -erf - 1)).toBeLessThan(5e-16);
    expect(Math.abs(evaluateConstant(`erfc(${x})`) / erfc - 1)).toBeLessThan(2e-15);
  });

  it('knows what it depends on', () => {
    const scope = { parameters, fields: new Map([['flow.speed', () => 2]]) };
    const traits = (text) => {
      const { varies, dependencies } = compileExpression(text, scope);
      return [varies, ...dependencies];
    };
    expect(traits('power * sin(1)')).toEqual(['nowhere']);
    expect(traits('sin(t)')).toEqual(['nowhere', 't']);
    expect(traits('y')).toEqual(['by-point']);
    expect(traits('t * flow.speed')).toEqual(['by-point', 't', 'flow.speed']);
    expect(traits('if(power > 0, 1, x * t)')).toEqual(['nowhere']);
  });

  it('computes its constant parts once', () => {
    let calls = 0;
    const functions = new Map([['f', { arity: 1, call: () => ++calls }]]);
    const { value } = compileExpression('x + 2 * f(1)', { functions });
    expect([value(at(1)), value(at(2)), calls]).toEqual([3, 4, 1]);
  });

  it.each([
    ['powr / 2', /Unknown name "powr".*Did you mean "power"/],
    ['sine(x)', /Did you mean "sin"/],
    ['sin', /It is a function/],
    ['atan2(1)', /takes 2 arguments, but has 1/],
    ['2 x', /Expected an operator/],
    ['max(2 x)', /Expected an operator/],
    ['1,5', /decimals with a point/],
    ['20 W', /no units/],
    ['0 < x < 1', /do not chain/],
    ['x = 1', /Equality is written ==/],
    ['(1 + 2', /Unclosed/],
    ['1 / 0', /is Infinity/],
    ['', /Expected a number/],
    ['constructor', /Unknown name/],
    ['toString(1)', /Unknown function/],
    ['x.constructor', /Unknown name/],
    ['x["constructor"]', /not arithmetic/],
    ['x.constructor.constructor(1)', /Only a function/],
    ['this', /not arithmetic/],
    ['('.repeat(50_000), /More than 250 brackets/],
    ['x+'.repeat(50) + 'x % 2', /no operator %/],
    ['x<'.repeat(50) + 'x', /do not chain/],
  ])('refuses bad expression %#', (text, message) => {
    expect(() => compileExpression(text, { parameters })).toThrow(message);
  });

  it('takes a chain of any length, from the left', () => {
    const at = { x: [3, 0, 0] };
    expect(compileExpression(`x${' - x / 2 + 1'.repeat(10_000)}`).value(at)).toBe(3 - 5000);
    expect(evaluateConstant(`2^60${' / 2'.repeat(58)} - 1 < 4`)).toBe(1);
  });

  it("reads Fortran's exponents and typeset signs, but leaves names alone", () => {
    expect(evaluateConstant('1.5D+2 − 2d1\u00a0× a2d1', { parameters: new Map([['a2d1', 3]]) })).toBe(90);
  });

  it('refuses position where a constant is needed', () => {
    expect(() => evaluateConstant('2 * x')).toThrow(/depends on x/);
  });
});

describe('measured data', () => {
  const column = (...values) => Float64Array.from(values);

  it('interpolates a table in either order, and not beyond it', () => {
    for (const data of [tabulate(column(0, 1, 3), column(10, 20, 0)), tabulate(column(3, 1, 0), column(0, 20, 10))]) {
      const { call } = interpolate('f', data);
      expect([0, 0.5, 1, 2.5, 3, 3 + 1e-15].map((s) => call(s, 0))).toEqual([10, 15, 20, 5, 0, 0]);
      expect(() => call(3.01, 0)).toThrow('f(3.01) is outside its table, which runs from 0 to 3.');
    }
  });

  it('refuses a table that is no function', () => {
    expect(() => tabulate(column(0, 2, 1), column(1, 2, 3))).toThrow(/row 3 of the data, 1 follows 2/);
    expect(() => tabulate(column(0, 1), column(1, NaN))).toThrow(/Row 2/);
  });

  it('interpolates a raster bilinearly, and holds its rim', () => {
    const f = (x, y) => 1 + 2 * x + 3 * y + x * y;
    const values = column(f(1, 10), f(3, 10), NaN, f(1, 14), f(3, 14), f(5, 14));
    const { call } = interpolate('g', { raster: { columns: 3, rows: 2, x0: 1, y0: 10, dx: 2, dy: 4, values } });
    expect(call(1.5, 13)).toBeCloseTo(f(1.5, 13), 12);
    expect(call(0, 8)).toBe(f(1, 10));
    expect(call(4, 10)).toBe(f(3, 10));
    expect(() => call(4.1, 10)).toThrow(/no data/);
    expect(() => call(-0.01, 10)).toThrow(/outside its raster/);
  });
});
