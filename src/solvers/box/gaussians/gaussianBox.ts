/**
 * A box with some of its scalars on Gaussian particles. They are passive, so their modes are filled from the particles
 * only when an output asks, and then serve the history, the spectra, probes and floats as any others do.
 */
import { max } from 'd3-array';
import type { Variable } from '../../../analysis/dataset';
import type { Quantities } from '../../../analysis/runningAverages';
import { presentAxes, spacingOf } from '../../../case/axes';
import { gaussianScalars } from '../../../case/gaussians/layout';
import type { Case } from '../../../case/schema';
import { multiply } from '../../../formula/expression';
import { Columns } from '../../../numerics/columns';
import { replicated, type SpreadArray } from '../../../numerics/communicator';
import { energyOf } from '../../../numerics/complex';
import type { Machine } from '../../../numerics/modeSpace';
import { ModeTotals } from '../../../numerics/totals';
import type { Curves, Points, SavedFields, StepLimits } from '../../solver';
import { accurateStep } from '../../spectral/accurateStep';
import { refuseKey } from '../../spectral/initialFields';
import { GivenFlowBox } from '../givenFlowBox';
import { FilteredScalar } from './filteredScalar';

/** In a given flow, an adaptive step is at most this over the rate at which the velocity changes along the paths. */
const STRAIN_PER_STEP = 0.15;

/** A scalar's values on the grid and in the modes. */
interface Rendering {
  readonly values: Float64Array;
  /** Makes them those of the present particles, and returns the mean square of the gradient. */
  refresh(): number;
  gradient?: number;
}

export class GaussianBox extends GivenFlowBox {
  private readonly scalars = new Map<FilteredScalar, Rendering>();
  private readonly sampled: Points[];
  /** Whether nothing on the grid takes steps. */
  private readonly isGridIdle: boolean;
  private readonly followFormulas: (time: number) => number;

  constructor(settings: Case, machine: Machine) {
    super(settings, machine);
    for (const [name, set] of gaussianScalars(settings)) {
      const scalar = new FilteredScalar(name, set, settings, machine.kernels);
      const { tally, amounts, centres, widths } = scalar.cloud;
      this.scalars.set(scalar, this.renderingOf(scalar));
      // The modes are whatever the last output left.
      this.state.delete(name);
      [tally, amounts, ...centres, ...widths].forEach((array, i) =>
        this.state.set(`:gaussians ${name} ${i}`, replicated(array, machine.communicator)),
      );
    }
    this.sampled = [...this.scalars.keys()].flatMap(({ flow }) => flow.points ?? []);
    if (this.sampled.length) this.carry([]);
    this.isGridIdle = !!this.given && settings.particles.size === 0 && settings.scalars.size === this.scalars.size;
    this.followFormulas = accurateStep(settings, 0, this.given ?? []);
  }

  private renderingOf(scalar: FilteredScalar): Rendering {
    const { space, saved, buffer } = this.discretisation;
    const lines = presentAxes(this.settings.grid).map(({ axis }) => ({
      first: axis.range[0],
      spacing: spacingOf(axis),
      count: axis.points,
    }));
    const [values, spreader, totals] = [
      new Float64Array(buffer.length),
      scalar.spreaderOn(lines),
      new ModeTotals(space),
    ];
    const forward = saved.compile({ source: buffer.values, compute: ({ inputs }) => inputs });
    const take = Columns.compile(space, (columns) => {
      const modes = saved.take(columns, 0, columns.of(this.modes.get(scalar.name) as Float64Array));
      columns.assign([], [totals.add(columns, 'gradient', multiply(columns.kSquared, energyOf(modes)))]);
    });
    return {
      values,
      refresh: () => {
        spreader.spread(values);
        let filled = 0;
        buffer.scatter((piece) => piece.set(values.subarray(filled, (filled += piece.length))));
        totals.clear();
        forward();
        take();
        this.isPrimed = false;
        return totals.totals().get('gradient') ?? 0;
      },
    };
  }

  private render(): void {
    for (const rendering of this.scalars.values()) rendering.gradient ??= rendering.refresh();
  }

  private forget(): void {
    for (const rendering of this.scalars.values()) rendering.gradient = undefined;
  }

  override start(saved?: SavedFields): void {
    const taken = [...this.scalars.keys()].find(({ name }) => saved?.names.includes(name));
    if (taken)
      throw refuseKey(
        ['start', 'field', 'path'],
        `Particles cannot be made from the snapshot's ${taken.name}. Rename the scalar, or resume that run.`,
      );
    super.start(saved);
    for (const { name } of this.scalars.keys()) if (!this.settings.scalars.get(name)?.release_time) this.release(name);
  }

  override release(name: string): void {
    const scalar = [...this.scalars.keys()].find((candidate) => candidate.name === name);
    if (!scalar) return super.release(name);
    scalar.start();
    this.forget();
  }

  override carry(sets: readonly Points[]): void {
    super.carry([...sets, ...this.sampled]);
  }

  override beginStep(time: number): StepLimits {
    const scalars = [...this.scalars.keys()];
    for (const { flow, motion } of scalars) flow.locate?.(motion);
    const limits = this.isGridIdle ? { stable: Infinity, accurate: this.followFormulas(time) } : super.beginStep(time);
    const rate = max(scalars, ({ flow, motion }) => flow.rate?.(motion, time)) ?? 0;
    return {
      stable: Math.min(limits.stable, this.scheme.stabilityLimit / rate),
      accurate: Math.min(limits.accurate, STRAIN_PER_STEP / rate),
    };
  }

  override finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    const advance = (index: number): void => {
      const stage = this.scheme.stages[index];
      onSampled?.(index);
      for (const { flow, motion } of this.scalars.keys()) {
        flow.prepare(time + stage.from * step);
        motion.advance(stage, step);
        if (stage.to < 1) flow.locate?.(motion);
      }
    };
    if (this.isGridIdle) {
      for (const index of this.scheme.stages.keys()) advance(index);
      this.endStage(time + step, true);
    } else super.finishStep(time, step, advance);
    for (const scalar of this.scalars.keys()) scalar.endStep(time, time + step);
    this.forget();
  }

  describeParticles(): Variable[] {
    return [...this.scalars.keys()].flatMap((scalar) => scalar.describe());
  }

  override sampleCarried(fields: readonly string[]): Float64Array[][] {
    this.render();
    return super.sampleCarried(fields);
  }

  override field(name: string, time: number): SpreadArray {
    const [, rendering] = [...this.scalars].find(([scalar]) => scalar.name === name) ?? [];
    if (!rendering) return super.field(name, time);
    this.render();
    return replicated(rendering.values, this.discretisation.space.world);
  }

  override measure(): Map<string, number> {
    this.render();
    const row = super.measure();
    for (const [{ name, set, cloud }, { gradient = 0 }] of this.scalars) {
      // Moeleker's (5.4): the first term of the inverse filter.
      row.set(
        `${name}_unfiltered_variance`,
        (row.get(`${name}_variance`) ?? 0) + (set.filter_width ** 2 / 2) * gradient,
      );
      row.set(`${name}_particles`, cloud.count);
      if (!cloud.isRound) row.set(`${name}_aspect_ratio`, max(cloud.aspectRatios()) ?? 1);
    }
    return row;
  }

  override curves(): Curves {
    this.render();
    return super.curves();
  }

  override sample(): Quantities {
    this.render();
    return super.sample();
  }

  override resolutionWarnings(): Map<string, string> {
    const own = [...this.scalars.keys()].flatMap(({ name, warning }) =>
      warning ? [[`particles of ${name}`, warning] as const] : [],
    );
    return new Map([...super.resolutionWarnings(), ...own]);
  }
}
