/** The communicator on real MPI, for a process that a launcher started as one of several. */
import { availableParallelism, constants, cpus } from 'node:os';
import { installedPath } from '../kernels/installation';
import type { Communicator } from '../numerics/communicator';
import { InputError, messageOf } from '../schema/problem';

interface Group {
  readonly handle: number;
  readonly rank: number;
  readonly size: number;
}

interface Addon {
  start(): Group;
  split(handle: number, group: number): Group;
  splitByHost(handle: number): Group;
  reduce(handle: number, values: Float64Array, isMaximum: boolean): void;
  broadcast(handle: number, values: Float64Array): void;
  send(handle: number, values: Float64Array, to: number): void;
  receive(handle: number, values: Float64Array, from: number): void;
  transpose(handle: number, values: Float64Array): void;
  /** The least `value` of all ranks; or undefined if they have not all called this within so many seconds. */
  finish(value: number, seconds: number): number | undefined;
  close(): void;
  abort(status: number): void;
}

/** How long a rank that has failed waits to see whether the others fail alike. */
const PATIENCE_SECONDS = 3;

/** What Open MPI, MPICH and its kin, and Slurm's srun tell each process that they start. */
const LAUNCH_VARIABLES = [
  ['OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK'],
  ['PMI_SIZE', 'PMI_RANK'],
  ['SLURM_STEP_NUM_TASKS', 'SLURM_PROCID'],
];

export function launchedAs(): { rank: number; size: number } {
  const [size, rank] = LAUNCH_VARIABLES.find(([name]) => process.env[name])?.map((name) =>
    Number(process.env[name]),
  ) ?? [1, 0];
  return { rank, size };
}

function loadAddon(): Addon {
  const module = { exports: {} };
  // Open MPI's plug-ins look for its symbols among the global ones.
  process.dlopen(
    module,
    installedPath('native', 'build', 'Release', 'mpi.node'),
    constants.dlopen.RTLD_NOW | constants.dlopen.RTLD_GLOBAL,
  );
  return module.exports as Addon;
}

function communicatorOf(addon: Addon, { handle, rank, size }: Group): Communicator {
  return {
    rank,
    size,
    reduce: (values, operation) => addon.reduce(handle, values, operation === 'max'),
    broadcast: (values) => addon.broadcast(handle, values),
    transpose: (values) => addon.transpose(handle, values),
    send: (values, to) => addon.send(handle, values, to),
    receive: (values, from) => addon.receive(handle, values, from),
    split: (group) => communicatorOf(addon, addon.split(handle, group)),
  };
}

export interface MpiJob {
  readonly communicator: Communicator;
  readonly hosts: number;
  /** This rank's share of its host's cores. */
  readonly threads: number;
  /**
   * Every rank's last call. Of the ranks that failed, one gets to `tell` why. If the others do not come, because they
   * are waiting for this one in the middle of a step, it tells and then ends them all.
   */
  finish(status: number, tell: () => void): void;
}

export function joinMpiJob(): MpiJob {
  const launched = launchedAs().size;
  const refusal = (cause: string): InputError =>
    new InputError(
      `Whorl was started as ${launched} processes, but ${cause} It will not run ${launched} copies of one case.`,
    );
  let addon: Addon;
  try {
    addon = loadAddon();
  } catch (error) {
    throw refusal(
      `its MPI addon is not there (${messageOf(error).split('\n')[0]}). Put mpicc on the PATH and run \`npm install\` again.`,
    );
  }
  const world = addon.start();
  if (world.size !== launched) {
    addon.close();
    throw refusal(
      `MPI joins only ${world.size}. Use the launcher of the MPI that built the addon; srun may need --mpi=pmix.`,
    );
  }
  const communicator = communicatorOf(addon, world);
  const host = addon.splitByHost(world.handle);
  const hosts = Float64Array.of(Number(host.rank === 0));
  communicator.reduce(hosts, 'sum');
  return {
    communicator,
    hosts: hosts[0],
    threads: Math.max(1, Math.min(availableParallelism(), Math.floor(cpus().length / host.size))),
    finish(status, tell) {
      const teller = addon.finish(status ? world.rank : world.size, status ? PATIENCE_SECONDS : Infinity);
      if (teller === undefined || teller === world.rank) tell();
      if (teller === undefined) addon.abort(status);
      addon.close();
    },
  };
}
