/** Reading the tracks of a run's particles. */
import { setImmediate } from 'node:timers/promises';
import { bisector } from 'd3-array';
import { isCoordinate } from '../analysis/dataset';
import { perAxis } from '../analysis/fieldGrid';
import { type ParticleSetEntry, strideFor, type Swarm, type TrackRequest, trackVariable } from '../analysis/tracks';
import { VELOCITY } from '../physics/term';
import { InputError } from '../schema/problem';
import { loadHdf5 } from './hdf5';
import { type NetcdfFile, withNetcdf } from './netcdfReader';
import { type RunDirectory, seriesFile } from './runDirectory';

async function opener(directory: RunDirectory): Promise<<T>(index: number, use: (file: NetcdfFile) => T) => T> {
  const hdf5 = await loadHdf5();
  return (index, use) => withNetcdf(hdf5, directory.file(seriesFile('tracks', index)), use);
}

function setsIn({ variables }: NetcdfFile): ParticleSetEntry[] {
  return variables.filter(isCoordinate).map(({ name: set, shape }) => {
    const quantities = variables
      .filter(({ dimensions }) => dimensions[0] === set)
      .map(({ name }) => name.slice(set.length + 1));
    return {
      name: set,
      count: shape[0],
      fields: [...new Set(['speed', ...quantities.filter((name) => !/^[xyz]?$|:/.test(name))])],
    };
  });
}

/** From the first file that is sound. */
export async function particleSets(directory: RunDirectory): Promise<ParticleSetEntry[]> {
  const open = await opener(directory);
  for (const index of directory.indices('tracks')) {
    try {
      return open(index, setsIn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [];
}

/** Nothing, before the set's release. */
function swarmIn(file: NetcdfFile, { set, field, maxParticles }: TrackRequest): Swarm | undefined {
  const { shape, attributes } = file.variable(set);
  if (Number(file.attributes.time) < Number(attributes.release_time)) return undefined;
  const read = (quantity: string): Float64Array =>
    file.read(trackVariable(set, quantity), [[0, shape[0], strideFor(shape[0], maxParticles)]]);
  const isSaved = file.variables.some(({ name }) => name === trackVariable(set, field ?? ''));
  if (field !== 'speed' || isSaved) return { ...perAxis(read), values: field ? read(field) : undefined };
  const [u, v, w] = VELOCITY.map(read);
  return { ...perAxis(read), values: u.map((part, i) => Math.hypot(part, v[i], w[i])) };
}

/** The set at the last saved times up to `time`, earliest first. */
export async function readSwarms(
  directory: RunDirectory,
  time: number,
  request: TrackRequest,
  signal?: AbortSignal,
): Promise<Swarm[]> {
  const [open, indices] = [await opener(directory), directory.indices('tracks')];
  const end = bisector((index: number) => open(index, (file) => Number(file.attributes.time))).right(indices, time);
  const swarms: Swarm[] = [];
  for (const index of indices.slice(Math.max(0, end - request.saves), end)) {
    signal?.throwIfAborted();
    const swarm = open(index, (file) => swarmIn(file, request));
    if (swarm) swarms.push(swarm);
    await setImmediate();
  }
  return swarms;
}
