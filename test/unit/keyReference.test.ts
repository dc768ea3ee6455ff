import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import katex from 'katex';
import { expect, test } from 'vitest';
import { requireCase } from '../../src/case/check';
import { caseKey } from '../../src/case/schema';
import { formulaFunctions } from '../../src/formula/functions';
import { FAMILIES, familiesFor } from '../../src/schema/families';
import { formatValue } from '../../src/schema/toml';

const PAGE = join(import.meta.dirname, '../../docs/case-file.md');
const [prose] = readFileSync(PAGE, 'utf8').split('\n### ');

/** The key and every key below it, with their dotted names. */
function declared(name, key) {
  const below = (part, child) => declared(`${name}.${part}`, child);
  if (key.kind === 'named') return [[name, key], ...below('NAME', key.entry)];
  if (key.kind === 'either') {
    const all = [[name, key], ...key.alternatives.flatMap((alternative) => declared(name, alternative).slice(1))];
    return [...new Map(all)];
  }
  const members =
    key.kind === 'table' ? Object.entries({ ...key.keys, ...(key.perScalar && { SCALAR: key.perScalar }) }) : [];
  return [[name, key], ...members.flatMap(([part, child]) => below(part, child))];
}

function valuesOf(key) {
  const bounds = Object.entries({ '>': key.above, '≥': key.least, '≤': key.most }).filter(
    ([, bound]) => bound !== undefined,
  );
  const inline = (alternative) =>
    alternative.keys ? `\`{ ${Object.keys(alternative.keys).join(', ')} }\`` : valuesOf(alternative);
  const describe = {
    number: () =>
      `${key.integer ? 'whole number' : 'number'} ${bounds.map((bound) => bound.join(' ')).join(', ')}`.trim(),
    formula: () => `formula of ${key.variables.join(', ')}${key.ofScalars ? ' and the scalars' : ''}`,
    choice: () => key.options.map((option) => `\`"${option}"\``).join(', '),
    flag: () => '`true`, `false`',
    list: () => (key.parts ? `\`[${key.parts.join(', ')}]\`` : `list of ${key.item.label}`),
    either: () => key.alternatives.map(inline).join(', '),
  };
  return describe[key.kind]?.() ?? key.kind;
}

const meaningOf = (name, key) =>
  [
    `${key.label}.`,
    key.help,
    ...[key, ...(key.alternatives ?? [])].map(({ equation }) => equation && `$\`${equation}\`$`),
    key.kind === 'named' && `At most ${key.most}.`,
    key.families && `Families: ${familiesFor(key, name.split('.')).join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');

function defaultOf(key) {
  if (key.optional) return 'none';
  if (key.default === undefined) return 'required';
  return key.kind === 'table' ? '' : `\`${formatValue(key.default)}\``;
}

function tableOf(keys) {
  const rows = keys.map(([name, key]) => [
    `\`${name}\``,
    valuesOf(key),
    key.unit ?? '',
    defaultOf(key),
    meaningOf(name, key),
  ]);
  const lines = [['Key', 'Value', 'Unit', 'Default', 'Meaning'], Array(5).fill('---'), ...rows];
  return `${lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n')}`;
}

const all = Object.entries(caseKey.keys).map(([name, key]) => declared(name, key));

test('the reference of keys is that of the schema', async () => {
  const sections = all
    .filter((keys) => keys.length > 1)
    .map(
      ([[name, key], ...rest]) =>
        `### [${name}]\n\n${meaningOf(name, key)}${key.optional ? ' Optional.' : ''}\n\n${tableOf(rest)}`,
    );
  const page = [
    prose.trimEnd(),
    `### Families\n\nSome keys belong to some solver families only.\n\n| Family | Chosen by |\n| --- | --- |\n${Object.entries(
      FAMILIES,
    )
      .map(([name, { needs, kin }]) => `| ${name} | ${needs}${kin ? `; it takes the keys of the ${kin} too` : ''} |`)
      .join('\n')}`,
    `### Top level\n\n${tableOf(all.filter((keys) => keys.length === 1).flat())}`,
    ...sections,
  ].join('\n\n');
  await expect(`${page}\n`).toMatchFileSnapshot(PAGE);
});

test('the page has a valid example, and names every function', () => {
  requireCase(prose.match(/```toml\n([^`]*)/)[1]);
  for (const name of formulaFunctions.keys()) expect(prose).toMatch(new RegExp(`[\` ]${name}[\` (]`));
});

test('every equation of the schema can be typeset', () => {
  const equations = all
    .flat()
    .flatMap(([, key]) => [key, ...(key.alternatives ?? [])].flatMap(({ equation }) => equation ?? []));
  expect(equations.length).toBeGreaterThan(0);
  for (const equation of equations) katex.renderToString(equation, { strict: true });
});
