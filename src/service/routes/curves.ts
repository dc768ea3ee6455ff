/** Columns of runs and tables, and curves thinned to what a view can show. */
import { Hono } from 'hono';
import * as z from 'zod/mini';
import { hasSnapshots, RUN_DATA, type Source } from '../../analysis/curves/source';
import { pick, type Points, thin, type View } from '../../analysis/curves/thinning';
import type { Dataset } from '../../analysis/dataset';
import { curveReader, hasDrawablePoint } from '../../figure/curveData';
import { checkFigure } from '../../figure/document';
import type { Curve } from '../../figure/schema';
import { InputError, messageOf } from '../../schema/problem';
import { memberFor, readDataset, readSource } from '../../store/curveSources';
import { encodeDatasets } from '../../store/liveFrame';
import type { SourceListing } from '../api/curves';
import { bodyOf, savedRunOf } from '../context';

const HEAD_ROWS = 5;
/** Each marker is an element of the page. */
const MOST_MARKERS = 3000;

const sourceSchema = z.object({
  table: z.optional(z.string()),
  run: z.optional(z.string()),
  data: z.optional(z.enum(RUN_DATA)),
  snapshot: z.optional(z.int().check(z.gte(0))),
});
const pointsSchema = z.object({
  curves: z.array(z.unknown()),
  range: z.optional(z.tuple([z.number(), z.number()])),
  logX: z.optional(z.boolean()),
  logY: z.optional(z.boolean()),
  strips: z.int().check(z.gte(1), z.lte(8192)),
});

async function listing(source: Source): Promise<SourceListing> {
  const { columns, notes, attributes } = await readSource(source);
  return {
    columns: columns.map(({ values, ...info }) => ({ ...info, head: [...values.subarray(0, HEAD_ROWS)] })),
    rows: columns[0]?.values.length ?? 0,
    notes,
    time: typeof attributes?.time === 'number' ? attributes.time : undefined,
  };
}

function thinned(points: Points, { line, marker = 'none' }: Curve, view: View): Points {
  if (line !== 'none' && marker === 'none') return thin(points, view);
  const inView = points.x.length <= MOST_MARKERS ? points : thin(points, { ...view, strips: MOST_MARKERS / 6 });
  const stride = Math.ceil(inView.x.length / MOST_MARKERS);
  return pick(
    inView,
    [...inView.x.keys()].filter((row) => row % stride === 0),
  );
}

export const curves = new Hono()
  .get('/catalogue', async (context) => {
    const directory = await savedRunOf(context);
    const entries = RUN_DATA.filter((data) => memberFor(directory, data)).map(async (data) => {
      const found = await listing({ run: directory.path, data }).catch((error) => ({
        columns: [],
        rows: 0,
        notes: [messageOf(error)],
      }));
      return [data, { ...found, snapshots: hasSnapshots(data) ? directory.indices(data) : [] }];
    });
    return context.json(Object.fromEntries(await Promise.all(entries)));
  })
  // The newest profiles and spectra, as a live frame holds them.
  .get('/last', async (context) => {
    const directory = await savedRunOf(context);
    const datasets: Record<string, Dataset> = {};
    for (const data of RUN_DATA.filter(hasSnapshots)) {
      const member = memberFor(directory, data);
      if (member) datasets[data] = await readDataset(directory, member);
    }
    return context.body(encodeDatasets(datasets));
  })
  .post('/columns', async (context) => context.json(await listing(await bodyOf(context, sourceSchema))))
  // A dataset for each curve, under its number. One that fails has a `problem`, and the others are still drawn.
  .post('/points', async (context) => {
    const { curves: given, ...view } = await bodyOf(context, pointsSchema);
    const read = curveReader();
    const datasets: Record<string, Dataset> = {};
    for (const [index, unchecked] of given.entries()) {
      try {
        const [curve] = checkFigure({ panels: [{ curves: [unchecked] }] }).panels[0].curves;
        const data = await read(curve);
        const points = thinned(data, curve, view);
        const isBlank = data.x.length > 0 && !hasDrawablePoint(data, !!view.logX, !!view.logY);
        // A table's notes are shown once, when it is added.
        const damage = curve.run && data.notes.at(0);
        const problem = isBlank ? 'It has no point that these axes can show.' : (damage ?? '');
        datasets[index] = {
          attributes: {
            problem,
            x: data.quantities.x.description,
            y: data.quantities.y.description,
            group: data.quantities.y.group ?? '',
            time: data.time ?? '',
          },
          variables: (['x', 'y'] as const).map((name) => ({ name, dimensions: ['row'], values: points[name] })),
        };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        datasets[index] = { attributes: { problem: error.message }, variables: [] };
      }
    }
    return context.body(encodeDatasets(datasets));
  });
