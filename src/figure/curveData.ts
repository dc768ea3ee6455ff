/** The numbers of a curve. */
import { evaluateColumns } from '../analysis/curves/columnFormula';
import { type Column, findColumn, type Table } from '../analysis/curves/columns';
import { sourceKey } from '../analysis/curves/source';
import { isDrawable, pick, type Points } from '../analysis/curves/thinning';
import { FormulaError } from '../formula/parse';
import { quote } from '../formula/suggest';
import { InputError } from '../schema/problem';
import { readSource } from '../store/curveSources';
import type { Curve } from './schema';

export interface CurveData extends Points {
  /** The column on each axis, or a stand-in for a formula. */
  readonly quantities: Readonly<Record<'x' | 'y', Pick<Column, 'name' | 'description' | 'group'>>>;
  readonly notes: readonly string[];
  /** Of a snapshot's profiles or spectra. */
  readonly time?: string | number;
}

function valuesFor(formula: string, { columns }: Table, rows?: number): Float64Array {
  try {
    return evaluateColumns(formula, columns, rows);
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(`In ${quote(formula)}: ${error.message}`) : error;
  }
}

function pointsOf({ x: xFormula, y: yFormula, between, every = 1 }: Curve, table: Table): Points {
  const y = valuesFor(yFormula, table);
  const x = valuesFor(xFormula, table, y.length);
  const points = { x, y: y.length ? y : valuesFor(yFormula, table, x.length) };
  if (x.length !== points.y.length)
    throw new InputError(
      `${quote(xFormula)} has ${x.length} values and ${quote(yFormula)} has ${y.length}. Choose columns of one coordinate.`,
    );
  if (!between && every === 1) return points;
  const rows = [];
  for (let row = 0; row < x.length; row += every)
    if (!between || (x[row] >= between[0] && x[row] <= between[1])) rows.push(row);
  return pick(points, rows);
}

/** A reader for one drawing, in which curves of one source see the same rows. */
export function curveReader(): (curve: Curve) => Promise<CurveData> {
  const tables = new Map<string, Promise<Table>>();
  return async (curve) => {
    const reading = tables.get(sourceKey(curve)) ?? readSource(curve);
    tables.set(sourceKey(curve), reading);
    const table = await reading;
    const quantity = (formula: string): CurveData['quantities']['x'] =>
      findColumn(table.columns, formula.trim()) ?? { name: formula, description: formula };
    return {
      ...pointsOf(curve, table),
      quantities: { x: quantity(curve.x), y: quantity(curve.y) },
      notes: table.notes,
      time: table.attributes?.time,
    };
  };
}

export const hasDrawablePoint = ({ x, y }: Points, logX: boolean, logY: boolean): boolean =>
  x.some((value, row) => isDrawable(value, logX) && isDrawable(y[row], logY));
