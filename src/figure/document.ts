/** A figure as TOML text, and back. Free of Node. */
import { scopeOf } from '../formula/parse';
import { quote, suggest } from '../formula/suggest';
import { isTable, type Key, type KeyPath, member, type TomlTable, type TomlValue } from '../schema/keys';
import { formatProblem, InputError, type Problem } from '../schema/problem';
import { readKey } from '../schema/read';
import { editToml, formatValue, locate, parseToml } from '../schema/toml';
import { type Figure, FIGURE_FORMAT, figureKey, MAX_CURVES, MAX_PANELS, type Panel } from './schema';
import { COLOUR_NAMES, isColour } from './styles';

const MAX_PROBLEMS_SHOWN = 10;

export const problemAt = (path: KeyPath, message: string): InputError => new InputError(message, [{ path, message }]);

function panelProblems(panel: Panel, at: KeyPath): Problem[] {
  const problems: Problem[] = [];
  const refuse = (path: KeyPath, message: string): void => void problems.push({ path: [...at, ...path], message });
  const checkInterval = (path: KeyPath, ends?: readonly number[], isLog = false): void => {
    if (ends && !(ends[0] < ends[1])) refuse(path, `Give the lower end first, not ${ends[0]} and then ${ends[1]}.`);
    else if (ends && isLog && ends[0] <= 0)
      refuse(path, `A logarithmic axis cannot start at ${ends[0]}. Start it above zero.`);
  };
  for (const name of ['x', 'y'] as const) checkInterval([name, 'range'], panel[name].range, panel[name].log);
  checkInterval(['field', 'range'], panel.field?.range, panel.field?.log);
  if (panel.field && (panel.field.run === undefined) === (panel.field.table === undefined))
    refuse(['field'], 'Give a colour field either a run or a table.');
  if (panel.image !== undefined && (panel.field || panel.curves.length))
    refuse(['image'], 'A panel with a picture cannot also hold a field or curves. Give them a panel of their own.');
  if (panel.curves.length > MAX_CURVES) refuse(['curves'], `A panel holds at most ${MAX_CURVES} curves.`);
  panel.curves.forEach(({ run, table, between, colour }, index) => {
    if ((run === undefined) === (table === undefined))
      refuse(['curves', index], 'Give a curve either a run or a table.');
    checkInterval(['curves', index, 'between'], between);
    if (colour !== undefined && !isColour(colour))
      refuse(
        ['curves', index, 'colour'],
        `Unknown colour ${quote(colour)}. ${suggest(colour, [...COLOUR_NAMES, '#rrggbb'])}`,
      );
  });
  return problems;
}

/** The figure with its defaults filled in. The error lists every problem, by key. */
export function checkFigure(given: unknown): Figure {
  const format = member(given, 'format');
  if (typeof format === 'number' && format > FIGURE_FORMAT)
    throw problemAt(['format'], `The figure has format ${format}, from a newer Whorl. Update Whorl to open it.`);
  const problems: Problem[] = [];
  const figure = readKey(figureKey, given, [], {
    constants: scopeOf({}),
    scalars: [],
    problems,
    formulas: [],
  }) as Figure;
  if (problems.length === 0) {
    if (figure.panels.length > MAX_PANELS)
      problems.push({ path: ['panels'], message: `A figure holds at most ${MAX_PANELS} panels.` });
    problems.push(...figure.panels.flatMap((panel, index) => panelProblems(panel, ['panels', index])));
  }
  if (problems.length) throw new InputError(problems[0].message, problems);
  return figure;
}

/** The error with its file, and the line of each of its keys. */
export function inFile(error: unknown, text: string, file: string): unknown {
  if (!(error instanceof InputError) || error.problems.length === 0) return error;
  const problems = error.problems[0].line ? error.problems : locate(text, error.problems.slice(0, MAX_PROBLEMS_SHOWN));
  return new InputError(problems.map((problem) => formatProblem(file, problem)).join('\n'), problems);
}

export function parseFigure(text: string, file: string): Figure {
  try {
    return checkFigure(parseToml(text));
  } catch (error) {
    throw inFile(error, text, file);
  }
}

/** A copy with each path of a run, a table or a picture changed. */
export function mapPaths(figure: Figure, change: (path: string) => string): Figure {
  const changed = (path?: string): string | undefined => (path === undefined ? undefined : change(path));
  const panels = figure.panels.map((panel) => ({
    ...panel,
    image: changed(panel.image),
    field: panel.field && { ...panel.field, run: changed(panel.field.run), table: changed(panel.field.table) },
    curves: panel.curves.map((curve) => ({ ...curve, run: changed(curve.run), table: changed(curve.table) })),
  }));
  return { ...figure, panels };
}

/** The value in the order of the schema, less what is left out or at its default. */
function written(key: Key, value: unknown): TomlValue | undefined {
  let result = value as TomlValue | undefined;
  if (key.kind === 'list' && Array.isArray(value)) result = value.map((item) => written(key.item, item) as TomlValue);
  if (key.kind === 'table' && isTable(value)) {
    const entries = Object.entries(key.keys).map(([name, child]) => [name, written(child, value[name])]);
    result = Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }
  return JSON.stringify(result) === JSON.stringify(key.default) ? undefined : result;
}

const isTableList = (value: unknown): value is TomlTable[] => Array.isArray(value) && value.some(isTable);

function formatTable(table: TomlTable, path: readonly string[] = []): string {
  const entries = Object.entries(table);
  const lines = entries
    .filter(([, value]) => !isTableList(value))
    .map(([name, value]) => `${name} = ${formatValue(value)}\n`);
  const sections = entries.flatMap(([name, value]) =>
    isTableList(value)
      ? value.map((item) => `\n[[${[...path, name].join('.')}]]\n${formatTable(item, [...path, name])}`)
      : [],
  );
  return [...lines, ...sections].join('');
}

const contentOf = (figure: Figure): TomlTable => ({
  format: FIGURE_FORMAT,
  ...(written(figureKey, figure) as TomlTable),
});

/** The text with each value that differs changed where it stands. */
function edited(text: string, path: KeyPath, before: TomlValue | undefined, after: TomlValue | undefined): string {
  if (JSON.stringify(before) === JSON.stringify(after)) return text;
  if (isTableList(before) && isTableList(after) && before.length === after.length)
    return after.reduce((result, item, index) => edited(result, [...path, index], before[index], item), text);
  if (!isTable(before) || !isTable(after)) return editToml(text, path, after);
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return names.reduce((result, name) => edited(result, [...path, name], before[name], after[name]), text);
}

/**
 * The figure as TOML. While its panels and curves are as many as in the `previous` text, that text is edited, so
 * that comments and layout stay. Otherwise it is written afresh, under the old comments.
 */
export function formatFigure(figure: Figure, previous = ''): string {
  const content = contentOf(figure);
  const fresh = formatTable(content);
  const outline = ({ panels }: Figure): string => panels.map(({ curves }) => curves.length).join();
  try {
    const old = checkFigure(parseToml(previous));
    const text = previous && outline(old) === outline(figure) && edited(previous, [], contentOf(old), content);
    if (text && formatTable(contentOf(checkFigure(parseToml(text)))) === fresh) return text;
  } catch {
    // The text before was no figure, or is laid out in a way that cannot be edited.
  }
  const comments = previous
    .split('\n')
    .flatMap((line) => /^(?:[^"'#]|"(?:[^"\\]|\\.)*"|'[^']*')*(#.*)/.exec(line)?.[1] ?? []);
  return [...comments, fresh].join('\n');
}
