/** The snapshots of a run: which there are, and blocks and lines of their fields, and particles. */
import { setImmediate } from 'node:timers/promises';
import { type Context, Hono } from 'hono';
import * as z from 'zod/mini';
import type { Dataset } from '../../analysis/dataset';
import { DERIVED, fieldRecipe } from '../../analysis/derivedFields';
import { closedPoints, selectPoints } from '../../analysis/fieldGrid';
import { pointsAround, pointsAroundMapped, probeLine } from '../../analysis/lineProbe';
import { swarmDataset } from '../../analysis/tracks';
import { AXES } from '../../case/axes';
import { InputError } from '../../schema/problem';
import { encodeDatasets } from '../../store/liveFrame';
import { seriesFile } from '../../store/runDirectory';
import type { SavedRun } from '../../store/savedRun';
import { MAX_SLICE_POINTS, type Snapshot, withSnapshot } from '../../store/snapshot';
import { particleSets, readSwarms } from '../../store/tracks';
import { type FieldIndex, MAX_TRAIL_SAVES, PARTICLE_DETAIL, type SnapshotEntry } from '../api/fields';
import { bodyOf, savedRunOf } from '../context';

/** A long run is listed at once, and its older files are looked at over the next requests. */
const INSPECTION_MILLISECONDS = 100;
const MAX_REMEMBERED = 100_000;
const MAX_BLOCK_VALUES = 2.2e7;
/** Along each axis. The index is asked for often, and a map is smooth. */
const MAX_MAP_POINTS = 161;
const MAX_TRACK_POINTS = 1e6;

const inspected = new Map<string, SnapshotEntry>();

function problemOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

function contentsOf({ axes, fields, context, map }: Snapshot): Omit<FieldIndex, 'snapshots'> {
  const derived = [...DERIVED, ...(context.stratified ?? [])].flatMap(([name, { description }]) => {
    try {
      fieldRecipe(name, context);
      return context.fields.includes(name) ? [] : [{ name, description, isDerived: true }];
    } catch (error) {
      problemOf(error);
      return [];
    }
  });
  return {
    axes: axes
      .map((axis) => ({
        name: axis.name,
        points: [...closedPoints(axis)],
        isPeriodic: !!axis.period,
        ...(axis.name === 'x' && map && { map: map.thinned(MAX_MAP_POINTS) }),
      }))
      .reverse(),
    fields: [...fields.map((field) => ({ ...field, isDerived: false })), ...derived],
  };
}

async function indexOf(directory: SavedRun): Promise<FieldIndex> {
  if (inspected.size > MAX_REMEMBERED) inspected.clear();
  let contents: Omit<FieldIndex, 'snapshots'> | undefined;
  let deadline = Infinity;
  const snapshots: SnapshotEntry[] = [];
  for (const index of directory.indices('fields').reverse()) {
    const key = directory.stamp(seriesFile('fields', index));
    if (!inspected.has(key) ? performance.now() < deadline : !contents && !inspected.get(key)?.problem) {
      const look = (snapshot: Snapshot): SnapshotEntry => {
        contents ??= contentsOf(snapshot);
        deadline = Math.min(deadline, performance.now() + INSPECTION_MILLISECONDS);
        return { index, time: snapshot.time };
      };
      inspected.set(
        key,
        await withSnapshot(directory, index, look).catch((error) => ({ index, problem: problemOf(error) })),
      );
      await setImmediate();
    }
    snapshots.push(inspected.get(key) ?? { index });
  }
  return {
    axes: [],
    fields: [],
    ...contents,
    particles: await particleSets(directory),
    snapshots: snapshots.reverse(),
  };
}

const choice = { snapshot: z.int().check(z.gte(0)), field: z.string() };
const point = z.tuple([z.number(), z.number(), z.number()]);
const lineRequest = z.object({ ...choice, from: point, to: point });
const blockRequest = z.object({
  ...choice,
  cut: z.optional(z.object({ axis: z.enum(AXES), position: z.number() })),
  maxPoints: z.int().check(z.gte(2), z.lte(MAX_SLICE_POINTS)),
});

const trackRequest = z.object({
  snapshot: choice.snapshot,
  set: z.string(),
  field: z.optional(z.string()),
  saves: z.int().check(z.gte(1), z.lte(MAX_TRAIL_SAVES + 1)),
  maxParticles: z.int().check(z.gte(1), z.lte(PARTICLE_DETAIL.high.marks)),
});

/** The work stops when the window no longer waits for it. */
async function answer(context: Context, index: number, read: (from: Snapshot) => Promise<Dataset>): Promise<Response> {
  const result = await withSnapshot(await savedRunOf(context), index, read, context.req.raw.signal);
  return context.body(encodeDatasets({ result }), 200, { 'Content-Type': 'application/octet-stream' });
}

export const fields = new Hono()
  .get('/index', async (context) => context.json(await indexOf(await savedRunOf(context))))
  .post('/block', async (context) => {
    const request = await bodyOf(context, blockRequest);
    return answer(context, request.snapshot, async (snapshot) => {
      const selection = selectPoints(snapshot.axes, { ...request, closed: true });
      if (selection.x.length * selection.y.length * selection.z.length > MAX_BLOCK_VALUES)
        throw new InputError('That is more of the field than a view can show. Ask for fewer points.');
      const block = await snapshot.sample(request.field, selection);
      const variables = [
        ...AXES.map((name) => ({ name, dimensions: [name], values: block[name] })),
        { name: 'values', dimensions: AXES.toReversed(), values: block.values },
      ];
      return { attributes: { time: snapshot.time, ...snapshot.bodies() }, variables };
    });
  })
  .post('/tracks', async (context) => {
    const [request, directory] = [await bodyOf(context, trackRequest), await savedRunOf(context)];
    if (request.saves * request.maxParticles > MAX_TRACK_POINTS)
      throw new InputError('That is more of the tracks than a view can show. Ask for fewer particles.');
    const time = await withSnapshot(directory, request.snapshot, (snapshot) => snapshot.time);
    const swarms = await readSwarms(directory, time, request, context.req.raw.signal);
    const datasets = Object.fromEntries(swarms.map(swarmDataset).entries());
    return context.body(encodeDatasets(datasets), 200, { 'Content-Type': 'application/octet-stream' });
  })
  .post('/line', async (context) => {
    const { snapshot: index, field, from, to } = await bodyOf(context, lineRequest);
    return answer(context, index, async (snapshot) => {
      const { axes, map } = snapshot;
      const around = map ? pointsAroundMapped(axes, map, from, to) : pointsAround(axes, from, to);
      return probeLine(await snapshot.sample(field, around), from, to, map);
    });
  });
