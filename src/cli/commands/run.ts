import { type Command, Option } from 'commander';
import type { KernelOptions } from '../../kernels/kernels';
import type { RunOptions } from '../../run/run';
import type { RunRecord } from '../../store/runRecord';
import { EXIT } from '../exit';
import { kernelsOption, setOption, threadsOption, wholeNumber } from '../options';
import { onEveryRank } from '../ranks';

interface Flags extends KernelOptions {
  readonly set?: string[];
  readonly pencils?: number;
}

async function execute(
  { set, threads, kernels, pencils }: Flags,
  action: (options: RunOptions) => Promise<RunRecord>,
): Promise<void> {
  const { terminalListener } = await import('../progress');
  const listener = terminalListener();
  await onEveryRank(async ({ communicator, hosts, threads: share }) => {
    const { status } = await action({
      ...listener,
      overrides: set,
      threads: threads ?? share,
      kernels,
      pencils,
      communicator,
      hosts,
    });
    return status === 'failed' ? EXIT.failed : EXIT.done;
  });
}

const pencilsOption = (): Option =>
  new Option('--pencils <n>', 'under MPI, the ranks that share each plane (default: as few as will do)').argParser(
    wholeNumber(1, 65_536),
  );

export function registerRun(program: Command): void {
  program
    .command('run')
    .description('run a case file, or a preset by name; never overwrites a run')
    .argument('<case>', 'a TOML file or a preset')
    .requiredOption('--out <dir>', 'the new run directory')
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(kernelsOption())
    .addOption(pencilsOption())
    .action(async (given: string, flags: Flags & { out: string }) => {
      const [{ startRun }, { readCaseSource }] = await Promise.all([
        import('../../run/run'),
        import('../../store/caseFiles'),
      ]);
      await execute(flags, (options) => startRun(readCaseSource(given), flags.out, options));
    });

  program
    .command('resume')
    .description('go on from the last good checkpoint, or from the start if there is none')
    .argument('<dir>', 'a run directory')
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(kernelsOption())
    .addOption(pencilsOption())
    .action(async (path: string, flags: Flags) => {
      const { resumeRun } = await import('../../run/run');
      await execute(flags, (options) => resumeRun(path, options));
    });
}
