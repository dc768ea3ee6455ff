/** SIMSON's amplitude file and its x-y statistics (Lundbladh et al. 1999, sections 5.5 and 5.9). */
import { type Dataset, described, type Variable } from '../../../analysis/dataset';
import { coordinates } from '../../../case/axes';
import type { BinaryFile, FortranRecord } from '../binaryFile';
import { historyText, numbersIn, outputLines, rowsIn } from '../fortranText';
import { type Header, isSpatial } from './header';

/** In the order of the file, and named along our axes. The 1999 release has the first eleven, on three lines. */
const AMPLITUDES = [
  ...['time', 'u_rms', 'w_rms', 'v_rms', 'vorticity_x_rms', 'vorticity_z_rms', 'vorticity_y_rms'],
  ...['vorticity_z_over_k_rms', 'reynolds_stress', 'mean_flow_amplitude', 're_tau', 'pressure_gradient'],
  ...['re_bulk', 'top_vorticity_y', 'bottom_vorticity_y', 'thickness_99', 'displacement_thickness'],
  ...['momentum_thickness', 'bulk_velocity_y'],
];
/** The components along SIMSON's z, which is our -y. */
const TURNED_OVER = ['top_vorticity_y', 'bottom_vorticity_y', 'bulk_velocity_y'];
const LINES_OF_1999 = [4, 4, 3];

/** By the start of a file. */
export function isAmplitudeFile(head: string): boolean {
  const counts = head.split('\n', 3).map((line) => numbersIn(line)?.filter(Number.isFinite).length);
  return counts[0] === AMPLITUDES.length || `${counts}` === `${LINES_OF_1999}`;
}

function amplitudeRows(path: string): number[][] {
  const lines = outputLines(path);
  const numbers = lines.map((line) => numbersIn(line) ?? []);
  const threeLines = numbers.flatMap((_, i) =>
    LINES_OF_1999.every((count, j) => numbers[i + j]?.length === count) ? [numbers.slice(i, i + 3).flat()] : [],
  );
  const rows = numbers[0].length === AMPLITUDES.length ? rowsIn(lines) : threeLines;
  return rows.map((row) => row.map((value, i) => (TURNED_OVER.includes(AMPLITUDES[i]) ? -value : value)));
}

/** A run that went on in several jobs has a file for each. */
export function readAmplitudes(paths: readonly string[]): string {
  const parts = paths.map(amplitudeRows).filter(({ length }) => length);
  const rows = parts.sort((a, b) => a[0][0] - b[0][0]).flat();
  return historyText(
    paths[0],
    AMPLITUDES,
    rows.filter(({ length }) => length === rows[0].length),
  );
}

/** The record of the averaging time and the number of statistics, if this is a file of them. */
export function statisticsRecord(file: BinaryFile, { end, width, axes }: Header): FortranRecord | undefined {
  const first = file.record(end);
  const isCounts = (record: FortranRecord): boolean =>
    [width + 4, width + 12].includes(record.length) &&
    record.end + 4 <= file.size &&
    file.integers(record.end, 1)[0] === axes.x.points * axes.z.points * width;
  if (isCounts(first)) return first;
  return first.length <= 4 * width ? [file.record(first.end)].find(isCounts) : undefined;
}

/** The planes of the file that hold the means of u, v and w, their squares, and their products; and the signs. */
const MEANS = { u: [0, 1], v: [2, -1], w: [1, 1] } as const;
const STRESSES = { uu: [3, 1], vv: [5, 1], ww: [4, 1], uv: [13, -1], uw: [12, 1], vw: [14, -1] } as const;
/** The stations along a spatial run at which profiles are taken. */
const STATIONS = 8;

/** Profiles of the velocity: averaged along x, or at a few stations if the flow develops along it. */
export function readStatistics(file: BinaryFile, header: Header): Dataset {
  const { axes, width, time, dstar, flowType } = header;
  const counts = statisticsRecord(file, header);
  if (!counts || file.integers(counts.start + width, 1)[0] < 15) throw file.fault('has too few statistics');
  const [nx, nz] = [axes.x.points, axes.z.points];
  const develops = isSpatial(flowType);
  const count = develops ? Math.min(STATIONS, nx) : 1;
  const stations = Array.from({ length: count }, (_, i) => Math.floor((i * nx) / count));
  const profiles = ([plane, sign]: readonly number[]): Float64Array => {
    const values = file.reals(counts.end + plane * (nx * nz * width + 8) + 4, nx * nz, width);
    return new Float64Array(count * nz).map((_, n) => {
      const row = values.subarray((nz - 1 - (n % nz)) * nx, (nz - (n % nz)) * nx);
      return sign * (develops ? row[(stations[Math.floor(n / nz)] + nx / 2) % nx] : row.reduce((a, b) => a + b) / nx);
    });
  };
  const along = (name: string, values: Float64Array, description: string, group: string): Variable =>
    described(name, develops ? ['x', 'z'] : ['z'], values, description, develops ? {} : { group });
  const means = Object.fromEntries(Object.entries(MEANS).map(([name, place]) => [name, profiles(place)]));
  const stresses = Object.entries(STRESSES).map(([name, place]) => {
    const values = profiles(place).map((value, n) => value - means[name[0]][n] * means[name[1]][n]);
    return along(name, values, name, 'Reynolds stresses');
  });
  const x = coordinates(axes.x);
  return {
    attributes: { time_end: time, interval: file.reals(counts.start, 1, width)[0] / dstar },
    variables: [
      described('z', ['z'], coordinates(axes.z), 'z'),
      ...(develops
        ? [
            described(
              'x',
              ['x'],
              stations.map((i) => x[i]),
              'x',
            ),
          ]
        : []),
      ...Object.entries(means).map(([name, values]) => along(`${name}_mean`, values, `mean ${name}`, 'Mean velocity')),
      ...stresses.slice(0, 3).map(({ name: [name], values }) => {
        const rms = values.map((value) => Math.sqrt(Math.max(0, value)));
        return along(`${name}_rms`, rms, `r.m.s. ${name}`, 'R.m.s. velocity');
      }),
      ...stresses,
    ],
  };
}
