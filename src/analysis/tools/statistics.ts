/** The analyses that average over snapshots: their region, their times, and a result for all or for each. */
import type { AxisName } from '../../case/axes';
import { developsAlongX } from '../../case/plateKeys';
import { type Dataset, isCoordinate, type Variable } from '../dataset';
import type { Transform } from './arrayFourier';
import { averages } from './averages';
import { budgets, budgetWarnings } from './budgets';
import type { Averaging, OptionsOf, Times } from './catalogue';
import { correlations } from './correlations';
import { binsFor, densities, jointDensity } from './distributions';
import { meanInvariants, readInvariants } from './invariants';
import { badOption, chooseTimes, nameFields } from './options';
import { periodicAxes, Region, requireRoom, result } from './region';
import { spectra } from './spectra';
import { centred, equally, type Frames, Progress, readFormulas, type Stream } from './stream';

export interface Job {
  readonly frames: Frames;
  readonly transform: Transform;
  readonly warn?: (message: string) => void;
  readonly report?: (fraction: number) => void;
}

/** The periodic axes, but for the last of the grid, across which profiles run, and an x along which the flow develops. */
function homogeneousAxes({ axes, settings }: Frames): AxisName[] {
  const develops = !!settings && developsAlongX(settings);
  return axes
    .filter(({ name, period }, d) => period && (d > 0 || axes.length === 1) && !(develops && name === 'x'))
    .map(({ name }) => name);
}

/** One stream of all the chosen snapshots, or one for each. They average along `along` too. */
function streamsOf(
  { frames, report }: Job,
  options: Averaging & Times,
  more: Partial<Stream> = {},
  along: readonly AxisName[] = [],
): Stream[] {
  const named = options.over?.filter((name) => name !== 'none');
  if (named?.length) periodicAxes(frames.axes, named, 'over', 'An average');
  const over = [
    ...new Set([...(named ?? homogeneousAxes(frames).filter((name) => options[name] === undefined)), ...along]),
  ];
  const region = new Region(frames.axes, over, options, frames.context.constants);
  const indices = chooseTimes(frames.times, options);
  const common = { frames, region, progress: new Progress(indices.length, report), read: readFormulas, ...more };
  return (options.each ? indices.map((index) => [index]) : [indices]).map((group) => ({
    ...common,
    chosen: equally(group),
  }));
}

/** With `each`, every variable gains the dimension `time`. */
async function gather(
  streams: readonly Stream[],
  { each }: Averaging,
  analyse: (stream: Stream) => Promise<Variable[]>,
): Promise<Dataset> {
  const [{ frames, region }] = streams;
  const times = Float64Array.from(streams.flatMap(({ chosen }) => chosen.map(({ index }) => frames.times[index])));
  let variables = await analyse(streams[0]);
  if (each) {
    const rows = streams.length;
    requireRoom(
      rows * variables.reduce((sum, { values }) => sum + values.length, 0),
      'Take fewer snapshots, or a part of the grid.',
    );
    const first = variables;
    variables = first.map((variable) =>
      isCoordinate(variable)
        ? variable
        : {
            ...variable,
            dimensions: ['time', ...variable.dimensions],
            values: new Float64Array(rows * variable.values.length),
          },
    );
    for (const [row, stream] of streams.entries()) {
      for (const [i, variable] of (row ? await analyse(stream) : first).entries())
        if (!isCoordinate(variable)) variables[i].values.set(variable.values, row * variable.values.length);
    }
    variables.unshift(result('time', ['time'], times, 'time'));
  }
  const used = region.coordinates.filter(({ name }) => variables.some(({ dimensions }) => dimensions.includes(name)));
  const attributes = {
    snapshots: times.length,
    time_start: times[0],
    time_end: times[times.length - 1],
    averaged_over: region.over.toSorted().join(', ') || 'none',
    ...region.positions,
  };
  return { attributes, variables: [...used, ...variables] };
}

function meanFields(job: Job, options: OptionsOf<'averages'> | OptionsOf<'conditional'>): Promise<Dataset> {
  const weighting = 'where' in options ? { where: options.where } : { density: options.density };
  const fields = nameFields(options.fields, job.frames.context.fields);
  return gather(streamsOf(job, options, weighting), options, (stream) => averages(stream, fields, options.order));
}

const twoPoint = (analyse: typeof spectra, what: string) => (job: Job, options: OptionsOf<'spectra'>) => {
  const { frames, transform } = job;
  const free = [...frames.axes.filter(({ period }) => period).map(({ name }) => name), ...homogeneousAxes(frames)];
  const names = options.along ?? free.filter((name) => options[name] === undefined).slice(-1);
  const along = periodicAxes(frames.axes, names, 'along', what);
  const fields = nameFields(options.fields, frames.context.fields);
  const [partner] = nameFields(options.with === undefined ? [] : [options.with], frames.context.fields);
  return gather(streamsOf(job, options, {}, names), options, (stream) =>
    analyse({ stream, along, transform }, fields, partner),
  );
};

async function pdf(job: Job, options: OptionsOf<'pdf'>): Promise<Dataset> {
  const streams = streamsOf(job, options, { where: options.where });
  streams[0].progress.passes = options.range ? 1 : 2;
  const fields = nameFields(options.fields, job.frames.context.fields);
  const bins = await binsFor(
    () => streams,
    fields,
    options.bins,
    fields.map(() => ['range', options.range]),
  );
  return gather(streams, options, (stream) => densities(stream, bins));
}

const rangesOf = ({ first_range, second_range }: OptionsOf<'invariants'>): Parameters<typeof binsFor>[3] =>
  Object.entries({ first_range, second_range });

async function jointPdf(job: Job, options: OptionsOf<'joint-pdf'>): Promise<Dataset> {
  const { first, second, fluctuations, where } = options;
  const fields = nameFields([first, second], job.frames.context.fields).map((field) =>
    fluctuations ? { ...field, label: `${field.label}′` } : field,
  );
  if (fields.length < 2) throw badOption('second', 'Give another field than the first.');
  const streams = streamsOf(job, options, { where });
  streams[0].progress.passes = (options.first_range && options.second_range ? 1 : 2) * (fluctuations ? 2 : 1);
  const departures = async (stream: Stream): Promise<Stream> =>
    fluctuations
      ? {
          ...(await centred(
            { ...stream, where: undefined },
            fields.map(({ formula }) => formula),
          )),
          where,
        }
      : stream;
  async function* all(): AsyncIterable<Stream> {
    for (const stream of streams) yield departures(stream);
  }
  const bins = await binsFor(all, fields, options.bins, rangesOf(options));
  return gather(streams, options, async (stream) => jointDensity(await departures(stream), bins));
}

async function invariants(job: Job, options: OptionsOf<'invariants'>): Promise<Dataset> {
  const streams = streamsOf(job, options, { where: options.where, read: readInvariants });
  streams[0].progress.passes = options.first_range && options.second_range ? 2 : 3;
  const bins = await binsFor(() => streams, nameFields(['R', 'Q'], []), options.bins, rangesOf(options));
  return gather(streams, options, async (stream) => [
    ...(await jointDensity(stream, bins)),
    ...(await meanInvariants(stream)),
  ]);
}

export const STATISTICS = {
  averages: meanFields,
  conditional: meanFields,
  budgets(job: Job, options: OptionsOf<'budgets'>) {
    for (const warning of budgetWarnings(job.frames)) job.warn?.(warning);
    return gather(streamsOf(job, options), options, (stream) => budgets(stream, options));
  },
  pdf,
  'joint-pdf': jointPdf,
  spectra: twoPoint(spectra, 'A spectrum'),
  correlations: twoPoint(correlations, 'A correlation'),
  invariants,
};
