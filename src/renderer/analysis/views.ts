/** The plots that a result offers by itself. */
import { readyPlots } from '../../analysis/curves/columns';
import { columnLabel, literalLabel } from '../../figure/labels';
import { newPanel, type Panel } from '../../figure/schema';
import { COLOUR_NAMES, LINES } from '../../figure/styles';
import type { ResultContents, ResultMap } from '../../service/api/analyses';
import { capitalised } from '../plots/series';

export interface ResultView {
  readonly title: string;
  readonly panel: Panel;
  /** The dimension across which a variable of three is cut. */
  readonly cut?: ResultMap['axes'][number];
}

function mapView(table: string, { name, description, isLog, axes }: ResultMap): ResultView {
  const cut = axes.length === 3 ? axes[0] : undefined;
  const shown = axes.slice(-2);
  const [y, x] = shown[0].name === 'time' ? shown.toReversed() : shown;
  const position = cut?.points.at(cut.name === 'time' ? -1 : cut.points.length >> 1) ?? 0;
  const axis = cut?.name === 'y' || cut?.name === 'x' ? cut.name : 'z';
  const field = { table, name, axis, position, log: isLog || undefined } as const;
  const title = `${capitalised(description)} (${x.name}, ${y.name})`.replaceAll('_value', '');
  return { title, cut, panel: newPanel({ field, x: { log: x.isLog }, y: { log: y.isLog } }) };
}

/** Colour fields lead where they are the point of the analysis: in a result whose first array is one. */
export function viewsOf(table: string, { columns, maps, leading }: ResultContents): ResultView[] {
  const lines = readyPlots(columns).map(({ title, x, ys }): ResultView => {
    const curves = ys.map((y, index) => ({
      table,
      x: x.name,
      y: y.name,
      label: ys.length === 1 ? undefined : y.name.length > 2 ? literalLabel(y.description) : columnLabel(y),
      line: LINES[Math.floor(index / COLOUR_NAMES.length) % (LINES.length - 1)],
    }));
    return { title: capitalised(title), panel: newPanel({ curves, x: { log: !!x.isLog }, y: { log: !!ys[0].isLog } }) };
  });
  const fields = maps.map((map) => mapView(table, map));
  return maps.at(0)?.name === leading ? [...fields, ...lines] : [...lines, ...fields];
}
