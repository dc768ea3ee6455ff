/** The analyses and their options. One declaration gives the command's flags, the app's form and the checks. */
import { AXES } from '../../case/axes';
import { choice, flag, type Key, type Keys, list, number, optional, path, text, type Values } from '../../schema/keys';

type Maybe<T> = Key<T | undefined>;

const names = (label: string, help: string): Maybe<readonly string[]> =>
  optional(list({ label, help }, text({ label })));
const axes = (label: string, help: string): Maybe<readonly (typeof AXES)[number][]> =>
  optional(list({ label, help }, choice({ label }, AXES)));
const interval = (label: string, help: string): Maybe<readonly number[]> =>
  optional(list({ label, help }, number({ label }), ['from', 'to']));
const places = (axis: string): Maybe<string> =>
  optional(text({ label: `At ${axis}`, help: `Only these ${axis}: a range a:b, or positions a, b, c.` }));
const bins = (count: number, most: number): Key<number> =>
  number({ label: 'Bins', help: 'The number of equal bins.', integer: true, least: 2, most, default: count });

const times = {
  from: optional(number({ label: 'From time', help: 'Leave out earlier times.' })),
  to: optional(number({ label: 'To time', help: 'Leave out later times.' })),
};
const snapshots = {
  ...times,
  every: number({ label: 'Every', help: 'Take every nth saved time.', integer: true, least: 1, default: 1 }),
};
const place = { x: places('x'), y: places('y'), z: places('z') };
const averaging = {
  over: optional(
    list(
      { label: 'Average over', help: 'Periodic axes, or none. By default those of x and y.' },
      choice({ label: 'Axis' }, [...AXES, 'none']),
    ),
  ),
  each: flag({ label: 'Each time apart', help: 'A result for each snapshot, with no mean in time.', default: false }),
};
const statistics = { ...averaging, ...place, ...snapshots };

const fields = names('Fields', 'Saved fields, derived ones or formulas, as in u, Q, flux=u*T. By default all saved.');
const condition = { label: 'Where', help: 'Count only points where this formula holds, as in vorticity > 2.' };
const where = optional(text(condition));
const order = number({
  label: 'Moments',
  help: '1: means. 2: r.m.s. and covariances too. 3: skewness too. 4: flatness too.',
  integer: true,
  least: 1,
  most: 4,
  default: 4,
});
const twoPoint = {
  fields,
  along: axes('Along', 'Periodic axes. By default the first.'),
  with: optional(text({ label: 'With', help: 'A second field, to be crossed with each of the first.' })),
};
const pairRanges = (
  first: string,
  second: string,
): Record<'first_range' | 'second_range', Maybe<readonly number[]>> => ({
  first_range: interval(`Range of ${first}`, 'Two numbers. By default its extremes.'),
  second_range: interval(`Range of ${second}`, 'Two numbers. By default its extremes.'),
});

export interface Declaration<K extends Keys = Keys> {
  readonly label: string;
  readonly help: string;
  readonly keys: K;
}
const declare = <K extends Keys>(label: string, help: string, keys: K): Declaration<K> => ({ label, help, keys });

export const ANALYSES = {
  averages: declare('Averages', 'Plane, time and Favre means, with higher moments and covariances.', {
    fields,
    density: optional(text({ label: 'Density', help: 'A field or formula to weight by, for Favre averages.' })),
    order,
    ...statistics,
  }),
  conditional: declare('Conditional averages', 'Averages where a condition holds, and its intermittency.', {
    where: text(condition),
    fields,
    order,
    ...statistics,
  }),
  budgets: declare('Budgets', 'Budgets of the Reynolds stresses, of k, and of scalar fluxes and variances.', {
    scalars: names('Scalars', 'By default all whose diffusivity is known.'),
    viscosity: optional(number({ label: 'Viscosity', help: 'In place of that of the case.', least: 0 })),
    diffusivity: optional(number({ label: 'Diffusivity', help: 'In place of those of the case.', least: 0 })),
    ...averaging,
    ...snapshots,
  }),
  pdf: declare('PDFs', 'Probability densities, in the whole region and at each height.', {
    fields,
    bins: bins(64, 65_536),
    range: interval('Range', 'Two numbers. By default the extremes of each field.'),
    where,
    ...statistics,
  }),
  'joint-pdf': declare(
    'Joint PDF',
    'The joint density of two fields, and the second’s density and mean given the first.',
    {
      first: text({ label: 'First', help: 'A field or formula.', default: 'u' }),
      second: text({ label: 'Second', help: 'A field or formula.', default: 'w' }),
      bins: bins(48, 2048),
      ...pairRanges('first', 'second'),
      where,
      fluctuations: flag({ label: 'Of fluctuations', help: 'Subtract the local means first.', default: false }),
      ...statistics,
    },
  ),
  spectra: declare('Spectra', 'Spectra along one, two or three axes: plain, premultiplied and cross.', {
    ...twoPoint,
    ...statistics,
  }),
  correlations: declare('Correlations', 'Two-point correlations along one or two axes, and integral scales.', {
    ...twoPoint,
    ...statistics,
  }),
  frequencies: declare('Frequency spectra', 'Spectra in time of probes, history columns, towers and planes.', {
    columns: names('Signals', 'Columns of the history, or fields of the record. By default all probes, or all fields.'),
    record: optional(text({ label: 'Record', help: 'A tower or plane, in place of the history.' })),
    segments: number({
      label: 'Segments',
      help: 'Half-overlapping segments whose spectra are averaged.',
      integer: true,
      least: 1,
      default: 1,
    }),
    window: choice({ label: 'Window', help: 'The taper of each segment.', default: 'hann' }, ['hann', 'none']),
    ...times,
  }),
  invariants: declare(
    'Gradient invariants',
    'Invariants of the velocity gradient: means, topologies and the R–Q density.',
    {
      bins: bins(96, 2048),
      ...pairRanges('R', 'Q'),
      where,
      ...statistics,
    },
  ),
  filter: declare('Filter', 'Filtered fields, or what the filter removes.', {
    width: number({ label: 'Width', help: 'The filter’s width Δ, a length.', above: 0 }),
    shape: choice({ label: 'Shape', help: 'The kernel.', default: 'gaussian' }, [
      'gaussian',
      'box',
      'sharp',
      'helmholtz',
    ]),
    keep: choice({ label: 'Keep', help: 'Which scales to keep.', default: 'large' }, ['large', 'small']),
    fields,
    along: axes('Along', 'Periodic axes. By default all.'),
    ...snapshots,
  }),
  difference: declare('Difference', 'This run less another, on any grid: norms against time, and the last fields.', {
    other: path({ label: 'Other run', help: 'It is interpolated to the points of this one.' }),
    other_time: optional(
      number({ label: 'Its time', help: 'Compare with its snapshot nearest this time. By default, equal times.' }),
    ),
    fields,
    ...snapshots,
  }),
  crop: declare('Crop', 'The fields on a part of the grid.', { ...place, fields, ...snapshots }),
  remesh: declare('Remesh', 'The fields on another grid, interpolated at the order of their basis.', {
    points: list(
      { label: 'Points', help: 'One count for each axis of the grid, x first.' },
      number({ label: 'Points', integer: true, least: 2, most: 16_384 }),
    ),
    uniform: flag({ label: 'Even spacing', help: 'Space bounded axes evenly, not as they are.', default: false }),
    fields,
    ...snapshots,
  }),
  records: declare('Planes and towers', 'A plane or tower that the run saved at its steps, joined in time.', {
    record: optional(text({ label: 'Record', help: 'Its name in the case. By default the first.' })),
    fields: names('Fields', 'By default all that it holds.'),
    ...snapshots,
  }),
};

export type AnalysisName = keyof typeof ANALYSES;
export type OptionsOf<Name extends AnalysisName> = Values<(typeof ANALYSES)[Name]['keys']>;
export type Places = Partial<Values<typeof place>>;
export type Averaging = Partial<Values<typeof averaging>> & Places;
export type Times = Partial<Values<typeof snapshots>>;

export const ANALYSIS_NAMES = Object.keys(ANALYSES) as [AnalysisName, ...AnalysisName[]];
/** These turn each snapshot into another. */
export const TRANSFORMS = ['filter', 'crop', 'remesh'] as const satisfies AnalysisName[];
export const isTransform = (name: AnalysisName): name is (typeof TRANSFORMS)[number] =>
  TRANSFORMS.some((other) => other === name);
