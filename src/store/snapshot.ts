/** A snapshot opened for looking at. It relies on the file alone wherever it can, so a run with a faulty case opens. */
import { setImmediate } from 'node:timers/promises';
import type { Dataset } from '../analysis/dataset';
import { type FieldContext, fieldRecipe } from '../analysis/derivedFields';
import { type Block, type FieldAxis, recogniseAxis, type Selection, selectPoints } from '../analysis/fieldGrid';
import { sampleField } from '../analysis/sampleField';
import { AXES, type AxisName } from '../case/axes';
import { asAttribute, silhouettesAt } from '../case/bodies/silhouettes';
import { settingsOf } from '../case/check';
import { constantScope } from '../case/constants';
import { MAX_POINTS } from '../case/schema';
import { evaluate } from '../formula/expression';
import { FormulaError, parseFormula, type Scope } from '../formula/parse';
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

export class Snapshot {
  /** In the order of storage: z, y, x. */
  readonly axes: readonly FieldAxis[];
  readonly fields: readonly { name: string; description: string }[];
  readonly time: number;
  readonly context: FieldContext;
  /** The attribute that lets a slice be drawn with its bodies. */
  readonly bodies: () => { bodies?: string };

  constructor(
    readonly file: DataFile,
    table: TomlTable,
    private readonly signal?: AbortSignal,
  ) {
    this.axes = readAxes(file, table);
    const layout = `${this.axes.map(({ name }) => name)}|${this.axes.map(({ points }) => points.length)}`;
    this.fields = file.variables
      .filter(({ name }) => !this.axes.some((axis) => axis.name === name))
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
      viscosity: viscosityOf(table, constants),
      stratified: settings && stratifiedFields(settings),
    };
  }

  /** `field` is a saved field, a derived one or a formula. The event loop gets turns during the work. */
  sample(field: string, selection: Selection): Promise<Block> {
    const pause = async (): Promise<void> => {
      await setImmediate();
      this.signal?.throwIfAborted();
    };
    const source = { axes: this.axes, read: this.file.read.bind(this.file), pause };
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

/** The coordinates, slowest first, and then the field: the form of a live frame's slice. */
export function readSlice(run: SavedRun, request: SliceRequest): Promise<Dataset> {
  const { field, axis, maxPoints = MAX_SLICE_POINTS, closed } = request;
  return withSnapshot(run, request.snapshot, async (snapshot) => {
    const { axes, time } = snapshot;
    const block = await snapshot.sample(field, selectPoints(axes, { cut: request, maxPoints, closed }));
    const dimensions = axes.map(({ name }) => name).filter((name) => axes.length < 3 || name !== axis);
    const position = axes.length < 3 ? 0 : block[axis][0];
    return {
      attributes: { step: snapshot.file.attributes.step ?? 0, time, field, axis, position, ...snapshot.bodies() },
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
