/** What the fringe and the window have in common: the flow that they let in. */
import type { Expression } from '../../formula/expression';
import { choice, either, list, number, optional, path, table, type Values } from '../../schema/keys';
import { type FieldFormulas, fieldFormulas } from '../fieldFormulas';
import type { PlateCase } from '../plate/baseFlow';
import type { BoundaryLayer } from '../plate/keys';

export const inflowKeys = {
  toward: either(
    {
      label: 'Toward',
      help: 'The initial formulas, their mean over x and y, or other formulas. Where there is a boundary layer or a saved base flow, it takes the place of the first two, and formulas are added to it.',
      default: 'initial',
    },
    [
      choice({ label: 'The start', example: 'initial' }, ['initial', 'initial-mean']),
      fieldFormulas({ label: 'Formulas', example: { u: 1 } }, 'L/T'),
    ],
  ),
  base_flow: optional(
    path({
      label: 'Saved base flow',
      help: 'A snapshot or a run directory that covers this box, in the same coordinates. Its mean over the span is used, and is added to the start.',
      example: '',
    }),
  ),
  blend_start: optional(
    number({
      label: 'Blending starts at',
      help: 'From this x on, a base flow that varies with x is blended into the one that enters.',
      unit: 'L',
    }),
  ),
  blend_length: optional(
    number({
      label: 'Blending length',
      help: 'By default, up to the fall of a fringe or the end of a window.',
      unit: 'L',
      above: 0,
    }),
  ),
  waves: list(
    {
      label: 'Incoming waves',
      help: 'The fastest-growing Orr-Sommerfeld mode of the inflow profile, for each frequency and ky. Its amplitude is the peak of its largest velocity component at the inflow.',
      default: [],
      families: ['layer'],
    },
    table(
      { label: 'Wave', example: { frequency: 0.1, amplitude: 1e-4 } },
      {
        frequency: number({ label: 'Angular frequency', unit: '1/T', above: 0 }),
        ky: number({ label: 'Wavenumber in y', unit: '1/L', default: 0 }),
        amplitude: number({ label: 'Amplitude', unit: 'L/T' }),
      },
    ),
  ),
};

export type Inflow = Values<typeof inflowKeys> & {
  /** The fields of `base_flow`, once the file is read. */
  readonly saved?: ReadonlyMap<string, Expression>;
  /** u, v and w of the waves, once their modes are found. */
  readonly waveVelocity?: readonly Expression[];
};

export const fringeKeys = {
  start: number({ label: 'Starts at', help: 'The x at which the useful part of the box ends.', unit: 'L' }),
  end: optional(
    number({ label: 'Ends at', help: 'By default, at the end of the x axis. Past that, it wraps round.', unit: 'L' }),
  ),
  strength: number({
    label: 'Strength λ',
    help: 'The peak rate. A disturbance at the speed U falls by exp(-∫λ dx/U). It limits the step to about 2.5/λ.',
    unit: '1/T',
    above: 0,
  }),
  rise: optional(number({ label: 'Rise', help: 'By default, 3/4 of the fringe.', unit: 'L', above: 0 })),
  fall: optional(number({ label: 'Fall', help: 'By default, 1/4 of the fringe.', unit: 'L', above: 0 })),
  continuity: choice(
    {
      label: 'Continuity',
      help: 'Whether the cross-stream velocity is corrected so that the blended flow has no divergence.',
      default: 'corrected',
    },
    ['corrected', 'ignored'],
  ),
  ...inflowKeys,
};

const tolerance = { above: 0, most: 0.1, default: 2.2e-16 };

export const windowKeys = {
  flat: list(
    {
      label: 'Flat between',
      help: 'The window is 1 between these x, and within 1% of it much farther out. A shorter range gives gentler flanks.',
      unit: 'L',
    },
    number({ label: 'x', unit: 'L' }),
    ['from', 'to'],
  ),
  flat_tolerance: number({ label: 'Flat to within', help: '1 - W at the ends of that range.', ...tolerance }),
  end_value: number({ label: 'Value at the ends', help: 'W at the ends of the x axis.', ...tolerance }),
  ...inflowKeys,
};

export type Fringe = Values<typeof fringeKeys> & Inflow;
export type Window = Values<typeof windowKeys> & Inflow;

/** The parts of a case that say what flows in. */
export interface InflowCase extends PlateCase {
  readonly scalars: ReadonlyMap<string, { readonly release_time: number; readonly diffusivity: number }>;
  readonly initial: FieldFormulas;
  readonly start: { readonly field?: object; readonly turbulent?: object };
  readonly boundary_layer: BoundaryLayer | undefined;
  readonly fringe: Fringe | undefined;
  readonly window: Window | undefined;
}

export const inflowOf = ({ fringe, window }: InflowCase): Inflow | undefined => fringe ?? window;
export const inflowName = ({ fringe }: InflowCase): 'fringe' | 'window' => (fringe ? 'fringe' : 'window');
