import { type Command, Option } from 'commander';
import { JOB_DEFAULTS, type JobOptions, LAUNCHERS, MAX_JOB_COUNT } from '../../run/job/options';
import { InputError } from '../../schema/problem';
import { repeated, setOption, wholeNumber } from '../options';
import { say } from '../terminal';

async function job(
  given: string,
  { out, set, ...options }: JobOptions & { out?: string; set?: string[] },
): Promise<void> {
  const [{ existsSync }, { writeJob }, { readCaseSource }, { readText, WriteError, writeWholeFile }] =
    await Promise.all([
      import('node:fs'),
      import('../../run/job/job'),
      import('../../store/caseFiles'),
      import('../../store/files'),
    ]);
  const script = await writeJob(readCaseSource(given), options, set, '.');
  if (out === undefined) return void process.stdout.write(script);
  if (existsSync(out) && !/^(#!|\s*$)/.test(readText(out)))
    throw new InputError(`--out ${out}: this file is not a script, and would be lost. Choose another name.`);
  try {
    writeWholeFile(out, script);
  } catch (error) {
    throw error instanceof WriteError ? new InputError(error.message) : error;
  }
  say(`Submit it with: sbatch ${out}`);
}

async function stop(path: string): Promise<void> {
  const { stopWriter } = await import('../../store/live');
  stopWriter(path);
  say(`${path} will stop with a checkpoint after its present step.`);
}

export function registerJob(program: Command): void {
  const count = wholeNumber(1, MAX_JOB_COUNT);
  program
    .command('job')
    .description('write a Slurm script that checkpoints before its time limit and resubmits until the run is done')
    .argument('<case>', 'a TOML file, a preset, or a run directory to go on with')
    .option('--out <file>', 'the script to write (default: standard output)')
    .option('--run <dir>', 'the run directory on the cluster (default: named after the case)')
    .option('--nodes <n>', `nodes (default: ${JOB_DEFAULTS.nodes})`, count)
    .option('--ranks <n>', 'MPI ranks in all (default: one on each node)', count)
    .option('--threads <n>', `threads of each rank (default: ${JOB_DEFAULTS.threads})`, wholeNumber(1, 1024))
    .option('--time <limit>', `the time limit of a round, such as 12h (default: ${JOB_DEFAULTS.time})`)
    .option('--margin <time>', 'time left for the checkpoint (default: a tenth of the limit, 1 to 10 minutes)')
    .option('--memory <size>', 'memory of each node, such as 64G')
    .option('--partition <name>', 'the partition')
    .option('--account <name>', 'the account to charge')
    .option('--name <name>', 'the name of the job (default: that of the case)')
    .option('--setup <line>', 'a shell line to run first, such as "module load openmpi"; may be repeated', repeated)
    .option('--sbatch <option>', 'another #SBATCH option, such as --sbatch=--qos=long; may be repeated', repeated)
    .addOption(new Option('--launcher <name>', `what starts the ranks (default: srun)`).choices(LAUNCHERS))
    .addOption(setOption())
    .action(job);

  program
    .command('stop')
    .description('ask a run or a sweep to stop with a checkpoint, on whichever host it runs')
    .argument('<dir>', 'a run or sweep directory')
    .action(stop);
}
