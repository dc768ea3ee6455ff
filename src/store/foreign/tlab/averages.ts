/** TLab's log and its plane averages. The averages keep TLab's names, and with them its axes. */
import { type Dataset, described, type Variable } from '../../../analysis/dataset';
import { InputError } from '../../../schema/problem';
import type { DataFile } from '../../dataFile';
import { fortranNumber, historyText, outputLines, plainName, rowsIn, wordsOf } from '../fortranText';

const LOG_NAMES = new Map(
  Object.entries({
    Itn: 'step',
    CFL: 'cfl',
    D: 'diffusion_number',
    visc: 'viscosity',
    DilMin: 'divergence_min',
    DilMax: 'divergence_max',
    PMin: 'pressure_min',
    PMax: 'pressure_max',
    RMin: 'density_min',
    RMax: 'density_max',
  }),
);

/** dns.out. Its first column, a status, has no heading. */
export function readLog(path: string): string {
  const lines = outputLines(path);
  const heading = lines.find((line) => /^#.*\btime\b/.test(line)) ?? '# Itn time dt CFL D visc DilMin DilMax';
  const names = wordsOf(heading)
    .map(plainName)
    .filter(Boolean)
    .map((name) => LOG_NAMES.get(name) ?? name);
  return historyText(
    path,
    names,
    rowsIn(lines).map((row) => row.slice(1)),
  );
}

export interface Averages {
  readonly time: number;
  readonly heights: Float64Array;
  readonly columns: readonly { readonly name: string; readonly group?: string; readonly values: Float64Array }[];
}

/** `RTIME = t`, a `GROUP = name columns...` line for each group, the headings after `I J Y`, and a row for each height. */
export function readTextAverages(path: string): Averages {
  const lines = outputLines(path);
  const valuesOf = (key: string): string[][] =>
    lines.filter((line) => line.trimStart().startsWith(key)).map((line) => wordsOf(line.slice(line.indexOf('=') + 1)));
  const groups = new Map(valuesOf('GROUP').flatMap(([group, ...names]) => names.map((name) => [name, group] as const)));
  const first = lines.findIndex((line) => /^\s*I\s+J\s+Y\b/.test(line));
  const names = wordsOf(lines[first] ?? '');
  const rows = rowsIn(lines.slice(first + 1));
  const time = fortranNumber(valuesOf('RTIME')[0]?.[0] ?? '');
  if (first < 0 || Number.isNaN(time) || !rows.length)
    throw new InputError(`${path} is cut off, or holds no averages of TLab.`);
  const column = (i: number): Float64Array => Float64Array.from(rows, (row) => row[i] ?? NaN);
  const columns = names
    .slice(3, rows[0].length)
    .map((name, i) => ({ name, group: groups.get(name), values: column(i + 3) }));
  return { time, heights: column(2), columns };
}

/** What a build with NetCDF writes in their place. */
export function readNetcdfAverages(file: DataFile): Averages {
  const { variables } = file.readAll();
  const [heights, time] = ['y', 't'].map((name) => file.read(name));
  const columns = variables.filter(
    ({ name, dimensions, values }) => name !== 'y' && dimensions.includes('y') && values.length === heights.length,
  );
  return { time: time[0], heights, columns };
}

/** TLab's names of the means and stresses that Whorl has too, and their signs along our axes. */
const MEANS = { u_mean: ['rU', 1], v_mean: ['rW', -1], w_mean: ['rV', 1] } as const;
const STRESSES = {
  uu: ['Rxx', 1],
  vv: ['Rzz', 1],
  ww: ['Ryy', 1],
  uv: ['Rxz', -1],
  uw: ['Rxy', 1],
  vw: ['Ryz', -1],
} as const;

/** The averages of one step. `scalar` is 0 for those of the flow. */
export function profilesOf(
  step: number,
  points: number,
  parts: readonly (Averages & { scalar: number; path: string })[],
): Dataset {
  const variables = parts.flatMap(({ scalar, path, heights, columns }): Variable[] => {
    if (heights.length !== points)
      throw new InputError(`${path} is cut off: it has ${heights.length} of ${points} heights.`);
    const ours = (table: Readonly<Record<string, readonly [string, number]>>, group: string): Variable[] =>
      Object.entries(table).flatMap(([name, [theirs, sign]]) => {
        const values = columns.find((column) => column.name === theirs)?.values.map((value) => sign * value);
        return values ? [described(name, ['z'], values, name.replace(/(.*)_mean/, 'mean $1'), { group })] : [];
      });
    const owner = scalar ? `s${scalar}` : '';
    return [
      ...(scalar
        ? ours({ [`${owner}_mean`]: ['rS', 1] }, 'Mean scalars')
        : [...ours(MEANS, 'Mean velocity'), ...ours(STRESSES, 'Reynolds stresses')]),
      ...columns.map(({ name, group, values }) =>
        described(
          plainName(`${owner}_${name}`) || 'column',
          ['z'],
          values,
          name,
          group ? { group: `TLab ${owner} ${group}`.replace('  ', ' ') } : {},
        ),
      ),
    ];
  });
  return {
    attributes: { step, time: parts[0].time },
    variables: [described('z', ['z'], parts[0].heights, 'z'), ...variables],
  };
}
