/** What /api/sweeps takes and gives. Free of Node. */
import type { Level, Refinement } from '../../analysis/sweep/convergence';
import { type Design, familiesOf, type Member, type SweepLine, type SweepPlan } from '../../analysis/sweep/plan';
import { significant } from '../../formula/rounding';
import type { CaseDocument } from './cases';
import type { JobState, RunState } from './runs';

export interface MemberReport extends Member {
  readonly run: string;
  readonly state: RunState | JobState;
  /** From 0 to 1. */
  readonly progress: number;
  readonly steps?: number;
  /** Why it failed. */
  readonly message?: string;
  /** Only a finished member has any. */
  readonly results: readonly (number | null)[];
}

export interface Study {
  /** The values of the other parameters. */
  readonly label: string;
  readonly kind: Refinement['kind'];
  /** A result, or a field such as "velocity field". */
  readonly quantity: string;
  readonly levels: readonly (Level & { readonly member: string })[];
}

export interface SweepReport extends Design<MemberReport> {
  readonly path: string;
  readonly plan: SweepPlan;
  /** Whether a process is working through the members. */
  readonly isLive: boolean;
  readonly isStopping: boolean;
  readonly results: readonly string[];
  /** The results that the finished members offer. */
  readonly offered: readonly string[];
  readonly studies: readonly Study[];
  readonly notes: readonly string[];
}

/** A sweep as its form holds it. */
export interface SweepDraft extends Pick<SweepPlan, 'results' | 'meanFrom' | 'threads'> {
  readonly source: CaseDocument;
  readonly lines: readonly SweepLine[];
}

/** What a sweep would be, before it is made. */
export interface SweepPreview extends Design {
  readonly proposal: string;
}

export const hasFailed = ({ state }: Pick<MemberReport, 'state'>): boolean => state === 'failed' || state === 'refused';

/** The parameter to plot against at first: the refined one, or else the numeric one with most values. */
export function usualParameter({ parameters, members, plan }: SweepReport): number {
  const scores = parameters.map(({ key }, at) =>
    members.some(({ numbers }) => numbers[at] === null)
      ? 0
      : key === plan.converge
        ? Infinity
        : new Set(members.map(({ numbers }) => numbers[at])).size,
  );
  return scores.indexOf(Math.max(...scores));
}

export interface SweepCurves {
  /** The parameter's key; or "member" where its values are no numbers, and the members' numbers stand in. */
  readonly xLabel: string;
  readonly isLog: boolean;
  readonly curves: { readonly name: string; readonly x: number[]; readonly y: number[]; readonly line?: 'none' }[];
}

/** A result against a parameter, with a curve for each combination of the others. */
export function sweepCurves(report: SweepReport, parameter: number, result: number): SweepCurves {
  const isNumeric = report.members.every(({ numbers }) => numbers[parameter] !== null);
  const xOf = ({ numbers, name }: Member): number => Number(isNumeric ? numbers[parameter] : name);
  const { key, group } = report.parameters[parameter];
  const curves = familiesOf(report, group).map(({ label, members }) => {
    const sorted = members.toSorted((a, b) => xOf(a) - xOf(b));
    const x = sorted.map(xOf);
    const line = isNumeric && new Set(x).size === x.length ? undefined : ('none' as const);
    return { name: label, x, y: sorted.map(({ results }) => results[result] ?? NaN), line };
  });
  const { x } = curves[0];
  const [least, middle, most] = [x[0], x[(x.length - 1) >> 1], x[x.length - 1]];
  const isLog = isNumeric && least > 0 && x.length > 2 && most >= 8 * least && middle < (least + most) / 4;
  return { xLabel: isNumeric ? key : 'member', isLog, curves };
}

export function formatResult(value: number | null | undefined, digits = 7): string {
  if (value === null || value === undefined) return '';
  const rounded = significant(value, digits);
  return rounded && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7) ? rounded.toExponential() : String(rounded);
}

export const formatOrder = ({ order, remark }: Level): string =>
  order === undefined ? (remark ?? '') : `${order.toFixed(2)}${remark ? ` (${remark})` : ''}`;
