/** One time of a plain NetCDF file, with its dimensions in our order and its coordinates ascending. */
import type { Attributes } from '../../../analysis/dataset';
import { recogniseAxis } from '../../../analysis/fieldGrid';
import { countOf, DataFile, type FullRange, type Range, sizeOf, type VariableInfo } from '../../dataFile';
import type { Layout, LayoutAxis } from './layout';

/** A packed value is multiplied by its scale and added to its offset. */
const PACKING = ['scale_factor', 'add_offset', '_FillValue', 'missing_value'];

export class PlainSnapshot extends DataFile {
  readonly path: string;
  readonly attributes: Attributes;
  readonly variables: readonly VariableInfo[];

  /** `guesses` holds the basis of each axis that declares none. It takes over `file`. */
  constructor(
    private readonly file: DataFile,
    private readonly layout: Layout,
    private readonly record: number,
    time: number,
    guesses: ReadonlyMap<string, string> = new Map(),
  ) {
    super();
    this.path = file.path;
    const kept = Object.entries(file.attributes).filter(([name]) =>
      ['step', 'viscosity', 'simson_flow_type'].includes(name),
    );
    this.attributes = { ...Object.fromEntries(kept.filter(([, value]) => Number.isFinite(value))), time };
    const [dimensions, shape] = [layout.axes.map(({ name }) => name), layout.axes.map(({ points }) => points.length)];
    this.variables = [
      ...layout.axes.toReversed().map(({ name, points, basis }) => ({
        name,
        dimensions: [name],
        shape: [points.length],
        attributes: {
          long_name: name,
          ...(basis ? { basis } : { basis: guesses.get(name) ?? 'compact6', is_basis_guessed: 1 }),
        },
      })),
      ...[...layout.fields].map(([name, { attributes }]) => ({
        name,
        dimensions,
        shape,
        attributes: { long_name: String(attributes.long_name || name), units: String(attributes.units ?? '') },
      })),
    ];
  }

  protected readBlock(name: string, block: readonly FullRange[], values: Float64Array): void {
    const { axes, fields, timeDimension } = this.layout;
    const field = fields.get(name);
    if (!field) {
      const [{ points }, [[from, , stride]]] = [axes.find((axis) => axis.name === name) as LayoutAxis, block];
      return values.set(values.map((_, i) => points[from + i * stride]));
    }
    const counts = block.map(countOf);
    const places = field.dimensions.map((dimension) => axes.findIndex((axis) => axis.dimension === dimension));
    const ranges = places.map((place, d): Range => {
      if (place < 0) return field.dimensions[d] === timeDimension ? [this.record, this.record + 1] : [0, 1];
      const [from, to, stride] = block[place];
      const [size, last] = [field.shape[d], from + (counts[place] - 1) * stride];
      return axes[place].isReversed ? [size - 1 - last, size - from, stride] : [from, to, stride];
    });
    const stored = this.file.read(field.name, ranges);
    const sizes = places.map((place) => counts[place] ?? 1);
    const steps = axes.map(
      ({ isReversed }, place) => (isReversed ? -1 : 1) * sizeOf(sizes.slice(places.indexOf(place) + 1)),
    );
    const first = steps.reduce((sum, step, place) => sum - Math.min(0, step) * (counts[place] - 1), 0);
    const [scale = 1, offset = 0, ...missing] = PACKING.map((key) => field.attributes[key]).map((value) =>
      typeof value === 'number' ? value : undefined,
    );
    const [[n0, n1 = 1, n2 = 1], [s0, s1 = 0, s2 = 0]] = [counts.toReversed(), steps.toReversed()];
    for (let k = 0, n = 0; k < n2; k++) {
      for (let j = 0; j < n1; j++) {
        for (let i = 0, at = first + k * s2 + j * s1; i < n0; i++, at += s0) {
          const value = stored[at];
          values[n++] = value === missing[0] || value === missing[1] ? NaN : value * scale + offset;
        }
      }
    }
  }

  close(): void {
    this.file.close();
  }
}

const LINES_TRIED = 5;
const FIELDS_TRIED = 4;
/** How much rougher than anywhere else a periodic field may be across its ends. */
const ROUGHNESS_ALLOWED = 1.5;

/** Whether the fields run on smoothly from the end of an axis to its start, judged by their third differences. */
function joinsUp(snapshot: PlainSnapshot, layout: Layout, along: LayoutAxis): boolean {
  const count = along.points.length;
  let varies = false;
  const joins = [...layout.fields.keys()].slice(0, FIELDS_TRIED).every((name) => {
    const largest = { within: 0, across: 0 };
    for (let line = 0; line < LINES_TRIED; line++) {
      const ranges = layout.axes.map((axis, d): Range | undefined => {
        const index = Math.floor((((line + 0.3) / LINES_TRIED + 0.37 * d) % 1) * axis.points.length);
        return axis === along ? undefined : [index, index + 1];
      });
      const f = snapshot.read(name, ranges);
      const roundOff = 1e-6 * f.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      for (let i = 0; i < count; i++) {
        const third = f[(i + 3) % count] - 3 * f[(i + 2) % count] + 3 * f[(i + 1) % count] - f[i];
        const part = i + 3 < count ? 'within' : 'across';
        if (Math.abs(third) > roundOff) largest[part] = Math.max(largest[part], Math.abs(third));
      }
    }
    varies ||= largest.within + largest.across > 0;
    return largest.across <= ROUGHNESS_ALLOWED * largest.within;
  });
  return varies ? joins : along.name !== 'z';
}

/** An axis that declares no basis is periodic if it is evenly spaced and the fields join up along it. */
export function guessBases(snapshot: PlainSnapshot, layout: Layout): Map<string, string> {
  const guesses = layout.axes
    .filter(({ basis }) => !basis)
    .map((axis) => {
      const { basis } = recogniseAxis(axis.name, axis.points, 'fourier');
      const isKnown = basis === 'chebyshev' || (basis === 'fourier' && joinsUp(snapshot, layout, axis));
      return [axis.name, isKnown ? basis : 'compact6'] as const;
    });
  return new Map(guesses);
}
