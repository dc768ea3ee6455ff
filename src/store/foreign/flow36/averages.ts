/** FLOW36's monitor and its running averages, which are text. */
import { type Dataset, described, type Variable } from '../../../analysis/dataset';
import { type Axis, coordinates } from '../../../case/axes';
import { VELOCITY } from '../../../physics/term';
import { InputError } from '../../../schema/problem';
import { tidy } from '../caseDraft';
import { historyText, outputLines, plainName, rowsIn } from '../fortranText';
import type { SourceFolder } from '../sourceFolder';

export interface Units {
  readonly reynolds: number;
  readonly step: number;
}

/** time_check.dat. Its time is in wall units, and its headings hold single blanks. */
export function readLog(path: string, units?: Units): string {
  const lines = outputLines(path);
  const rows = rowsIn(lines);
  const headings = lines[0]
    .trim()
    .split(/\s{2,}/)
    .map((heading) => plainName(heading).toLowerCase());
  const names = ['re_bulk', 'pressure_gradient', ...(headings.length === rows[0]?.length ? headings.slice(3) : [])];
  if (!units) return historyText(path, ['time', ...names], rows);
  const timed = rows.map(([wallTime, ...rest]) => {
    const time = tidy(wallTime / units.reynolds);
    return [Math.round(time / units.step), time, ...rest, wallTime];
  });
  const padded = Array.from({ length: (rows[0]?.length ?? 1) - 1 }, (_, i) => names[i] ?? 'column');
  return historyText(path, ['step', 'time', ...padded, 'time_plus'], timed);
}

type Column = readonly [name: string, description: string, group: string];

const moment = (suffix: string, words: string, group: string): Column[] =>
  VELOCITY.map((name) => [`${name}_${suffix}`, `${words} ${name}`, group]);

/** The columns after z+. */
const PROFILES: Readonly<Record<string, readonly Column[]>> = {
  'stats.dat': [
    ...moment('mean', 'mean', 'Mean velocity'),
    ...moment('rms', 'r.m.s.', 'R.m.s. velocity'),
    ...moment('skewness', 'skewness of', 'Skewness'),
    ...moment('flatness', 'flatness of', 'Flatness'),
  ],
  'budget.dat': [
    ['p_mean', 'mean p', 'Pressure'],
    ['p_rms', 'r.m.s. p', 'Pressure'],
    ...['production', 'turbulent_diffusion', 'pressure_diffusion', 'viscous_diffusion', 'dissipation'].map(
      (name): Column => [`k_${name}`, name.replace('_', ' '), 'Budget of k'],
    ),
  ],
};
const SPECTRA = { 'power_xspectra.dat': 'kx', 'power_yspectra.dat': 'ky' };
const SPECTRA_HEIGHTS = { 5: 'z+ = 5', 15: 'z+ = 15', centre: 'the centre' };

export const STATISTICS_FILES = [...Object.keys(PROFILES), ...Object.keys(SPECTRA)];

/** The rows of a table with so many columns, ascending in the first. */
function tableIn(path: string, columns: number, rows?: number): Float64Array[] {
  const found = rowsIn(outputLines(path).filter((line) => line === '' || rowsIn([line, ''])[0]?.length === columns));
  if (found.length !== (rows ?? Math.max(1, found.length)))
    throw new InputError(`${path} is cut off or damaged: it has ${found.length} rows of ${columns} numbers.`);
  found.sort((a, b) => a[0] - b[0]);
  return Array.from({ length: columns }, (_, i) => Float64Array.from(found, (row) => row[i]));
}

export function readStatistics(results: SourceFolder, axis: Axis): Dataset {
  const variables: Variable[] = [described('z', ['z'], coordinates(axis), 'z')];
  for (const [file, columns] of Object.entries(PROFILES).filter(([name]) => results.has(name))) {
    const [heights, ...values] = tableIn(results.file(file), columns.length + 1, axis.points);
    variables.push(...columns.map(([name, words, group], i) => described(name, ['z'], values[i], words, { group })));
    if (file !== 'stats.dat') continue;
    // The unit of velocity is the friction velocity.
    variables.push(described('z_plus', ['z_plus'], heights, 'z+', { scale: 'log' }));
    for (const [i, [name, words, group]] of columns.entries())
      variables.push(described(`${name}_plus`, ['z_plus'], values[i], words, { group: `${group}, wall units` }));
  }
  for (const [file, k] of Object.entries(SPECTRA).filter(([name]) => results.has(name))) {
    const [wavenumbers, ...values] = tableIn(results.file(file), 10);
    variables.push(described(k, [k], wavenumbers, k, { scale: 'log' }));
    Object.entries(SPECTRA_HEIGHTS).forEach(([height, words], place) => {
      const hints = { group: `Spectra at ${words}`, scale: 'log' } as const;
      variables.push(
        ...VELOCITY.map((name, i) =>
          described(`${name}_spectrum_${k}_${height}`, [k], values[3 * place + i], name, hints),
        ),
      );
    });
  }
  return { attributes: {}, variables };
}
