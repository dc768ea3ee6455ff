/** `whorl sweep`: from its arguments to a sweep directory, and its results as text. */
import { join } from 'node:path';
import { type Design, planOfLines, type SweepLine, type SweepPlan } from '../analysis/sweep/plan';
import { valueText } from '../analysis/sweep/values';
import { overrideCase } from '../case/check';
import { InputError } from '../schema/problem';
import { formatOrder, formatResult, hasFailed, type SweepReport } from '../service/api/sweeps';
import { inspectPath, isSweep } from '../service/paths';
import { checkSweep, createSweep, readSweepFile, readValueTable, SweepDirectory } from '../service/sweep/directory';
import { driveSweep } from '../service/sweep/driver';
import { RESULTS_FILE } from '../service/sweep/outputs';
import { type CaseSource, readCaseSource } from '../store/caseFiles';
import { terminalListener } from './progress';
import { formatTable, print, say } from './terminal';

export interface SweepFlags {
  readonly out?: string;
  readonly result?: string[];
  readonly meanFrom?: number;
  readonly set?: string[];
  readonly threads?: number;
  readonly jobs?: number;
  readonly check?: boolean;
}

/** The terminal shows this many results unless they are asked for by name. The file has them all. */
const USUAL_RESULTS_SHOWN = 4;

const designRows = ({ parameters, members }: Design): string[][] => [
  ['member', ...parameters.map(({ key }) => key)],
  ...members.map(({ name, values }) => [name, ...values.map(valueText)]),
];

function printReport(report: SweepReport): void {
  const shown = report.plan.results.length || USUAL_RESULTS_SHOWN;
  const outcomes = [
    ['status', ...report.results],
    ...report.members.map(({ state, results }) => [state, ...results.map((value) => formatResult(value))]),
  ];
  print(formatTable(designRows(report).map((row, at) => [...row, ...outcomes[at].slice(0, shown + 1)])));
  const studies = report.studies.filter(
    ({ quantity, levels }) => levels.length > 2 && report.results.indexOf(quantity) < shown,
  );
  if (studies.length === 0) return;
  const rows = studies.map(({ label, quantity, levels }) => [
    label ? `${quantity} (${label})` : quantity,
    levels.slice(2).map(formatOrder).join(', '),
    formatResult(levels.at(-1)?.difference, 3),
    formatResult(levels.at(-1)?.extrapolated, 12),
  ]);
  print(
    `\n${formatTable([['quantity', 'observed order, coarse to fine', 'last difference', 'extrapolated'], ...rows])}`,
  );
}

function readPlan(
  given: string,
  lines: readonly SweepLine[],
  flags: SweepFlags,
): { source: CaseSource; plan: SweepPlan } {
  const isFile = inspectPath(given).kind === 'sweep';
  if (isFile && lines.length) throw new InputError(`${given} is a sweep file. Add keys to vary there, under [[vary]].`);
  if (!isFile && lines.length === 0 && readCaseSource(given))
    throw new InputError(
      `${given} is no sweep file or sweep directory. Say what to vary, as in --vary Re=100,200,400.`,
    );
  const { source, plan, set } = isFile
    ? readSweepFile(given)
    : {
        source: readCaseSource(given),
        plan: { ...planOfLines(lines, readValueTable), results: [], threads: 1 } as SweepPlan,
        set: [],
      };
  const { result: results = plan.results, meanFrom = plan.meanFrom, threads = plan.threads } = flags;
  return {
    source: { ...source, text: overrideCase(source.text, [...set, ...(flags.set ?? [])], source.name) },
    plan: { ...plan, results, meanFrom, threads },
  };
}

export async function sweep(given: string, lines: readonly SweepLine[], flags: SweepFlags): Promise<void> {
  let directory: SweepDirectory;
  // As with runs, a directory named after a preset does not hide the preset.
  if (isSweep(given) && lines.length === 0) {
    if (flags.out || flags.set)
      throw new InputError(`${given} is a sweep, whose case and place are fixed. Leave out --out and --set.`);
    directory = new SweepDirectory(given);
    if (flags.check) return print(formatTable(designRows(directory.design)));
    directory = directory.change({ results: flags.result, meanFrom: flags.meanFrom, threads: flags.threads });
  } else {
    const { source, plan } = readPlan(given, lines, flags);
    if (flags.check) return print(formatTable(designRows(await checkSweep(source, plan))));
    if (!flags.out) throw new InputError('Give the sweep a directory with --out DIR.');
    directory = await createSweep(source, plan, flags.out);
  }
  const path = flags.out ?? given;
  say(`Sweeping ${directory.design.members.length} members in ${path}.`);
  const report = await driveSweep(directory, { ...terminalListener(), jobs: flags.jobs });
  printReport(report);
  for (const note of report.notes) say(`Warning: ${note}`);
  const failed = report.members.filter(hasFailed);
  for (const { name, message } of failed) say(`Member ${Number(name)} failed: ${message}`);
  const isDone = report.members.every((member) => member.state === 'finished' || hasFailed(member));
  say(isDone ? `The table is ${join(path, RESULTS_FILE)}.` : `Stopped. Go on with: whorl sweep ${path}`);
  if (failed.length) process.exitCode = 1;
}
