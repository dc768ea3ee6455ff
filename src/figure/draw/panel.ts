/** One panel, drawn about the top left corner of its frame. */
import { extentOf, isDrawable, pick, type Points, thin, withoutRoundOff } from '../../analysis/curves/thinning';
import type { DrawnCurve, PanelContent } from '../content';
import { horizontalAxis, type Pen, rule, verticalAxis } from './axes';
import { drawTrace, traceOf } from './curves';
import { bodyShapes, colourBarImage, fieldImage } from './field';
import { legendAbove, legendInside } from './legend';
import { boundsOf, type Box, type Point, rectangle, type Shape } from './shapes';
import { place } from './text';
import { automaticScale, type Scale, shareOf } from './ticks';

const USUAL_ASPECT = 0.72;
/** A colour field keeps its true shape between these ratios of height to width. */
const TRUE_ASPECTS = [0.08, 2.5];
/** A mapped plane is there to show its shape. */
const TALLEST_MAP = 5;
/** A strip is 0.07 mm on a page of the Journal of Fluid Mechanics, a fifth of the width of a line. */
const STRIPS = 2000;
/** Far enough outside the frame not to bend a line that leaves it, and near enough not to overflow. */
const FAR = 1e9;
/** In ems. */
const BAR = { gap: 0.7, width: 0.8 };

export interface PanelDrawing {
  readonly frame: Box;
  /** The frame and all that surrounds it. */
  readonly bounds: Box;
  readonly labelOffset: number;
  /** Bitmaps are costly, so they are made only once the layout has settled. */
  shapes(): Shape[];
}

export type PanelPainter = (width: number, labelOffset?: number) => PanelDrawing;

/** The extent along one axis of the points that the other axis shows. */
function visibleExtent({ panel, curves }: PanelContent, axis: 'x' | 'y'): [number, number] {
  const otherName = axis === 'x' ? 'y' : 'x';
  const { log, range = [-Infinity, Infinity] } = panel[otherName];
  const extents = curves.map((curve) => {
    const other = curve[otherName];
    const isShown = (value: number): boolean =>
      isDrawable(value, log) && (axis === 'x' || (value >= range[0] && value <= range[1]));
    return extentOf(
      curve[axis].map((value, row) => (isShown(other[row]) ? value : NaN)),
      panel[axis].log,
    );
  });
  return [Math.min(...extents.map(([low]) => low)), Math.max(...extents.map(([, high]) => high))];
}

function scaleOf(content: PanelContent, axis: 'x' | 'y'): Scale {
  const { log: isLog, range } = content.panel[axis];
  const { field } = content;
  const points = field?.map?.[axis === 'x' ? 'trueX' : 'trueZ'] ?? field?.[axis];
  const [from, to] = range ?? (points ? extentOf(points, isLog) : []);
  return from < to ? { from, to, isLog } : automaticScale(visibleExtent(content, axis), isLog, axis === 'x');
}

/** A line keeps its outline. Markers without a line keep one point in each small cell, so that a cloud stays filled. */
function reduced(curve: DrawnCurve, { x, y }: Record<'x' | 'y', Scale>): Points {
  if (curve.line !== 'none')
    return thin(curve, { range: [x.from, x.to], logX: x.isLog, logY: y.isLog, strips: STRIPS });
  if (curve.x.length <= 4 * STRIPS) return curve;
  const cells = STRIPS / 8;
  const rows = new Map<number, number>();
  curve.x.forEach((value, row) => {
    const [i, j] = [shareOf(x, value), shareOf(y, curve.y[row])].map((share) =>
      share >= 0 && share <= 1 ? Math.round(share * cells) : NaN,
    );
    rows.set(i * (cells + 1) + j, row);
  });
  return pick(curve, [...rows.values()]);
}

function heading(title: string | undefined, frame: Box, pen: Pen): Shape[] {
  return title
    ? [place(title, frame.width / 2, -0.35 * pen.fontSize, pen.fontSize, { along: 0.5, across: 'bottom' })]
    : [];
}

function plotPainter(content: PanelContent, pen: Pen): PanelPainter {
  const { panel, curves, field, labels } = content;
  const scales = { x: scaleOf(content, 'x'), y: scaleOf(content, 'y') };
  const thinned = curves.map((curve) => reduced(curve, scales));
  const entries = curves.filter(({ label }) => label);
  const trueAspect = (scales.y.to - scales.y.from) / (scales.x.to - scales.x.from);
  const isSpatial = field && [field.names.x, field.names.y].every((name) => /^r?[xyz]$/.test(name));
  const keepsShape =
    isSpatial &&
    !panel.x.log &&
    !panel.y.log &&
    trueAspect >= TRUE_ASPECTS[0] &&
    trueAspect <= (field?.map ? TALLEST_MAP : TRUE_ASPECTS[1]);
  const aspect = panel.aspect ?? (keepsShape ? trueAspect : USUAL_ASPECT);
  const share = (scale: Scale, value: number): number => Math.min(Math.max(shareOf(scale, value), -FAR), FAR);

  return (width, labelOffset) => {
    const frame = { x: 0, y: 0, width, height: aspect * width };
    const traces = thinned.map(({ x, y }, index) => {
      const points = Array.from(x, (value, row): Point | undefined =>
        isDrawable(value, scales.x.isLog) && isDrawable(y[row], scales.y.isLog)
          ? [width * share(scales.x, value), frame.height * (1 - share(scales.y, y[row]))]
          : undefined,
      );
      return traceOf(points, curves[index], frame);
    });
    const options = { isOutward: !!field, labelOffset };
    const ordinate = verticalAxis(scales.y, labels.y, frame, pen, options);
    const around = [
      ...horizontalAxis(scales.x, labels.x, frame, pen, options),
      ...ordinate.shapes,
      ...heading(panel.title, frame, pen),
    ];
    const bar = { ...frame, x: width + BAR.gap * pen.fontSize, width: BAR.width * pen.fontSize };
    if (field) {
      const scale = { from: field.range[0], to: field.range[1], isLog: !!field.isLog };
      around.push(
        rule(rectangle(bar), pen),
        ...verticalAxis(scale, field.label, bar, pen, { isOutward: true, isRight: true }).shapes,
      );
    }
    const legend = legendInside(entries, field && panel.legend === 'auto' ? 'above' : panel.legend, traces, frame, pen);
    around.push(...(legend ?? legendAbove(entries, frame, boundsOf(frame, around).y, pen)));
    const shapes = (): Shape[] => [
      ...(field ? [fieldImage(field, scales, frame, pen.dpi), colourBarImage(field, bar, pen.dpi)] : []),
      ...(field ? bodyShapes(field, scales, frame) : []),
      ...traces.flatMap((trace, index) => drawTrace(trace, curves[index], pen)),
      ...around,
    ];
    return { frame, bounds: boundsOf(frame, around), labelOffset: ordinate.labelOffset, shapes };
  };
}

export function panelPainter(content: PanelContent, pen: Pen): PanelPainter {
  const { picture, panel } = content;
  const shown = (curve: DrawnCurve): DrawnCurve =>
    panel.y.log && !panel.y.range ? { ...curve, y: withoutRoundOff(curve.y) } : curve;
  if (!picture) return plotPainter({ ...content, curves: content.curves.map(shown) }, pen);
  return (width) => {
    const frame = { x: 0, y: 0, width, height: (width * picture.height) / picture.width };
    const title = heading(panel.title, frame, pen);
    return {
      frame,
      bounds: boundsOf(frame, title),
      labelOffset: 0,
      shapes: () => [{ kind: 'image', png: picture.png, ...frame }, ...title],
    };
  };
}
