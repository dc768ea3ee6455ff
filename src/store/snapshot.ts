/** A snapshot opened for looking at. It relies on the file alone wherever it can, so a run with a faulty case opens. */
import { setImmediate } from 'node:timers/promises';
import type { Dataset } from '../analysis/dataset';
import { type FieldContext, fieldRecipe } from '../analysis/derivedFields';
import {
  type Block,
  closedPoints,
  type FieldAxis,
  recogniseAxis,
  type Selection,
  selectPoints,
} from '../analysis/fieldGrid';
import { MappedPlane } from '../analysis/mappedPlane';
import { sampleField, type Span } from '../analysis/sampleField';
import { AXES, type AxisName } from '../case/axes';
import { asAttribute, silhouettesAt } from '../case/bodies/silhouettes';
import { settingsOf } from '../case/check';
import { constantScope } from '../case/constants';
import { TRUE_COORDINATES } from '../case/planeMap';
import { MAX_POINTS } from '../case/schema';
import { evaluate } from '../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../formula/parse';
import { GEOMETRIES } from '../physics/geometry';
import { stratifiedFields } from '../physics/stratifiedFields';
import type { TomlTable } from '../schema/keys';
import { InputError } from '../schema/problem';
import { parseToml, valueAt } from '../schema/toml';
import type { DataFile } from './dataFile';
import { seriesFile } from './runDirectory';
import { type SavedRun, withMember } from './savedRun';

export const MAX_SLICE_POINTS = 4096;

export function caseTable(run: SavedRun): TomlTable {
  try {
    return parseToml(run.caseText());
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

function viscosityOf(table: TomlTable, constants: Scope): number | undefined {
  try {
    return evaluate(parseFormula(String(valueAt(table, ['fluid', 'viscosity']) ?? ''), constants));
  } catch (error) {
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

function readAxes(file: DataFile, table: TomlTable): FieldAxis[] {
  return AXES.toReversed().flatMap((name) => {
    const variable = file.variables.find((candidate) => candidate.name === name);
    if (!variable) return [];
    const { shape, attributes } = variable;
    const points = shape.length === 1 && shape[0] <= MAX_POINTS ? file.read(name) : new Float64Array();
    if (!points.length || !points.every((at, i) => Number.isFinite(at) && (i === 0 || at > points[i - 1])))
      throw new InputError(`${file.path} is damaged: ${name} must be 1 to ${MAX_POINTS} ascending coordinates.`);
    const inCase = valueAt(table, ['grid', name]) && (valueAt(table, ['grid', name, 'basis']) ?? 'fourier');
    return [recogniseAxis(name, points, attributes.basis ?? inCase)];
  });
}

/** The true coordinates, if the file names them. A periodic x gains its far end. */
function readMap(file: DataFile, axes: readonly FieldAxis[]): MappedPlane | undefined {
  const [x, z] = ['x', 'z'].map((name) => axes.find((axis) => axis.name === name));
  if (file.attributes.coordinates !== TRUE_COORDINATES.join(' ') || !x || !z) return undefined;
  const [columns, rows] = [x.points.length, z.points.length];
  const [trueX, trueZ] = TRUE_COORDINATES.map((name, i) => {
    const values = `${file.variable(name).shape}` === `${rows},${columns}` ? file.read(name) : undefined;
    if (!values?.every(Number.isFinite) || Math.min(columns, rows) < 2)
      throw new InputError(`${file.path} is damaged: ${name} must be finite, on (z, x).`);
    if (!x.period) return values;
    const beyond = i ? 0 : x.period;
    return Float64Array.from({ length: rows * (columns + 1) }, (_, n) => {
      const [row, column] = [Math.floor(n / (columns + 1)), n % (columns + 1)];
      return column < columns ? values[row * columns + column] : values[row * columns] + beyond;
    });
  });
  return new MappedPlane({
    x: closedPoints(x),
    z: z.points,
    trueX,
    trueZ,
    turnsVelocity: file.attributes.geometry === 'spherical',
  });
}

export class Snapshot {
  /** In the order of storage: z, y, x. */
  readonly axes: readonly FieldAxis[];
  readonly fields: readonly { name: string; description: string }[];
  readonly time: number;
  readonly context: FieldContext;
  /** The attribute that lets a slice be drawn with its bodies. */
  readonly bodies: () => { bodies?: string };
  readonly map?: MappedPlane;

  constructor(
    readonly file: DataFile,
    table: TomlTable,
    private readonly signal?: AbortSignal,
  ) {
    this.axes = readAxes(file, table);
    this.map = readMap(file, this.axes);
    const isCoordinate = (name: string): boolean =>
      this.axes.some((axis) => axis.name === name) || (!!this.map && TRUE_COORDINATES.some((other) => other === name));
    const layout = `${this.axes.map(({ name }) => name)}|${this.axes.map(({ points }) => points.length)}`;
    this.fields = file.variables
      .filter(({ name }) => !isCoordinate(name))
      .filter(({ dimensions, shape }) => shape.length > 0 && `${dimensions}|${shape}` === layout)
      .map(({ name, attributes }) => ({ name, description: String(attributes.long_name ?? name) }));
    if (this.fields.length === 0) throw new InputError(`${file.path} is not a snapshot: it has no field on (z, y, x).`);
    this.time = Number(file.attributes.time);
    if (!Number.isFinite(this.time)) throw new InputError(`${file.path} is not a snapshot: it has no time.`);
    const constants = constantScope(valueAt(table, ['constants']));
    const settings = settingsOf(table);
    this.bodies = () => asAttribute(silhouettesAt(settings, this.time, JSON.stringify(table)));
    this.context = {
      fields: this.fields.map(({ name }) => name),
      axes: this.axes.map(({ name }) => name),
      time: this.time,
      constants,
      geometry: GEOMETRIES.find((name) => name === file.attributes.geometry),
      isMapped: !!this.map,
      viscosity: viscosityOf(table, constants),
      stratified: settings && stratifiedFields(settings),
    };
  }

  /** A saved field; or how far a true coordinate lies from the grid's own, which is periodic if the axis is. */
  private read(field: string, spans: readonly Span[]): Float64Array {
    const [{ map }, shift] = [this, TRUE_COORDINATES.findIndex((name) => name === field)];
    if (!map || shift < 0) return this.file.read(field, spans);
    const [[bottom, top], [left, right]] = [spans[0], spans[spans.length - 1]];
    const [width, depth] = [right - left, spans.length === 3 ? spans[1][1] - spans[1][0] : 1];
    return Float64Array.from({ length: width * depth * (top - bottom) }, (_, n) => {
      const [i, k] = [left + (n % width), bottom + Math.floor(n / (width * depth))];
      return shift ? map.trueZ[k * map.x.length + i] - map.z[k] : map.trueX[k * map.x.length + i] - map.x[i];
    });
  }

  /** `field` is a saved field, a derived one or a formula. The event loop gets turns during the work. */
  sample(field: string, selection: Selection): Promise<Block> {
    const pause = async (): Promise<void> => {
      await setImmediate();
      this.signal?.throwIfAborted();
    };
    const source = { axes: this.axes, read: this.read.bind(this), pause };
    return sampleField(source, fieldRecipe(field, this.context), selection);
  }
}

/** `index` is the number of the file in fields/; the last one by default. */
export async function withSnapshot<T>(
  run: SavedRun,
  index: number | undefined,
  use: (snapshot: Snapshot) => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const chosen = index ?? run.indices('fields').at(-1);
  if (chosen === undefined) throw new InputError(`${run.path} has no snapshot yet.`);
  return withMember(run, seriesFile('fields', chosen), (file) => use(new Snapshot(file, caseTable(run), signal)));
}

export interface SliceRequest {
  /** The number of the file in fields/; the last one by default. */
  readonly snapshot?: number;
  /** A saved field, a derived one or a formula. */
  readonly field: string;
  /** The cut is the grid plane across this axis that is nearest to `position`. Fewer dimensions come whole. */
  readonly axis: AxisName;
  readonly position: number;
  readonly maxPoints?: number;
  /** Adds the far end of periodic axes, so that the slice fills the box. */
  readonly closed?: boolean;
}

/** The coordinates, slowest first, and then the field: the form of a live frame's slice. A mapped plane has its map. */
export function readSlice(run: SavedRun, request: SliceRequest): Promise<Dataset & { map?: MappedPlane }> {
  const { field, axis, maxPoints = MAX_SLICE_POINTS, closed } = request;
  return withSnapshot(run, request.snapshot, async (snapshot) => {
    const { axes, time } = snapshot;
    const block = await snapshot.sample(field, selectPoints(axes, { cut: request, maxPoints, closed }));
    const dimensions = axes.map(({ name }) => name).filter((name) => axes.length < 3 || name !== axis);
    const position = axes.length < 3 ? 0 : block[axis][0];
    return {
      attributes: { step: snapshot.file.attributes.step ?? 0, time, field, axis, position, ...snapshot.bodies() },
      map: `${dimensions}` === 'z,x' ? snapshot.map : undefined,
      variables: [
        ...dimensions.map((name) => ({
          name,
          dimensions: [name],
          values: block[name],
          attributes: { long_name: name },
        })),
        { name: field, dimensions, values: block.values },
      ],
    };
  });
}
