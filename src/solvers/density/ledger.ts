import type { Outcome } from './projection';

const GRADIENT = ['gradient x', 'gradient y', 'gradient z'] as const;
/** Checkpoints hold them in this order. Densities are over rho0. */
const ENTRIES = [
  'initial mass',
  'mass',
  'pivot',
  'fringe rate',
  'turnovers',
  'worst residual',
  'residual',
  'sweeps',
  ...GRADIENT,
] as const;
type Entry = (typeof ENTRIES)[number];

/** The few numbers that are carried from step to step. The residual, the sweeps and Gamma are those of the last step. */
export class Ledger {
  readonly values = new Float64Array(ENTRIES.length);

  get(entry: Entry): number {
    return this.values[ENTRIES.indexOf(entry)];
  }

  set(entry: Entry, value: number): void {
    this.values[ENTRIES.indexOf(entry)] = value;
  }

  add(entry: Entry, value: number): void {
    this.values[ENTRIES.indexOf(entry)] += value;
  }

  get meanGradient(): number[] {
    return GRADIENT.map((entry) => this.get(entry));
  }

  beginStep(): void {
    this.values.fill(0, ENTRIES.indexOf('residual'));
  }

  /** For one of so many stages, which spans a share of the step. */
  addStage({ sweeps, residual, meanGradient }: Outcome, share: number, stages: number): void {
    this.add('sweeps', sweeps / stages);
    for (const entry of ['residual', 'worst residual'] as const) this.set(entry, Math.max(residual, this.get(entry)));
    GRADIENT.forEach((entry, i) => this.add(entry, share * meanGradient[i]));
  }
}
