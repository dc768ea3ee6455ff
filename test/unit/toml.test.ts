import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeText, encodingWarnings } from '../../src/schema/decode';
import { editToml, locate, parseAssignment, parseToml, renameTomlKey, valueAt } from '../../src/schema/toml';

const RUNS = { seed: 1, numRuns: 300 };

// Every way that TOML has of writing a table.
const TEXT = `# heading
a = 1e-4 # about a
b.a = 2
b.c = { a = 1.50, "b c" = [1, 2] }

[c.b]   # about c.b
a.a = 'one'

# between
[c]
a = [
  1, # first
  2,
]

["b c".a.b]
c = """two
lines"""
`;
const PATHS = ['a', 'b', 'c', 'b c'];
const path = fc.array(fc.constantFrom(...PATHS), { minLength: 1, maxLength: 4 });
const leaf = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.double({ noNaN: true }),
  fc.integer(),
  fc.boolean(),
);
const value = fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), fc.dictionary(fc.constantFrom(...PATHS), leaf));

const isTable = (found) => typeof found === 'object' && !Array.isArray(found);
/** By path. Tables are only their leaves: TOML cannot keep one that is implied and has become empty. */
const leaves = (found, at = []) =>
  isTable(found)
    ? Object.assign({}, ...Object.entries(found).map(([name, item]) => leaves(item, [...at, name])))
    : { [`${at.join('/')}/`]: found };

describe('editing TOML', () => {
  test('changes the one key and no other, and keeps the lines of comment', () => {
    const edits = fc.array(fc.tuple(path, fc.option(value, { nil: undefined })), { maxLength: 6 });
    const holds = (all) => {
      let text = TEXT;
      for (const [at, given] of all) {
        if (at.some((_, length) => Array.isArray(valueAt(parseToml(text), at.slice(0, length))))) continue;
        const key = `${at.join('/')}/`;
        const isReplaced = (other) => other.startsWith(key) || (given !== undefined && key.startsWith(other));
        const kept = Object.entries(leaves(parseToml(text))).filter(([other]) => !isReplaced(other));
        text = editToml(text, at, given);
        expect(leaves(parseToml(text)), text).toEqual({
          ...Object.fromEntries(kept),
          ...(given === undefined ? {} : leaves(given, at)),
        });
      }
      expect(text).toMatch(/^# heading\n[^]*^# between\n/m);
    };
    fc.assert(fc.property(edits, holds), RUNS);
  });

  test.each([
    [['a'], 3, 'a = 1e-4 #', 'a = 3 #'],
    [['b', 'c', 'b c', 1], 'pi', '[1, 2] }', '[1, "pi"] }'],
    [['c', 'a', 1], 5, '  2,', '  5,'],
    [['c', 'b', 'c'], true, "'one'\n", "'one'\nc = true\n"],
  ])('at %j leaves every other character', (at, given, before, after) => {
    expect(editToml(TEXT, at, given)).toBe(TEXT.replace(before, after));
  });

  test('renames a key wherever it is written', () => {
    const holds = (at) => {
      const [from, to] = [`${at.join('/')}/`, `${[...at.slice(0, -1), 'new name'].join('/')}/`];
      const moved = Object.entries(leaves(parseToml(TEXT))).map(([key, item]) => [
        key.startsWith(from) ? key.replace(from, to) : key,
        item,
      ]);
      const renamed = renameTomlKey(TEXT, at, 'new name');
      expect(leaves(parseToml(renamed))).toEqual(Object.fromEntries(moved));
      expect(renamed.match(/#.*/g)).toEqual(TEXT.match(/#.*/g));
    };
    fc.assert(fc.property(path, holds), RUNS);
  });
});

test('a problem gets the line of its key, or of the nearest table', () => {
  const lines = locate(
    TEXT,
    [['b', 'c', 'a'], ['c', 'a', 1], ['c', 'missing'], ['missing']].map((at) => ({ path: at, message: '' })),
  );
  expect(lines.map(({ line }) => line)).toEqual([4, 11, 10, undefined]);
});

test('an assignment needs no quotes around a formula', () => {
  expect(parseAssignment('time.end = 2*pi')).toEqual({ path: ['time', 'end'], value: '2*pi' });
  expect(parseAssignment('scalars."dye 1".buoyancy[2]=1e3')).toEqual({
    path: ['scalars', 'dye 1', 'buoyancy', 2],
    value: 1000,
  });
  expect(() => parseAssignment('time.end')).toThrow('Expected KEY=VALUE');
});

describe('decoding', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const ENCODINGS = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => utf16(`\uFEFF${text}`),
    (text) => utf16(`\uFEFF${text}`).swap16(),
    utf16,
    (text) => utf16(text).swap16(),
  ];

  test('gives back the text from every encoding and line ending', () => {
    const lines = fc.array(
      fc.string({ unit: 'grapheme', maxLength: 3 }).map((word) => `name = "a word and ${word}"`),
      { minLength: 1 },
    );
    const holds = (given, encode, ending) => decodeText(encode(given.join(ending)), 'file') === given.join('\n');
    fc.assert(fc.property(lines, fc.constantFrom(...ENCODINGS), fc.constantFrom('\n', '\r\n', '\r'), holds), RUNS);
  });

  test('warns of another code page, and not of Western text', () => {
    const cyrillic = decodeText(Uint8Array.of(0x0a, 0xca, 0xe0, 0xed, 0xe0, 0xeb), 'file');
    expect(encodingWarnings(cyrillic)).toMatchObject([{ line: 2 }]);
    expect(encodingWarnings('“Été” Größe küçüğü ————— 20 °C m²·s Канал')).toEqual([]);
  });

  test('reads Windows-1252, and refuses what is not text', () => {
    expect(decodeText(Uint8Array.of(0x93, 0x42, 0xe9, 0x96, 0x80, 0x94), 'file')).toBe('“Bé–€”');
    expect(() => decodeText(Uint8Array.of(0x89, 0x48, 0x44, 0x46, 0, 0, 0, 0), 'field.nc')).toThrow(
      'field.nc is not a text file',
    );
  });
});
