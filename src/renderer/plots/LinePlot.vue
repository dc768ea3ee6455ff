<script setup lang="ts">
/** A plotly line plot that fills its parent, which must have a height. */
import type { Config, Data, Layout, LayoutAxis, PlotlyHTMLElement } from 'plotly.js';
import { onActivated, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { extentOf, isDrawable, withoutRoundOff } from '../../analysis/curves/thinning';
import { resolveStyle } from '../../figure/styles';
import { useWorkspace } from '../stores/workspace';
import { asPlainText, type Interval, screenColour, type Series } from './series';

const props = defineProps<{
  series: readonly Series[];
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** All of the data if left out. */
  xRange?: Interval;
  yRange?: Interval;
  /** A zoom and hidden curves outlast new data, but not a change of this. */
  revision?: string;
  /** Small margins and no tool bar. */
  compact?: boolean;
  hideLegend?: boolean;
}>();
/** The ranges in view. An axis that shows all of the data has none. */
const emit = defineEmits<{ zoom: [view: { x?: Interval; y?: Interval }] }>();

const DASHES = { solid: 'solid', dashed: 'dash', dotted: 'dot', 'dash-dot': 'dashdot', none: 'solid' } as const;
const SYMBOLS = {
  none: 'circle',
  circle: 'circle-open',
  square: 'square-open',
  triangle: 'triangle-up-open',
  diamond: 'diamond-open',
  cross: 'x-thin-open',
  dot: 'circle',
} as const;

const workspace = useWorkspace();
const host = useTemplateRef<HTMLDivElement>('host');
const themed = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/** On a logarithmic axis plotly would draw a line toward a zero. */
const withGaps = (values: ArrayLike<number>, isLog: boolean): Float64Array =>
  Float64Array.from(values, (value) => (isDrawable(value, isLog) ? value : NaN));

function trace(series: Series, index: number): Data {
  const style = resolveStyle(series, index);
  const color = screenColour(style.colour, workspace.isDark);
  const given = withGaps(series.y, props.logY);
  const y = props.logY && !props.yRange ? withoutRoundOff(given) : given;
  const hasMarkers = style.marker !== 'none' || style.line === 'none' || y.filter(Number.isFinite).length === 1;
  return {
    type: 'scatter',
    name: asPlainText(series.name),
    x: withGaps(series.x, props.logX),
    y,
    mode: style.line === 'none' ? 'markers' : hasMarkers ? 'lines+markers' : 'lines',
    line: { color, width: 1.7, dash: DASHES[style.line] },
    marker: {
      color,
      symbol: SYMBOLS[style.marker],
      size: 6,
    },
    hovertemplate: '%{x:.6~g}, %{y:.6~g}',
  };
}

function axis(name: 'x' | 'y'): Partial<LayoutAxis> {
  const [label = '', range, isLog] = [
    props[`${name}Label`],
    props[`${name}Range`],
    name === 'x' ? props.logX : props.logY,
  ];
  const ends = range ?? props.series.flatMap((series) => extentOf(series[name], true)).filter(Number.isFinite);
  const hasDecades = Math.floor(Math.log10(Math.max(...ends))) > Math.ceil(Math.log10(Math.min(...ends)));
  return {
    title: { text: asPlainText(label), standoff: 6 },
    type: isLog ? 'log' : 'linear',
    ...(range ? { range: range.map((end) => (isLog ? Math.log10(end) : end)) as Interval } : { autorange: true }),
    uirevision: `${props.revision} ${label} ${isLog} ${range}`,
    exponentformat: isLog && !hasDecades ? 'e' : 'power',
    minorloglabels: hasDecades ? 'none' : 'complete',
    automargin: true,
    zeroline: false,
    showline: true,
    mirror: true,
    ticks: 'outside',
    ticklen: 3,
    gridcolor: `${themed('--border')}80`,
    linecolor: themed('--border'),
    tickcolor: themed('--border'),
  };
}

const layout = (width: number, height: number): Partial<Layout> => ({
  width,
  height,
  margin: props.compact ? { l: 44, r: 10, t: 8, b: 32 } : { l: 64, r: 20, t: 32, b: 48 },
  paper_bgcolor: 'rgba(0,0,0,0)',
  plot_bgcolor: 'rgba(0,0,0,0)',
  font: { family: 'system-ui, sans-serif', size: props.compact ? 11 : 12, color: themed('--text') },
  xaxis: axis('x'),
  yaxis: axis('y'),
  showlegend: !props.hideLegend && props.series.length > 1,
  legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom' },
  modebar: { bgcolor: 'rgba(0,0,0,0)', color: themed('--muted'), activecolor: themed('--accent') },
  hoverlabel: { namelength: 40 },
  uirevision: props.revision ?? 'kept',
});

const config = (): Partial<Config> => ({
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  displayModeBar: !props.compact,
  modeBarButtons: [['zoom2d', 'pan2d', 'autoScale2d']],
  doubleClick: 'autosize',
});

function reportZoom({ layout: { xaxis, yaxis } }: PlotlyHTMLElement): void {
  const shown = (drawn: Partial<LayoutAxis> | undefined, isLog: boolean): Interval | undefined => {
    if (!drawn?.range || drawn.autorange) return undefined;
    return (drawn.range as number[]).map((end) => (isLog ? 10 ** end : end)).sort((a, b) => a - b) as Interval;
  };
  emit('zoom', { x: shown(xaxis, props.logX), y: shown(yaxis, props.logY) });
}

let frame = 0;
let release: (() => void) | undefined;

async function draw(): Promise<void> {
  const { Plotly } = await import('./plotly');
  const element = host.value;
  if (!element?.clientWidth || !element.clientHeight) return;
  const isFirst = !release;
  release = () => Plotly.purge(element);
  const size = layout(element.clientWidth, element.clientHeight);
  const plot = await Plotly.react(element, props.series.map(trace), size, config());
  if (isFirst && host.value) plot.on('plotly_relayout', () => reportZoom(plot));
}

function requestDraw(): void {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => void draw());
}

const observer = new ResizeObserver(requestDraw);
watch(() => [{ ...props }, workspace.isDark], requestDraw);
onMounted(() => host.value && observer.observe(host.value));
onActivated(requestDraw);
onBeforeUnmount(() => {
  observer.disconnect();
  cancelAnimationFrame(frame);
  release?.();
});
</script>

<template>
  <div class="line-plot" role="group" :aria-label="`Plot of ${yLabel || 'curves'} against ${xLabel || 'x'}`">
    <div ref="host" class="host" />
  </div>
</template>

<style scoped>
.line-plot {
  position: relative;
  width: 100%;
  height: 100%;
  min-height: 0;
  overflow: hidden;
}
.host {
  position: absolute;
  inset: 0;
}
</style>
