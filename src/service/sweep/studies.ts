/** The convergence studies of a sweep: one for each quantity and each combination of the other parameters. */
import * as z from 'zod/mini';
import { type Level, refinementOf, scalarLevels, withOrders } from '../../analysis/sweep/convergence';
import { areComparable, meanSquares } from '../../analysis/sweep/fieldDifference';
import { type Design, familiesOf } from '../../analysis/sweep/plan';
import { requireCase } from '../../case/check';
import { InputError } from '../../schema/problem';
import { readText, writeWholeFile } from '../../store/files';
import { RunDirectory } from '../../store/runDirectory';
import { type Snapshot, withSnapshot } from '../../store/snapshot';
import type { MemberReport, Study } from '../api/sweeps';
import { isWritable } from '../runSummary';
import type { SweepDirectory } from './directory';

/** A cache, which may be deleted. It spares the window the reading of whole fields. */
const DIFFERENCES_FILE = 'differences.json';
const MAX_FIELD_POINTS = 2 ** 27;
const FIELD_NAMES = new Map(Object.entries({ u: 'velocity', v: 'velocity', w: 'velocity', p: 'pressure' }));

/** Mean squares for each field, or the reason why there are none. */
const comparisonSchema = z.union([
  z.string(),
  z.array(z.object({ name: z.string(), difference: z.number(), field: z.number() })),
]);
type Comparison = z.infer<typeof comparisonSchema>;

function compareSnapshots(coarse: Snapshot, fine: Snapshot): Comparison {
  if (!areComparable(coarse.axes, fine.axes)) return 'they lie on different domains';
  if (fine.axes.reduce((count, { points }) => count * points.length, 1) > MAX_FIELD_POINTS)
    return `they have more than the limit of ${MAX_FIELD_POINTS} points`;
  const sums = new Map<string, { name: string; difference: number; field: number }>();
  for (const saved of fine.fields) {
    const [a, b] = [coarse, fine].map(({ axes, file }) => ({ axes, values: file.read(saved.name) }));
    const [name, { difference, field }] = [FIELD_NAMES.get(saved.name) ?? saved.name, meanSquares(a, b)];
    const sum = sums.get(name) ?? { difference: 0, field: 0 };
    sums.set(name, { name, difference: sum.difference + difference, field: sum.field + field });
  }
  return [...sums.values()];
}

const compareRuns = (coarse: RunDirectory, fine: RunDirectory): Promise<Comparison> =>
  withSnapshot(coarse, undefined, (a) => withSnapshot(fine, undefined, (b) => compareSnapshots(a, b)));

function storedComparisons({ files }: SweepDirectory): Record<string, Comparison> {
  try {
    return z.record(z.string(), comparisonSchema).parse(JSON.parse(readText(files.file(DIFFERENCES_FILE))));
  } catch {
    return {};
  }
}

/** The finished members, coarsest first. A step counts as it was taken, since outputs may have shortened it. */
function ladderOf(
  family: readonly MemberReport[],
): { kind: Study['kind']; rungs: { member: MemberReport; size: number }[] } | undefined {
  const members = family.filter(({ state }) => state === 'finished');
  if (members.length < 2) return undefined;
  const cases = members.map(
    ({ run }) => requireCase(new RunDirectory(run).caseText(), run, { sampleFormulas: false }).settings,
  );
  if (new Set(cases.map(({ time }) => time.end)).size > 1) throw new InputError('the members end at different times.');
  const { kind, sizes } = refinementOf(cases) ?? {};
  if (!kind || !sizes) return undefined;
  const rungs = members.map((member, at) => ({
    member,
    size: kind === 'grid' ? sizes[at] : cases[at].time.end / (member.steps || 1),
  }));
  return { kind, rungs: rungs.sort((a, b) => b.size - a.size) };
}

function fieldLevels(sizes: readonly number[], comparisons: readonly (Comparison | undefined)[]): [string, Level[]][] {
  const compared = comparisons.map((comparison) => (Array.isArray(comparison) ? comparison : []));
  return [...new Set(compared.flat().map(({ name }) => name))].map((name) => {
    const squares = compared.map((fields) => fields.find((field) => field.name === name));
    const levels = sizes.map((size, at) => ({ size, difference: squares[at] && Math.sqrt(squares[at].difference) }));
    return [`${name} field`, withOrders(levels, Math.sqrt(Math.max(...squares.map((square) => square?.field ?? 0))))];
  });
}

export async function studiesOf(
  sweep: SweepDirectory,
  design: Design<MemberReport>,
  results: readonly string[],
  compareFields: boolean,
): Promise<{ studies: Study[]; notes: string[] }> {
  const refined = design.parameters.find(({ key }) => key === sweep.plan.converge);
  const [studies, notes] = [[] as Study[], new Set<string>()];
  if (!refined) return { studies, notes: [] };
  const [stored, current] = [storedComparisons(sweep), {} as Record<string, Comparison>];

  async function comparisonOf(pair: readonly MemberReport[]): Promise<Comparison | undefined> {
    const [coarse, fine] = pair.map(({ run }) => new RunDirectory(run));
    const key = JSON.stringify(
      [coarse, fine].map((run, at) => [pair[at].name, pair[at].values, run.record()?.wall_seconds]),
    );
    try {
      const comparison = stored[key] ?? (compareFields ? await compareRuns(coarse, fine) : undefined);
      if (typeof comparison === 'string') notes.add(`The final fields are not compared: ${comparison}.`);
      return (current[key] = comparison);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void notes.add(`The final fields are not compared: ${error.message}`);
    }
  }

  for (const { label, members } of familiesOf(design, refined.group)) {
    try {
      const { kind, rungs = [] } = ladderOf(members) ?? {};
      if (!kind) continue;
      const [ladder, sizes] = [rungs.map(({ member }) => member), rungs.map(({ size }) => size)];
      const comparisons: (Comparison | undefined)[] = [undefined];
      for (let at = 1; at < ladder.length; at++) comparisons.push(await comparisonOf(ladder.slice(at - 1, at + 1)));
      const scalars = results.flatMap((result, column): [string, Level[]][] => {
        const values = ladder.map((member) => member.results[column] ?? NaN);
        return values.some(Number.isNaN) ? [] : [[result, scalarLevels(sizes, values)]];
      });
      for (const [quantity, levels] of [...fieldLevels(sizes, comparisons), ...scalars])
        studies.push({
          label,
          kind,
          quantity,
          levels: levels.map((level, at) => ({ ...level, member: ladder[at].name })),
        });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.add(`There is no order${label && ` for ${label}`}: ${error.message}`);
    }
  }
  if (compareFields && isWritable(sweep.path))
    writeWholeFile(sweep.files.file(DIFFERENCES_FILE), JSON.stringify(current));
  return { studies, notes: [...notes] };
}
