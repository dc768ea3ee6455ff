/** The table and the plot of a sweep, as files in its directory. */
import { mkdirSync } from 'node:fs';
import Papa from 'papaparse';
import { valueText } from '../../analysis/sweep/values';
import { writeFigure } from '../../figure/files';
import { checkFigure } from '../../figure/document';
import { literalLabel } from '../../figure/labels';
import { renderFigure } from '../../figure/render';
import { MAX_CURVES, newPanel, type Panel } from '../../figure/schema';
import { writeWholeFile } from '../../store/files';
import { sweepCurves, type SweepReport, usualParameter } from '../api/sweeps';
import type { SweepDirectory } from './directory';

export const RESULTS_FILE = 'results.csv';
const MAX_PANELS = 6;
/** A longer legend would hide the curves. */
const MAX_LABELLED_CURVES = 12;

type Cell = string | number | null | undefined;

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
function toCsv(rows: Cell[][]): string {
  const text = Papa.unparse(rows, { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ });
  return `${/[^\n -~]/.test(text) ? '\uFEFF' : ''}${text}\n`;
}

export const resultsCsv = ({ parameters, results, members }: SweepReport): string =>
  toCsv([
    ['member', ...parameters.map(({ key }) => key), 'status', 'steps', ...results],
    ...members.map((member) => [
      Number(member.name),
      ...member.values.map((value, at) => member.numbers[at] ?? valueText(value)),
      member.state,
      member.steps,
      ...member.results,
    ]),
  ]);

const convergenceCsv = ({ studies }: SweepReport): string =>
  toCsv([
    ['study', 'quantity', 'member', 'size', 'value', 'difference', 'order', 'extrapolated', 'remark'],
    ...studies.flatMap(({ label, quantity, levels }) =>
      levels.map(({ member, size, value, difference, order, extrapolated, remark }) => [
        ...[label, quantity, Number(member)],
        ...[size, value, difference, order, extrapolated, remark],
      ]),
    ),
  ]);

/** A panel of one result against one parameter. Its numbers go in a table of their own, with two columns a curve. */
export function resultPanel({ files }: SweepDirectory, report: SweepReport, parameter: number, result: number): Panel {
  const { xLabel, isLog, curves: all } = sweepCurves(report, parameter, result);
  const curves = all.filter(({ y }) => y.some(Number.isFinite)).slice(0, MAX_CURVES);
  const name = `${report.results[result]}-by-${xLabel}`.replace(/[^\w.-]/gu, (sign) =>
    sign === ':' ? '-' : `%${sign.codePointAt(0)?.toString(16)}`,
  );
  const table = files.file('plots', `${name.slice(0, 200)}.csv`);
  const rows = (curves[0]?.x ?? []).map((_, row) => curves.flatMap(({ x, y }) => [x[row], y[row]]));
  mkdirSync(files.file('plots'), { recursive: true });
  writeWholeFile(table, toCsv([curves.flatMap((_, at) => [`x${at + 1}`, `y${at + 1}`]), ...rows]));
  return newPanel({
    legend: curves.length > 1 && curves.length <= MAX_LABELLED_CURVES ? 'auto' : 'none',
    x: { label: literalLabel(xLabel), log: isLog },
    y: { label: literalLabel(report.results[result]), log: false },
    curves: curves.map(({ name: label, line }, at) => ({
      table,
      x: `x${at + 1}`,
      y: `y${at + 1}`,
      label: literalLabel(label),
      line: line ?? 'solid',
      marker: 'circle',
    })),
  });
}

export function writeTables({ files }: SweepDirectory, report: SweepReport): void {
  writeWholeFile(files.file(RESULTS_FILE), resultsCsv(report));
  if (report.plan.converge) writeWholeFile(files.file('convergence.csv'), convergenceCsv(report));
}

/** The first results, as a figure file and its PDF. */
export async function writePlot(sweep: SweepDirectory, report: SweepReport): Promise<void> {
  const panels = [...report.results.keys()]
    .filter((result) => report.members.some(({ results }) => results[result] !== null))
    .slice(0, MAX_PANELS)
    .map((result) => resultPanel(sweep, report, usualParameter(report), result));
  if (panels.length === 0) return;
  const figure = {
    ...checkFigure({}),
    width: panels.length > 1 ? 178 : 135,
    columns: Math.min(2, panels.length),
    panels,
  };
  writeFigure(sweep.files.file('plots', 'results.toml'), figure);
  writeWholeFile(sweep.files.file('results.pdf'), (await renderFigure(figure, 'pdf')).bytes);
}
