/** The one validator of case text, shared by the forms, the command line and the solver. */
import { dependsOn } from '../formula/expression';
import { encodingWarnings } from '../schema/decode';
import { isTable, member, type TomlTable } from '../schema/keys';
import { formatProblem, InputError, type Problem } from '../schema/problem';
import { readKey, type Reading } from '../schema/read';
import { editToml, locate, parseAssignment, parseToml, valueAt } from '../schema/toml';
import { AXES, type Grid } from './axes';
import { stretchingWarnings } from './basisRules';
import { constantScope } from './constants';
import { estimateSize, formatBytes } from './estimate';
import { keyFamilyOf } from './families';
import { gaussianWarnings } from './gaussians/rules';
import { inGridAxes } from './gridAxes';
import { gridProblems } from './gridChecks';
import { declaringPhases, takenNames, withPhases } from './phases';
import { ruleProblems, ruleWarnings } from './rules';
import { type Case, CASE_FORMAT, caseKey, gridKey } from './schema';

const MAX_PROBLEMS = 20;

export interface CheckOptions {
  /** Refuse a case that needs more than this. */
  readonly memoryBytes?: number;
  /** False skips the checks that visit every grid point, for answers as the user types. */
  readonly sampleFormulas?: boolean;
}

export interface CheckResult {
  /** Present when there are no problems. */
  readonly settings?: Case;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** What the other keys are read against. Where the grid has problems, parts of it are missing. */
export function outlineOf(root: TomlTable): Reading & { readonly grid?: Grid } {
  const scalars = member(declaringPhases(root), 'scalars');
  const reading: Reading = {
    constants: constantScope(member(root, 'constants')),
    scalars: isTable(scalars) ? Object.keys(scalars) : [],
    problems: [],
    formulas: [],
  };
  return { ...reading, grid: readKey(gridKey, member(root, 'grid'), ['grid'], reading) };
}

function read(root: TomlTable): { settings: Case; reading: Reading } {
  const { constants, scalars, grid, problems } = outlineOf(root);
  const family = grid && problems.length === 0 ? keyFamilyOf(grid, root) : undefined;
  const reading: Reading = { constants, scalars, family, problems: takenNames(root), formulas: [] };
  const settings = readKey(caseKey, declaringPhases(root), [], reading);
  return { settings: reading.problems.length ? settings : withPhases(inGridAxes(settings)), reading };
}

/** The values of the keys, if each can be read. For looking at a run: no rule is checked. */
export function settingsOf(root: TomlTable): Case | undefined {
  const { settings, reading } = read(root);
  return reading.problems.length ? undefined : settings;
}

function memoryProblems(settings: Case, available = Infinity): Problem[] {
  const needed = estimateSize(settings).memoryBytes;
  const message = `This grid needs about ${formatBytes(needed)} of memory, and ${formatBytes(available)} is available. Use fewer points.`;
  return needed > available ? [{ path: ['grid'], message }] : [];
}

function absentAxisWarnings(settings: Case, formulas: Reading['formulas']): Problem[] {
  return formulas.flatMap(({ path, expression }) =>
    AXES.filter((name) => !settings.grid[name] && dependsOn(expression, name)).map((name) => ({
      path,
      message: `The grid has no ${name} axis, so ${name} is 0 here.`,
    })),
  );
}

export function checkCase(text: string, { memoryBytes, sampleFormulas = true }: CheckOptions = {}): CheckResult {
  let root: TomlTable;
  try {
    root = parseToml(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: error.problems, warnings: [] };
  }
  const { settings, reading } = read(root);
  const newer = `This case has format ${settings.format}, from a newer Whorl. Update Whorl to open it.`;
  // Each stage relies on the ones before it.
  const stages: (() => Problem[])[] = [
    () => (settings.format > CASE_FORMAT ? [{ path: ['format'], message: newer }] : []),
    () => reading.problems,
    () => ruleProblems(settings),
    () => memoryProblems(settings, memoryBytes),
    () => (sampleFormulas ? gridProblems(settings, reading.formulas) : []),
  ];
  for (const stage of stages) {
    const problems = stage();
    if (problems.length) return { problems: locate(text, problems.slice(0, MAX_PROBLEMS)), warnings: [] };
  }
  const warnings = [
    ...encodingWarnings(text),
    ...ruleWarnings(settings),
    ...stretchingWarnings(settings),
    ...gaussianWarnings(settings),
    ...absentAxisWarnings(settings, reading.formulas),
  ];
  if (settings.time.step && valueAt(root, ['time', 'cfl']) !== undefined) {
    warnings.push({ path: ['time', 'cfl'], message: 'The fixed step is used, and the CFL number is not.' });
  }
  return { settings, problems: [], warnings: locate(text, warnings) };
}

export const refusal = (file: string, problems: readonly Problem[]): InputError =>
  new InputError(problems.map((problem) => formatProblem(file, problem)).join('\n'), problems);

/** The checked case, or an `InputError` that names the file, line, key and cure of each problem. */
export function requireCase(
  text: string,
  file = 'case',
  options?: CheckOptions,
): { settings: Case; warnings: readonly Problem[] } {
  const { settings, problems, warnings } = checkCase(text, options);
  if (!settings) throw refusal(file, problems);
  return { settings, warnings };
}

/** Applies `KEY=VALUE` overrides to case text. Setting one of `time.step` and `time.cfl` removes the other. */
export function overrideCase(text: string, assignments: readonly string[], file = 'case'): string {
  try {
    return assignments.map(parseAssignment).reduce((edited, { path, value }) => {
      const rival = path.length === 2 && path[0] === 'time' && { step: 'cfl', cfl: 'step' }[path[1]];
      const changed = editToml(edited, path, value);
      return typeof rival === 'string' ? editToml(changed, ['time', rival], undefined) : changed;
    }, text);
  } catch (error) {
    throw error instanceof InputError && error.problems.length ? refusal(file, error.problems) : error;
  }
}
