/** Commands under an MPI launcher. */
import type { Command } from 'commander';
import type { Communicator } from '../numerics/communicator';
import { joinMpiJob, launchedAs } from '../run/mpi';
import { InputError } from '../schema/problem';
import { explain, statusFor } from './exit';
import { say } from './terminal';

const PARALLEL_COMMANDS = ['run', 'resume', 'time-stage'];

export interface Ranks {
  readonly communicator?: Communicator;
  readonly hosts?: number;
  readonly threads?: number;
}

export function refuseCopies(program: Command): void {
  program.hook('preAction', (_, command) => {
    const { size } = launchedAs();
    if (size > 1 && !PARALLEL_COMMANDS.includes(command.name())) {
      throw new InputError(
        `Only \`whorl run\` and \`whorl resume\` use several ranks. Start this command once, not ${size} times.`,
      );
    }
  });
}

/** Runs `action`, which gives an exit status, on every rank. Whatever fails, the job ends with one message. */
export async function onEveryRank(action: (ranks: Ranks) => Promise<number>): Promise<void> {
  const job = launchedAs().size > 1 ? joinMpiJob() : undefined;
  if (!job) return void (process.exitCode = await action({}));
  const { rank } = job.communicator;
  const { status, message } = await action(job).then(
    (code) => ({ status: code, message: undefined }),
    (error: unknown) => ({ status: statusFor(error), message: `${rank ? `Rank ${rank}: ` : ''}${explain(error)}` }),
  );
  job.finish(status, () => message && say(message));
  process.exitCode = status;
}
