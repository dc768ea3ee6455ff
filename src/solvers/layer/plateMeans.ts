/** The statistics of a layer that develops along x: means over y, on the case's own grid of x and z. */
import type { Dataset } from '../../analysis/dataset';
import { momentKey, plateMoments, plateStatistics } from '../../analysis/plateStatistics';
import { waveMoments } from '../../analysis/plateWaves';
import type { Quantities } from '../../analysis/runningAverages';
import { coordinates, meanWeights } from '../../case/axes';
import { multiply } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { layoutOf } from '../../physics/inflow/layout';
import { VELOCITY } from '../../physics/term';
import type { Discretisation } from '../spectral/discretisation';
import type { Pressure } from '../spectral/fieldOutput';

/** A collective function that samples the means. It uses the work arrays. */
export function plateSampler(
  { settings, space, saved, flow }: Discretisation,
  pressure: Pressure,
): (time: number) => Quantities {
  const scalars = [...settings.scalars.keys()];
  const fields = ['p', ...VELOCITY, ...scalars];
  const put = Columns.compile(space, (columns) =>
    [pressure.modes(columns), ...flow.quantities(columns, fields.slice(1))].forEach((column, i) =>
      saved.put(columns, i, column),
    ),
  );
  const readers = new Map<string, () => Float64Array>();
  const form = saved.compile({
    inputs: fields.length,
    compute(tile) {
      for (const factors of plateMoments(scalars)) {
        const product = multiply(...factors.map((name) => tile.inputs[fields.indexOf(name)]));
        readers.set(momentKey(...factors), tile.meanAcrossRows(product));
      }
      return [];
    },
  });
  return (time) => {
    pressure.prepare(time);
    put();
    form();
    const means = new Map([...readers].map(([key, read]) => [key, read()]));
    return new Map([
      ...means,
      ...waveMoments(settings.statistics.frequencies, time, means.get(momentKey('u')) as Float64Array),
    ]);
  };
}

export function describePlate({ settings, space }: Discretisation, means: Quantities): Dataset {
  const { grid, fluid, statistics } = settings;
  const z = coordinates(space.columnAxis);
  return plateStatistics({
    x: coordinates(grid.x),
    z,
    range: space.columnAxis.range,
    viscosity: fluid.viscosity,
    scalars: [...settings.scalars.keys()],
    means,
    meanWeights: meanWeights(space.columnAxis),
    stations: statistics.stations,
    frequencies: statistics.frequencies,
    useful: layoutOf(settings)?.useful,
    hasFreeStream: settings.boundary_layer !== undefined,
  });
}
