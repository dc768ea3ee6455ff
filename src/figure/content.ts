/** What a figure shows: its files read, its formulas evaluated and its labels settled. */
import type { Dataset } from '../analysis/dataset';
import { type Silhouettes, silhouettesIn } from '../case/bodies/silhouettes';
import type { MappedPlane } from '../analysis/mappedPlane';
import { quote } from '../formula/suggest';
import type { KeyPath } from '../schema/keys';
import { InputError } from '../schema/problem';
import { openRun } from '../store/openRun';
import { readMap } from '../store/resultFiles';
import { readSlice } from '../store/snapshot';
import { automaticRange, type ColourMapName, extremesOf, suitedColourMap, type ValueRange } from './colourMaps';
import { type CurveData, curveReader, hasDrawablePoint } from './curveData';
import { problemAt } from './document';
import { type Picture, readPicture } from './files';
import { columnLabel, literalLabel, panelLetter, symbolFor } from './labels';
import type { Field, Figure, Panel } from './schema';
import { type CurveStyle, resolveStyle } from './styles';

export interface DrawnCurve extends CurveData, Required<CurveStyle> {
  /** Empty for a curve that stays out of the legend. */
  readonly label: string;
}

export interface DrawnField {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** x fastest. */
  readonly values: Float64Array;
  readonly names: Readonly<Record<'x' | 'y' | 'values', string>>;
  readonly axisLabels: Readonly<Record<'x' | 'y', string>>;
  readonly colourMap: ColourMapName;
  readonly isLog?: boolean;
  /** Where x and y are those of a mapped plane's grid. */
  readonly map?: MappedPlane;
  readonly range: ValueRange;
  readonly bodies?: Silhouettes;
  readonly label: string;
}

export interface PanelContent {
  readonly panel: Panel;
  readonly labels: Readonly<Record<'x' | 'y', string>>;
  readonly curves: readonly DrawnCurve[];
  readonly field?: DrawnField;
  readonly picture?: Picture;
}

export interface Content {
  readonly figure: Figure;
  readonly panels: readonly PanelContent[];
  /** What the user should know of a figure that can still be drawn. Drawing adds to it. */
  readonly notes: Set<string>;
}

const nameLabel = (name: string): string => symbolFor(name) ?? literalLabel(name);

async function at<T>(path: KeyPath, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? problemAt(path, error.message) : error;
  }
}

/** A logarithmic scale of colours spans at most this many decades by itself. Below them lies round-off. */
const MOST_DECADES = 10;

function logarithmicRange(values: Float64Array): ValueRange {
  const [low, high] = automaticRange(extremesOf(values.map(Math.log10)), 'viridis');
  return [10 ** Math.max(low, high - MOST_DECADES), 10 ** high];
}

async function datasetOf(field: Field): Promise<Dataset & { map?: MappedPlane }> {
  const { run = '', table, snapshot, name, axis, position } = field;
  if (table !== undefined) return { attributes: {}, variables: await readMap(table, field) };
  return readSlice(await openRun(run), { snapshot, field: name, axis, position, closed: true });
}

async function readField(field: Field): Promise<DrawnField> {
  const { name, log: isLog = false } = field;
  const { attributes, variables, map } = await datasetOf(field);
  if (variables.length !== 3) throw new InputError('A colour field needs a run of two or three dimensions.');
  const [y, x, { values }] = variables;
  const extremes = extremesOf(values);
  const colourMap = field.colour_map ?? (isLog ? 'viridis' : suitedColourMap(extremes));
  const [yLabel, xLabel, label] = variables.map(({ name, attributes }) =>
    columnLabel({ name, description: String(attributes?.long_name ?? name) }),
  );
  return {
    x: x.values,
    y: y.values,
    values,
    names: { x: x.name, y: y.name, values: name },
    axisLabels: { x: xLabel, y: yLabel },
    colourMap,
    isLog,
    bodies: silhouettesIn(attributes),
    map,
    range: field.range
      ? [field.range[0], field.range[1]]
      : isLog
        ? logarithmicRange(values)
        : automaticRange(extremes, colourMap),
    label: field.label ?? (field.table === undefined ? nameLabel(name) : label),
  };
}

/** The quantity of the first curve, or the group of several. */
function axisLabel(curves: readonly CurveData[], axis: 'x' | 'y'): string {
  const quantities = curves.map((curve) => curve.quantities[axis]);
  const [first] = quantities;
  if (!first) return '';
  const isGroup = quantities.some(({ name, group }) => group === first.group && name !== first.name);
  return first.group && isGroup ? literalLabel(first.group) : columnLabel(first);
}

export async function readContent(figure: Figure): Promise<Content> {
  if (figure.panels.length === 0) throw problemAt([], 'The figure has no panel. Add a [[panels]] table.');
  const readCurve = curveReader();
  const notes = new Set<string>();
  const panels: PanelContent[] = [];
  for (const [index, panel] of figure.panels.entries()) {
    const curves: DrawnCurve[] = [];
    for (const [number, curve] of panel.curves.entries()) {
      const data = await at(['panels', index, 'curves', number], () => readCurve(curve));
      const label = curve.label ?? (panel.curves.length > 1 ? columnLabel(data.quantities.y) : '');
      curves.push({ ...data, ...resolveStyle(curve, number), label });
      for (const note of data.notes) notes.add(`${curve.table ?? curve.run}: ${note}`);
      if (!hasDrawablePoint(data, panel.x.log, panel.y.log))
        notes.add(`Panel (${panelLetter(index)}): ${quote(curve.y)} has no point that these axes can show.`);
    }
    const { field: wanted, image } = panel;
    const field = wanted && (await at(['panels', index, 'field'], () => readField(wanted)));
    const picture = image === undefined ? undefined : await at(['panels', index, 'image'], () => readPicture(image));
    const label = (axis: 'x' | 'y'): string =>
      panel[axis].label ?? (field ? field.axisLabels[axis] : axisLabel(curves, axis));
    panels.push({ panel, curves, field, picture, labels: { x: label('x'), y: label('y') } });
  }
  return { figure, panels, notes };
}
