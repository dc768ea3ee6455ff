/** A solver's live frame as a source of blocks. */
import type { Dataset } from '../../analysis/dataset';
import { type Block, perAxis } from '../../analysis/fieldGrid';
import { swarmOf } from '../../analysis/tracks';
import { silhouettesIn } from '../../case/bodies/silhouettes';
import type { AxisEntry } from '../../service/api/fields';
import type { LiveFrame } from '../../store/liveFrame';
import type { BlockSource } from './scene';

/** The far end of each periodic axis is added as a copy of the near one, so that the slice fills its box. */
export function closedBlock({ attributes, variables }: Dataset, axes: readonly AxisEntry[]): Block {
  const given = perAxis((name) => variables.slice(0, -1).find((variable) => variable.name === name)?.values);
  const grid = perAxis((name) => {
    const [points, axis] = [given[name], axes.find((candidate) => candidate.name === name)];
    if (!points) return Float64Array.of(axis ? Number(attributes.position) : 0);
    return axis?.isPeriodic ? Float64Array.from([...points, ...axis.points.slice(-1)]) : points;
  });
  const size = perAxis((name) => given[name]?.length ?? 1);
  const { values: open } = variables[variables.length - 1];
  const values = new Float64Array(grid.x.length * grid.y.length * grid.z.length);
  for (let k = 0, n = 0; k < grid.z.length; k++)
    for (let j = 0; j < grid.y.length; j++)
      for (let i = 0; i < grid.x.length; i++)
        values[n++] = open[((k % size.z) * size.y + (j % size.y)) * size.x + (i % size.x)];
  return { ...grid, values };
}

/** A frame has its one slice; and whole fields if it shows an interface. */
export const liveSource = (
  { slice, particles, phases, colours }: LiveFrame,
  axes: readonly AxisEntry[],
): BlockSource => ({
  key: JSON.stringify([slice.attributes, !!phases]),
  async read({ field, cut }) {
    const whole = cut ? undefined : [phases, colours].find((dataset) => dataset?.attributes.field === field);
    const { attributes } = slice;
    return { ...closedBlock(whole ?? slice, axes), time: Number(attributes.time), bodies: silhouettesIn(attributes) };
  },
  readTracks: async () => (particles ? [swarmOf(particles)] : []),
});
