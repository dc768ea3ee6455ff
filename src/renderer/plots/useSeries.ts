/** Curves as the service thins them for a view, kept up to date while their runs go on. */
import { type Ref, shallowRef } from 'vue';
import { plainLabel } from '../../figure/labels';
import type { Curve } from '../../figure/schema';
import { resolveStyle } from '../../figure/styles';
import { messageOf } from '../../schema/problem';
import { fetchDatasets } from '../api';
import { useRuns } from '../stores/runs';
import type { Interval, Series } from './series';
import { useLatest } from './useLatest';

export interface SeriesRequest {
  readonly curves: readonly Curve[];
  readonly range?: Interval;
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly strips: number;
}

export interface Plotted {
  readonly series: readonly Series[];
  /** For each curve; empty if all is well. */
  readonly problems: readonly string[];
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** Of the first curve's snapshot. */
  readonly time?: number;
}

async function read(request: SeriesRequest): Promise<Plotted> {
  const datasets = await fetchDatasets('curves/points', { body: request });
  const drawn = request.curves.flatMap((curve, index) => {
    const { attributes, variables } = datasets[index];
    if (variables.length === 0) return [];
    const name = plainLabel(curve.label ?? '') || String(attributes.y);
    return [
      { attributes, series: { name, x: variables[0].values, y: variables[1].values, ...resolveStyle(curve, index) } },
    ];
  });
  const first = drawn.at(0)?.attributes;
  const isGroup =
    first?.group && drawn.some(({ attributes }) => attributes.group === first.group && attributes.y !== first.y);
  return {
    series: drawn.map(({ series }) => series),
    problems: request.curves.map((_, index) => String(datasets[index].attributes.problem)),
    time: typeof first?.time === 'number' ? first.time : undefined,
    xLabel: first && String(first.x),
    yLabel: first && String(isGroup ? first.group : first.y),
  };
}

/** Something that changes whenever the run has written more. */
export function progressOf(run?: string): unknown {
  const summary = useRuns().summary(run);
  return [summary?.state, summary?.record?.step, summary?.snapshots];
}

/** Undefined until the first answer. */
export function useSeries(request: () => SeriesRequest): Ref<Plotted | undefined> {
  const plotted = shallowRef<Plotted>();
  useLatest(
    () => [request(), request().curves.map(({ run }) => progressOf(run))],
    async () => {
      const asked: SeriesRequest = JSON.parse(JSON.stringify(request()));
      plotted.value = await read(asked).catch((error) => ({
        series: [],
        problems: asked.curves.map(() => messageOf(error)),
      }));
    },
  );
  return plotted;
}
