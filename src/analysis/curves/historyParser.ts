/** history.csv, a block of whole lines at a time, into columns that grow. */
import { InputError } from '../../schema/problem';
import { MAX_COLUMNS, type Table } from './columns';

const ALIASES = new Map([
  ['time', ['t']],
  ['kinetic_energy', ['E']],
]);
const DESCRIPTIONS = new Map([
  ['dt', 'time step'],
  ['cfl', 'CFL number'],
]);
/** The columns that say how the run went rather than what the flow did. They are listed last. */
const BOOKKEEPING = ['divergence', 'cfl', 'dt', 'step'];

export class HistoryParser {
  rows = 0;
  private names: string[] = [];
  private columns: Float64Array[] = [];
  private firstDamagedLine?: number;

  /** The number of values held. */
  get size(): number {
    return this.rows * this.names.length;
  }

  /** `text` ends with a line break. */
  append(text: string): void {
    for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      const cells = text.slice(start, end).split(',');
      if (cells.length === 1 && !cells[0].trim()) continue;
      if (this.names.length) this.addRow(cells);
      else this.names = cells.map((name) => name.trim());
      if (this.names.length > MAX_COLUMNS)
        throw new InputError(`history.csv has more than the limit of ${MAX_COLUMNS} columns.`);
    }
  }

  private addRow(cells: readonly string[]): void {
    if (this.rows === (this.columns[0]?.length ?? 0)) {
      this.columns = this.names.map((_, index) => {
        const larger = new Float64Array(Math.max(16, 2 * this.rows));
        larger.set(this.columns[index] ?? []);
        return larger;
      });
    }
    const isWhole = cells.length === this.columns.length;
    for (let index = 0; index < this.columns.length; index++) {
      const value = isWhole && cells[index] ? Number(cells[index]) : NaN;
      if (Number.isNaN(value) && cells[index]?.trim() !== 'NaN') this.firstDamagedLine ??= this.rows + 2;
      this.columns[index][this.rows] = value;
    }
    this.rows++;
  }

  /** The rows so far. Later rows do not change it. */
  table(): Table {
    const columns = this.names.map((name, index) => ({
      name,
      aliases: ALIASES.get(name),
      description: DESCRIPTIONS.get(name) ?? name.replaceAll('_', ' '),
      against: name === 'time' || name === 'step' ? undefined : 'time',
      isLog: name === 'divergence',
      values: this.columns[index]?.subarray(0, this.rows) ?? new Float64Array(),
    }));
    const damage = `Line ${this.firstDamagedLine} of history.csv is damaged. Damaged rows are drawn as gaps.`;
    return {
      columns: columns.sort((a, b) => BOOKKEEPING.indexOf(a.name) - BOOKKEEPING.indexOf(b.name)),
      notes: this.firstDamagedLine ? [damage] : [],
    };
  }
}
