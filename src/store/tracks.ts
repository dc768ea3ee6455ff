/** Reading the tracks of a run's particles. */
import { setImmediate } from 'node:timers/promises';
import { isCoordinate } from '../analysis/dataset';
import { perAxis } from '../analysis/fieldGrid';
import { type ParticleSetEntry, strideFor, type Swarm, type TrackRequest, trackVariable } from '../analysis/tracks';
import { VELOCITY } from '../physics/term';
import { InputError } from '../schema/problem';
import type { DataFile } from './dataFile';
import { seriesFile } from './runDirectory';
import { type SavedRun, withMember } from './savedRun';

const open = <T>(run: SavedRun, index: number, use: (file: DataFile) => T): Promise<T> =>
  withMember(run, seriesFile('tracks', index), use);

function setsIn({ variables }: DataFile): ParticleSetEntry[] {
  return variables.filter(isCoordinate).map(({ name: set, shape, attributes }) => {
    const quantities = variables
      .filter(({ dimensions }) => dimensions[0] === set)
      .map(({ name }) => name.slice(set.length + 1));
    const hasSpeed = quantities.includes('u') || quantities.includes('particle:u');
    return {
      name: set,
      count: shape[0],
      isRemeshed: 'filter_width' in attributes || undefined,
      fields: [...new Set([...(hasSpeed ? ['speed'] : []), ...quantities.filter((name) => !/^[xyz]?$|:/.test(name))])],
    };
  });
}

/** From the last file that is sound. */
export async function particleSets(run: SavedRun): Promise<ParticleSetEntry[]> {
  for (const index of run.indices('tracks').toReversed()) {
    try {
      return await open(run, index, setsIn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [];
}

/** Nothing, before the set's release. */
function swarmIn(file: DataFile, { set, field, maxParticles }: TrackRequest): Swarm | undefined {
  if (!file.variables.some(({ name }) => name === set)) return undefined;
  const { shape, attributes } = file.variable(set);
  if (Number(file.attributes.time) < Number(attributes.release_time)) return undefined;
  const read = (quantity: string): Float64Array =>
    file.read(trackVariable(set, quantity), [[0, shape[0], strideFor(shape[0], maxParticles)]]);
  const isSaved = (quantity: string): boolean =>
    file.variables.some(({ name }) => name === trackVariable(set, quantity));
  if (field !== 'speed' || isSaved(field)) return { ...perAxis(read), values: field ? read(field) : undefined };
  // Other codes may save only the particles' own velocity.
  const [u, v, w] = VELOCITY.map((part) => read(isSaved(part) ? part : `particle:${part}`));
  return { ...perAxis(read), values: u.map((part, i) => Math.hypot(part, v[i], w[i])) };
}

/** The set at the last saved times up to `time`, earliest first. */
export async function readSwarms(
  run: SavedRun,
  time: number,
  request: TrackRequest,
  signal?: AbortSignal,
): Promise<Swarm[]> {
  const indices = run.indices('tracks');
  let end = 0;
  for (let later = indices.length; end < later;) {
    const middle = (end + later) >> 1;
    if (await open(run, indices[middle], (file) => Number(file.attributes.time) <= time)) end = middle + 1;
    else later = middle;
  }
  const swarms: Swarm[] = [];
  for (const index of indices.slice(Math.max(0, end - request.saves), end)) {
    signal?.throwIfAborted();
    const swarm = await open(run, index, (file) => swarmIn(file, request));
    if (swarm) swarms.push(swarm);
    await setImmediate();
  }
  return swarms;
}
