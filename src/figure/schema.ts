/** The keys of a figure file. Free of Node: the editor works on the same values. */
import { RUN_DATA } from '../analysis/curves/source';
import { choice, flag, type Key, list, number, optional, path, table, text, type ValueOf } from '../schema/keys';
import { COLOUR_MAP_NAMES } from './colourMaps';
import { LINES, MARKERS } from './styles';

/** Defaults are part of the format: a file leaves them out. */
export const FIGURE_FORMAT = 1;
export const MAX_PANELS = 26;
export const MAX_CURVES = 200;
export const DPI = { least: 50, most: 2400 };

export const LEGEND_PLACES = ['auto', 'top-right', 'top-left', 'bottom-right', 'bottom-left', 'above', 'none'] as const;
export const EXPORT_FORMATS = ['pdf', 'svg', 'png', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const interval = (label: string): Key<readonly number[] | undefined> =>
  optional(list({ label }, number({ label, least: -1e300, most: 1e300 }), ['from', 'to']));
const snapshot = optional(number({ label: 'Snapshot', integer: true, least: 0 }));
const label = optional(text({ label: 'Label' }));

const axis = table(
  { label: 'Axis', default: {} },
  { label, log: flag({ label: 'Logarithmic', default: false }), range: interval('Range') },
);

const curve = table(
  { label: 'Curve' },
  {
    run: optional(path({ label: 'Run' })),
    data: optional(choice({ label: 'Data' }, RUN_DATA)),
    snapshot,
    table: optional(path({ label: 'Table' })),
    x: text({ label: 'x', help: 'Give a column or a formula of columns.' }),
    y: text({ label: 'y', help: 'Give a column or a formula of columns.' }),
    between: interval('Between'),
    every: optional(number({ label: 'Every', integer: true, least: 1 })),
    label,
    colour: optional(text({ label: 'Colour' })),
    line: optional(choice({ label: 'Line' }, LINES)),
    marker: optional(choice({ label: 'Marker' }, MARKERS)),
  },
);

const field = table(
  { label: 'Colour field' },
  {
    run: optional(path({ label: 'Run' })),
    snapshot,
    table: optional(path({ label: 'NetCDF file' })),
    name: text({ label: 'Field', help: 'Give a saved field, a derived one or a formula.' }),
    axis: choice({ label: 'Cut across', default: 'y' }, ['x', 'y', 'z']),
    position: number({ label: 'Position', default: 0 }),
    log: optional(flag({ label: 'Logarithmic' })),
    colour_map: optional(choice({ label: 'Colour map' }, COLOUR_MAP_NAMES)),
    range: interval('Range'),
    label,
  },
);

export const PANEL_KEYS = {
  title: optional(text({ label: 'Title' })),
  span: number({ label: 'Columns spanned', integer: true, least: 1, most: 6, default: 1 }),
  aspect: optional(number({ label: 'Height over width', least: 0.05, most: 5 })),
  legend: choice({ label: 'Legend', default: 'auto' }, LEGEND_PLACES),
  x: axis,
  y: axis,
  field: optional(field),
  image: optional(path({ label: 'Picture' })),
  curves: list({ label: 'Curves', default: [] }, curve),
};
const panel = table({ label: 'Panel' }, PANEL_KEYS);

export const FIGURE_KEYS = {
  format: number({ label: 'Format', integer: true, least: 1, default: FIGURE_FORMAT }),
  width: number({ label: 'Width', unit: 'mm', least: 30, most: 600, default: 135 }),
  columns: optional(number({ label: 'Columns', integer: true, least: 1, most: 6 })),
  font_size: number({ label: 'Font size', unit: 'pt', least: 4, most: 36, default: 9 }),
  line_width: number({ label: 'Line width', unit: 'pt', least: 0.1, most: 5, default: 0.9 }),
  dpi: number({ label: 'Resolution', integer: true, ...DPI, default: 600 }),
  letters: flag({ label: 'Letter the panels', default: true }),
  panels: list({ label: 'Panels', default: [] }, panel),
};
export const figureKey = table({ label: 'Figure' }, FIGURE_KEYS);

/** The editor changes values in place, and leaves optional ones out. */
type Editable<T> = T extends readonly (infer Item)[]
  ? Editable<Item>[]
  : T extends object
    ? { -readonly [K in keyof T as undefined extends T[K] ? never : K]: Editable<T[K]> } & {
        -readonly [K in keyof T as undefined extends T[K] ? K : never]?: Editable<T[K]>;
      }
    : T;

export type Figure = Editable<ValueOf<typeof figureKey>>;
export type Panel = Editable<ValueOf<typeof panel>>;
export type Axis = Editable<ValueOf<typeof axis>>;
export type Curve = Editable<ValueOf<typeof curve>>;
export type Field = Editable<ValueOf<typeof field>>;

export const newPanel = (parts: Partial<Panel> = {}): Panel => ({
  span: 1,
  legend: 'auto',
  x: { log: false },
  y: { log: false },
  curves: [],
  ...parts,
});

/** Widths of a column and of a page of type, in mm. */
export const JOURNAL_WIDTHS = [
  { name: 'J. Fluid Mech.', width: 135 },
  { name: 'AIP, one column', width: 85 },
  { name: 'AIP, two columns', width: 170 },
  { name: 'APS, one column', width: 86 },
  { name: 'APS, two columns', width: 178 },
  { name: 'Elsevier, one column', width: 90 },
  { name: 'Elsevier, 1.5 columns', width: 140 },
  { name: 'Elsevier, two columns', width: 190 },
] as const;
