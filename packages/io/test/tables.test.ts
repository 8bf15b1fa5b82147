import { describe, expect, it } from 'vitest';
import { readTable, writeCsv } from '../src/index.js';
import { decode, refusal } from './support.js';

describe('readTable', () => {
  it.each([
    't,T\n0,20.5\n1.5,-1200',
    't;T\n0;20,5\n1,5;-1.200',
    't;T\n0;20.5\n1.5;-1200',
    't\tT\n0\t20,5\n1,5\t−1 200',
    't  T\n0   2,05E+01\n1,5 -1200',
    '| t | T |\n|---|---|\n| 0 | 20.5 |\n| 1.5 | -1200 |',
    'sep=;\nt;T\n0;20.5\n1.5;-1.2d3',
    '"t","T"\n"0","20,5"\n"1,5","-1200"',
    't, "T"\n0, 20.5\n1.5,"-1,200"',
    'Furnace test, run 3\nOperator,nobody\nRun,3\n\nt,T\n0,20.5\n1.5,-1200',
    'Run 3, 2024;;\n;;\nt;T;\n0;20,5;\n;;\n1,5;-1200;\n;;\nEnd of log',
    't,T\ns,°C\n0,20.5\n1.5,-1200',
    '# made by a script\n# t T\n0 20.5\n# pause\n1.5 -1200',
    '# t,T\n0,20.5\n1.5,-1200',
    '# 12" pipe\nt,T\n# s,K\n0,20.5\n1.5,-1200',
    ',t,T\n0,0,20.5\n1,1.5,-1200',
    't,T,2020\n0,20.5,1\n1.5,-1200,2',
    'date,t,note,T\n01.02.2024,0,"warm; ""dry"",\nstill",20.5\n02.02.2024,1.5,,-1200',
  ])('reads %j', (text) => {
    const table = readTable(text);
    expect([...table.column('t'), ...table.column('T')]).toEqual([0, 1.5, 20.5, -1200]);
  });

  it('reads a lone column with decimal commas', () => {
    expect([...readTable('inlet speed\n0,5\n1,25').column('inlet speed')]).toEqual([0.5, 1.25]);
  });

  it('overlooks case and the composition of accents in a name', () => {
    expect([...readTable('DE\u0301BIT,x\n1,2').column('débit')]).toEqual([1]);
  });

  it('takes a decimal mark to settle a doubt', () => {
    expect([...readTable('t;T\n0;1.234', { decimal: ',' }).column('T')]).toEqual([1234]);
    expect([...readTable('t,T\n0,1.234').column('T')]).toEqual([1.234]);
  });

  it.each([
    ['t;T\n0;1\n1;1.234', 3, /could be 1.234 or 1234/],
    ['t\tT\n0\t1,234', 2, /could be 1.234 or 1234/],
    ['t;T\n0;1,5\n1;2.5', 3, /decimal mark of this column is ","/],
    ['t,T\n0,1\n1,2,5', 3, /3 cells, but line 1 names 2/],
    ['t,T\n0,\n1,2\n2,3', 2, /found nothing/],
    ['t,T\nn/a,n/a\n1,2\n2,3', 2, /"n\/a"/],
    ['t,T,note\n0,1,"a\nb"\n\n1,NaN,c', 5, /"NaN"/],
    ['t,T,note\n0,1,"open\n1,2,x', 2, /quote is left open/],
    ['T,t\n#DIV/0!,0\n2,1\n3,2', 2, /"#DIV\/0!"/],
    ['probe,T\ninlet,1\n#3 wall,2\noutlet,3', 3, /comment or a row/],
    ['t,T,T\n0,1,2', 1, /Columns 2 and 3/],
    ['t,U\n0,1', 1, /no column "T".*Valid: t, U/],
    ['t,T\n0,\n1,\n', 2, /column "T", found nothing/],
    ['0,1\n1,2', 1, /no row of column names/],
    ['t,T\n', 1, /no row of column names/],
  ])('refuses %j', (text, line, message) => {
    expect(refusal(() => readTable(text).column('T'))).toMatchObject({ line, message: expect.stringMatching(message) });
  });
});

describe('writeCsv', () => {
  it('quotes names and disarms formulas, but leaves numbers alone', () => {
    const bytes = writeCsv({ 'a,"b"': [-1, 0.1], '=1+1': ['@x', 'y'] });
    expect(decode(bytes)).toBe(`"a,""b""",'=1+1\n-1,'@x\n0.1,y\n`);
    expect(readTable(bytes).names).toEqual(['a,"b"', '=1+1']);
  });

  it('round-trips numbers exactly', () => {
    const values = Float64Array.of(1.234, Math.PI, -5e-324, 1e21, -0);
    expect(readTable(writeCsv(new Map([['x', values]]))).column('x')).toEqual(values);
  });

  it('refuses columns of different lengths', () => {
    expect(refusal(() => writeCsv({ a: [1], b: [1, 2] })).message).toMatch(/^b: /);
  });
});
