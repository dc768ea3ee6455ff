import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTable } from '../../src/analysis/curves/textTable';
import { InputError } from '../../src/schema/problem';
import { readSource } from '../../src/store/curveSources';
import { reference, scratch } from '../support/environment';

const byName = ({ columns }) => Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));
const read = (text) => byName(parseTable(text, 'table.dat'));
const EXPECTED = { y: [0, 0.5, 1], U: [1.25, -0.002, 30] };

describe('a reference table', () => {
  test.each(
    Object.entries({
      commas: 'y,U\n0,1.25\n0.5,-2e-3\n1,30\n',
      'semicolons and decimal commas': 'sep=;\ny;U\n0;1,25\n0,5;-2,0E-03\n1;30',
      'quoted decimal commas': '"y","U"\n"0","1,25"\n"0,5","-0,002"\n"1","30"',
      'blanks and decimal commas': 'y U\n0 1,25\n0,5 -0,002\n1 30',
      'tabs that align': 'y\t\tU\n0\t\t1.25\n0.500000\t-0.002\n1\t\t\t30',
      'a title, empty rows and empty columns': 'Run 7 at Re 180,,\n,,\ny,U,\n0,1.25,\n,,\n0.5,-0.002,\n\n1,30,\n',
      'comments and units': '% DNS\n# y  U\n# (m) (m/s)\n#-----\n0 1.25 # wall\n! halfway\n.5 −0.002\n1. +30',
      'Fortran exponents': 'y U\n0.0D+00 1.25d0\n5.0D-01-2.0D-03\n0.1+001 3.0E+01',
      'a Tecplot header': 'TITLE = "a"\nVARIABLES = "y", "U"\nZONE I=3\n0 1.25\n0.5 -0.002\n1 30',
      'a column of labels and a footer': 'place,y,U\nwall,0,1.25\nmid,0.5,-0.002\ntop,1,30\nSource: notebook',
      'a repeated heading': 'y,U\n0,1.25\ny,U\n0.5,-0.002\n1,30',
    }),
  )('with %s gives its numbers', (_, text) => expect(read(text)).toEqual(EXPECTED));

  test('is the same in UTF-16 and with a byte-order mark', async () => {
    for (const encoding of ['utf16le', 'utf8'] as const) {
      const table = join(scratch(), 'table.csv');
      writeFileSync(table, '\uFEFFy\tU\r\n0\t1.25\r\n0.5\t-0.002\r\n1\t30\r\n', encoding);
      expect(byName(await readSource({ table }))).toEqual(EXPECTED);
    }
  });

  test('keeps a missing value as a gap in its own column', () => {
    expect(read('a,b,c\n1,,3\n#N/A,5,6\n7,8\n1,NaN,***')).toEqual({
      a: [1, NaN, 7, 1],
      b: [NaN, 5, 8, NaN],
      c: [3, 6, NaN, NaN],
    });
  });

  test('gives every column a name that a formula can use', () => {
    expect(Object.keys(read("y+,-uv',Time (s),p,p,100\n1,2,3,4,5,6"))).toEqual([
      'y_plus',
      'minus_uv',
      'Time',
      'p',
      'p_2',
      'c6',
    ]);
  });

  test.each([
    ['y U\n0 1\n1\n2 3', /:3: This row has 1 values/],
    ['y,U\n0,1\n1,2,3\n2,3', /:3: This row has 3 values/],
    ['y,U\n0,1.o\n1,2\n2,3', /:2: "1.o" in column 2 is not a number/],
    ['y,U\nca. 0,1\n1,2\n2,3', /:2: "ca. 0"/],
    ['y,U\n0,1\n1,2\n2,x3', /:4: "x3"/],
    ['y;U\n0,5;1\n1.5;2', /:2: "0,5" has a comma, but "1.5" on line 3/],
    ['y\tU\n1\t1,250\n2\t2,500', /:2: .* decimals or thousands/],
    ['y;U\n1;1.250,5\n2;2.500,5\n3;7', /:2: .*thousands separators/],
    ['0 1\n1 2\nsecond case\n0 2\n1 3', /:3: .*one table in a file/],
    ['only words\nhere', /holds no table/],
    ['', /holds no table/],
  ])('%j is refused with its cause', (text, cause) => expect(() => read(text)).toThrow(cause));

  test('returns any doubles that were written, in every dialect', () => {
    const value = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    const dialect = fc.constantFrom(
      [',', '.'],
      [';', ','],
      [';', '.'],
      ['\t', ','],
      ['  ', '.'],
      [' ', ','],
      [', ', '.'],
    );
    const property = fc.property(
      fc.array(fc.tuple(value, value, value), { minLength: 2 }),
      dialect,
      (rows, [gap, mark]) => {
        const lines = rows.map((row) => row.map((x) => x.toExponential().replace('.', mark)).join(gap));
        const { a, b, c } = read([['a', 'b', 'c'].join(gap), ...lines].join('\n'));
        expect(a.map((_, i) => [a[i], b[i], c[i]])).toEqual(rows);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('of any text is read or refused, and never crashes the reader', () => {
    const text = fc.string({ unit: fc.constantFrom(...'01.,;-e"# \t\n\nx'), maxLength: 60 });
    const property = fc.property(text, (given) => {
      try {
        expect(parseTable(given, 'table').columns.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test.for([
  ['channel/chan180.means', 65, 'y y_plus Umean dUmean_dy'],
  ['channel/Re550.prof', 129, 'y_h y_plus U_plus u_plus'],
  ['boundary-layer/vel_0670_dns.prof', 513, 'c1 c2'],
  ['cavity/botella_peyret_1998_re1000.dat', 17, 'y u p omega x v p_2'],
  ['decaying-turbulence/cbc_spectrum.txt', 39, 'c1 c2'],
  ['taylor-green/spectral_Re1600_512.gdiag', 2000, 'Time Energy Dissipation_rate Enstrophy'],
] as const)('the published table %s has its rows and names', async ([file, rows, names], context) => {
  const table = reference(context, file);
  const { columns } = await readSource({ table });
  const lines = readFileSync(table, 'utf8').trim().split('\n').slice(-rows);
  expect(columns.map(({ name }) => name).join(' ')).toMatch(new RegExp(`^${names}`));
  expect([...columns[0].values].map((_, row) => columns.map(({ values }) => values[row]))).toEqual(
    lines.map((line) => line.trim().split(/\s+/).map(Number)),
  );
});
