/** A sweep directory: its plan, the case that it varies, and a run directory for each member. */
import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { refinementOf } from '../../analysis/sweep/convergence';
import {
  describeMember,
  type Design,
  designOf,
  familiesOf,
  type Member,
  namesFile,
  overridesOf,
  type SweepPlan,
} from '../../analysis/sweep/plan';
import { formatSweep, parseSweep } from '../../analysis/sweep/planFile';
import { tableVariations, type Variation } from '../../analysis/sweep/values';
import { overrideCase, requireCase } from '../../case/check';
import { movePaths } from '../../case/edits';
import type { Case } from '../../case/schema';
import { openStart, prepareCase } from '../../run/prepare';
import { InputError } from '../../schema/problem';
import { editToml, parseToml } from '../../schema/toml';
import { type CaseSource, presetNames, readCaseSource, readPreset } from '../../store/caseFiles';
import { causeOf, PARTIAL_PREFIX, readText, writeWholeFile } from '../../store/files';
import { RunDirectory } from '../../store/runDirectory';
import { isSweep, SWEEP_FILE } from '../paths';

const BASE_FILE = 'base.toml';
const RUNS_FOLDER = 'runs';
const MAX_FAULTS_SHOWN = 3;

export const readValueTable = (path: string): Variation[] => {
  if (/\.(xlsx?|ods)$/i.test(path)) throw new InputError(`${path} is a workbook. Save the sheet as CSV.`);
  return tableVariations(readText(path), path);
};

/** A sweep file that a user wrote. Its paths are relative to it. */
export function readSweepFile(path: string): { source: CaseSource; plan: SweepPlan; set: readonly string[] } {
  const beside = (named: string): string => resolve(dirname(path), named.replaceAll('\\', '/'));
  const { plan, set, case: named } = parseSweep(readText(path), path, (table) => readValueTable(beside(table)));
  const isPreset = presetNames().includes(named) || !(/[\\/.]/.test(named) || existsSync(beside(named)));
  return { source: isPreset ? readPreset(named) : readCaseSource(beside(named)), plan, set };
}

export class SweepDirectory {
  readonly path: string;
  readonly plan: SweepPlan;
  readonly design: Design;
  readonly baseText: string;
  /** Its guard against links that lead outside serves a sweep too. */
  readonly files: RunDirectory;

  constructor(path: string) {
    if (!isSweep(path))
      throw new InputError(`${path} is not a sweep directory: it has no ${SWEEP_FILE} and ${RUNS_FOLDER}.`);
    this.files = new RunDirectory(path);
    this.path = this.files.path;
    const file = this.files.file(SWEEP_FILE);
    const sweep = parseSweep(readText(file), file, (table) => readValueTable(this.files.file(table)));
    const base = this.files.file(sweep.case);
    this.baseText = overrideCase(readText(base), sweep.set, base);
    this.plan = sweep.plan;
    this.design = designOf(this.plan, parseToml(this.baseText));
  }

  runOf({ name }: Member): RunDirectory {
    return new RunDirectory(this.files.file(RUNS_FOLDER, name));
  }

  /** Holds the reason why a member could not start, since it has no run directory to tell. */
  refusalFile({ name }: Member): string {
    return this.files.file(RUNS_FOLDER, `${name}.refused.txt`);
  }

  sourceOf(member: Member): CaseSource {
    const text = overrideCase(this.baseText, overridesOf(this.design, member), BASE_FILE);
    return { name: `member-${member.name}`, text, folder: this.path };
  }

  /** Changes what needs no new runs, and keeps the comments. Null restores the default. */
  change({
    results,
    meanFrom,
    threads,
  }: {
    results?: readonly string[];
    meanFrom?: number | null;
    threads?: number;
  }): SweepDirectory {
    designOf({ ...this.plan, results: results ?? [] }, parseToml(this.baseText));
    const file = this.files.file(SWEEP_FILE);
    const before = readText(file);
    const after = Object.entries({ results: results && [...results], mean_from: meanFrom, threads }).reduce(
      (text, [key, value]) => (value === undefined ? text : editToml(text, [key], value ?? undefined)),
      before,
    );
    parseSweep(after, file, () => []);
    if (after !== before) writeWholeFile(file, after);
    return new SweepDirectory(this.path);
  }
}

function checkRefinement({ converge }: SweepPlan, design: Design, cases: ReadonlyMap<Member, Case>): void {
  const refined = design.parameters.find(({ key }) => key === converge);
  for (const { members } of refined ? familiesOf(design, refined.group) : []) {
    const sizes = refinementOf(members.map((member) => cases.get(member) as Case))?.sizes;
    if (members.length < 3 || (sizes && new Set(sizes).size < members.length))
      throw new InputError(`An observed order needs three or more values of ${converge}, all different.`);
    if (!sizes) throw new InputError(`${converge} changes neither the grid nor the time step, so it has no order.`);
    if (new Set(members.map((member) => cases.get(member)?.time.end)).size > 1)
      throw new InputError('The members of a convergence study must end at the same time.');
  }
}

/** Checks every member. `isQuick` leaves out the checks that visit the grid or the disk, for answers as the user types. */
export async function checkSweep(source: CaseSource, plan: SweepPlan, isQuick = false): Promise<Design> {
  // An empty change reports a slip in the TOML with its file and line.
  const design = designOf(plan, parseToml(overrideCase(source.text, ['format=1'], source.name)));
  const [cases, faults] = [new Map<Member, Case>(), [] as string[]];
  for (const member of design.members) {
    try {
      const text = overrideCase(source.text, overridesOf(design, member), source.name);
      const prepared = isQuick ? undefined : prepareCase({ ...source, text });
      if (prepared) await openStart(prepared, source.folder);
      cases.set(member, (prepared ?? requireCase(text, source.name, { sampleFormulas: false })).settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!faults.some((fault) => fault.endsWith(error.message)))
        faults.push(`Member ${Number(member.name)} (${describeMember(design, member)}): ${error.message}`);
      if (faults.length === MAX_FAULTS_SHOWN) break;
    }
    await setImmediate();
  }
  if (faults.length) throw new InputError(faults.join('\n'));
  checkRefinement(plan, design, cases);
  return design;
}

/** Makes the directory, or finds the same sweep in it. Nothing is written unless every member passes its checks. */
export async function createSweep(source: CaseSource, plan: SweepPlan, out: string): Promise<SweepDirectory> {
  const { parameters } = await checkSweep(source, plan);
  const baseText = movePaths(source.text, (path) => resolve(source.folder, path));
  const pinned = ({ key, values }: Variation): Variation => {
    const isPath = parameters.some((parameter) => parameter.key === key && namesFile(parameter));
    return { key, values: isPath ? values.map((value) => resolve(source.folder, String(value))) : values };
  };
  const groups = plan.groups.map((group) => group.map(pinned));
  if (isSweep(out)) {
    const found = new SweepDirectory(out);
    const outline = (text: string, ...parts: unknown[]): string => JSON.stringify([parseToml(text), ...parts]);
    if (outline(found.baseText, found.plan.groups, found.plan.converge) === outline(baseText, groups, plan.converge))
      return found.change(plan);
    throw new InputError(`${out} holds another sweep. Choose a new directory, or go on with: whorl sweep ${out}`);
  }
  if (
    existsSync(out) &&
    (!statSync(out).isDirectory() || readdirSync(out).some((name) => !name.startsWith(PARTIAL_PREFIX)))
  )
    throw new InputError(`${out} is not an empty directory. Choose a new one for the sweep.`);
  try {
    mkdirSync(join(out, RUNS_FOLDER), { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot write to ${out}: ${causeOf(error)}.`);
  }
  writeWholeFile(join(out, BASE_FILE), baseText);
  writeWholeFile(join(out, SWEEP_FILE), formatSweep({ ...plan, groups }, BASE_FILE));
  return new SweepDirectory(out);
}
