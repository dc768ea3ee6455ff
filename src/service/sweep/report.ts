/** Where the members of a sweep stand, and their results. The run directories are the one source of truth. */
import { existsSync, statSync } from 'node:fs';
import { type Member, namesFile } from '../../analysis/sweep/plan';
import { evaluateResult, type RunData, usualResults } from '../../analysis/sweep/results';
import { FormulaError } from '../../formula/parse';
import { InputError } from '../../schema/problem';
import { parseToml, valueAt } from '../../schema/toml';
import { memberFor, readDataset, readSource } from '../../store/curveSources';
import { readText } from '../../store/files';
import { isStopRequested } from '../../store/live';
import { writerOf } from '../../store/lock';
import { CASE_FILE, RECORD_FILE, type RunDirectory, STATISTICS_FILE } from '../../store/runDirectory';
import type { MemberReport, SweepReport } from '../api/sweeps';
import { summarise } from '../runSummary';
import type { SweepDirectory } from './directory';
import { studiesOf } from './studies';

const MAX_REMEMBERED = 4000;

type Standing = Pick<MemberReport, 'state' | 'progress' | 'steps' | 'message'>;

/** After an edit of the sweep's values, a run must not pass for a member that it is not. */
function otherValue({ design }: SweepDirectory, { values }: Member, run: RunDirectory): string | undefined {
  const table = parseToml(run.caseText());
  // A file name is pinned to a snapshot when the run starts.
  return design.parameters.find(
    (parameter, at) =>
      !namesFile(parameter) && JSON.stringify(valueAt(table, parameter.path)) !== JSON.stringify(values[at]),
  )?.key;
}

export function standingOf(sweep: SweepDirectory, member: Member): Standing {
  try {
    const run = sweep.runOf(member);
    const refusal = sweep.refusalFile(member);
    const { state, record, isLive } = run.has(CASE_FILE) ? summarise(run) : ({ state: 'waiting' } as const);
    const other = record && otherValue(sweep, member, run);
    if (other) throw new InputError(`${run.path} was run with another ${other}. Move it away, and resume the sweep.`);
    const progress = state === 'finished' ? 1 : record?.end ? record.time / record.end : 0;
    if (state !== 'finished' && !isLive && existsSync(refusal))
      return { state: record ? 'failed' : 'refused', progress, message: readText(refusal) };
    return { state, progress, steps: record?.step, message: state === 'failed' ? record?.message : undefined };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { state: 'refused', progress: 0, message: error.message };
  }
}

interface Outcome {
  readonly offered: readonly string[];
  readonly values: ReadonlyMap<string, number>;
  readonly notes: readonly string[];
}

async function readOutcome(run: RunDirectory, wanted: readonly string[], meanFrom?: number): Promise<Outcome> {
  const [values, notes] = [new Map<string, number>(), [] as string[]];
  let data: RunData;
  try {
    const statistics = memberFor(run, 'statistics') ? (await readDataset(run, STATISTICS_FILE)).attributes : {};
    data = { history: (await readSource({ run: run.path })).columns, statistics };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { offered: [], values, notes: [error.message] };
  }
  const offered = usualResults(data);
  for (const result of wanted.length ? wanted : offered) {
    try {
      values.set(result, evaluateResult(result, data, meanFrom));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      notes.push(`${result}: ${error.message}`);
    }
  }
  return { offered, values, notes };
}

/** The screen asks every second, and a finished run changes only if it is resumed. */
const outcomes = new Map<string, { stamp: string; outcome: Outcome }>();

async function outcomeOf({ plan: { results, meanFrom } }: SweepDirectory, run: RunDirectory): Promise<Outcome> {
  const stamp = JSON.stringify([statSync(run.file(RECORD_FILE)).ctimeMs, results, meanFrom]);
  const kept = outcomes.get(run.path);
  if (kept?.stamp === stamp) return kept.outcome;
  const outcome = await readOutcome(run, results, meanFrom);
  if (outcomes.size >= MAX_REMEMBERED) outcomes.clear();
  outcomes.set(run.path, { stamp, outcome });
  return outcome;
}

/** With `compareFields`, final fields that have not been compared yet are, which may take a while. */
export async function reportOf(sweep: SweepDirectory, compareFields = false): Promise<SweepReport> {
  const { path, plan, design } = sweep;
  const isLive = writerOf(path) !== undefined;
  const read: (Omit<MemberReport, 'results'> & { outcome?: Outcome })[] = [];
  for (const member of design.members) {
    const standing = standingOf(sweep, member);
    const run = standing.state === 'refused' ? undefined : sweep.runOf(member);
    const outcome = run && standing.state === 'finished' ? await outcomeOf(sweep, run) : undefined;
    read.push({ ...member, ...standing, run: run?.path ?? '', outcome });
  }
  const gathered = (part: 'offered' | 'notes'): string[] => [
    ...new Set(read.flatMap(({ outcome }) => outcome?.[part] ?? [])),
  ];
  const results = plan.results.length ? plan.results : gathered('offered');
  const members = read.map(({ outcome, ...member }) => ({
    ...member,
    results: results.map((result) => [outcome?.values.get(result)].find(Number.isFinite) ?? null),
  }));
  const { studies, notes } = await studiesOf(sweep, { ...design, members }, results, compareFields);
  return {
    ...design,
    path,
    plan,
    isLive,
    isStopping: isLive && isStopRequested(sweep.files),
    members,
    results,
    offered: gathered('offered'),
    studies,
    notes: [...gathered('notes'), ...notes],
  };
}
