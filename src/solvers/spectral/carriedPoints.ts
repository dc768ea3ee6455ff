/** How the box and the layer sample their flow at moving points: on the grid where products are formed. */
import { range } from 'd3-array';
import { GATHERED_FIELDS } from '../../kernels/gather';
import type { Pass, View } from '../../kernels/pass';
import { Columns } from '../../numerics/columns';
import { PointSampler } from '../../numerics/pointSampler';
import { VELOCITY } from '../../physics/term';
import { componentOf } from '../particles/vectors';
import type { Points } from '../solver';
import type { Discretisation } from './discretisation';

export class CarriedPoints {
  private readonly samplers = new Map<Points, PointSampler>();
  private readonly programs = new Map<string, (() => void)[]>();

  constructor(
    private readonly discretisation: Discretisation,
    sets: readonly Points[],
  ) {
    for (const set of sets)
      this.samplers.set(set, new PointSampler(discretisation.products, set.positions, set.interpolation));
  }

  /** Makes a grid program sample three of its inputs. */
  emit(pass: Pass, level: number, tiles: readonly View[]): void {
    for (const sampler of this.samplers.values()) sampler.emit(pass, level, tiles);
  }

  /** Runs a program that samples the velocity, and hands it to the sets that are moving. */
  during(program: () => void): void {
    for (const [{ isMoving }, sampler] of this.samplers) sampler[isMoving ? 'locate' : 'rest']();
    program();
    for (const [{ isMoving, fluidVelocity }, sampler] of this.samplers)
      if (isMoving) sampler.collect(fluidVelocity, this.parities(VELOCITY));
  }

  private parities(names: readonly string[]): boolean[] {
    return names.map((name) => this.discretisation.flow.isOdd(name));
  }

  private compile(names: readonly string[]): (() => void)[] {
    const { discretisation } = this;
    const { space, products } = discretisation;
    const padded = (tiles: readonly View[]): View[] => range(GATHERED_FIELDS).map((i) => tiles[i] ?? tiles[0]);
    return [
      Columns.compile(space, (columns) => discretisation.putQuantities(columns, products, names)),
      products.compile({
        inputs: names.length,
        visit: (pass, level, tiles) => this.emit(pass, level, padded(tiles)),
        compute: () => [],
      }),
    ];
  }

  /** Uses the work arrays. */
  sample(fields: readonly string[]): Float64Array[][] {
    const sampled = [...this.samplers].map((): Float64Array[] => []);
    for (const first of range(0, fields.length, GATHERED_FIELDS)) {
      const names = fields.slice(first, first + GATHERED_FIELDS);
      const passes = this.programs.get(names.join()) ?? this.compile(names);
      this.programs.set(names.join(), passes);
      for (const sampler of this.samplers.values()) sampler.locate();
      for (const pass of passes) pass();
      [...this.samplers].forEach(([{ positions }, sampler], set) => {
        const values = new Float64Array(positions.length);
        sampler.collect(values, this.parities(names));
        sampled[set].push(...names.map((_, i) => componentOf(values, i)));
      });
    }
    return sampled;
  }
}
