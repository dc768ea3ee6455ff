import type { Command } from 'commander';
import type { KernelOptions } from '../../kernels/kernels';
import type { RunOptions } from '../../run/run';
import type { RunRecord } from '../../store/runRecord';
import { kernelsOption, setOption, threadsOption } from '../options';

interface Flags extends KernelOptions {
  readonly set?: string[];
}

async function execute(
  { set, threads, kernels }: Flags,
  action: (options: RunOptions) => Promise<RunRecord>,
): Promise<void> {
  const { terminalListener } = await import('../progress');
  const record = await action({ ...terminalListener(), overrides: set, threads, kernels });
  if (record.status === 'failed') process.exitCode = 1;
}

export function registerRun(program: Command): void {
  program
    .command('run')
    .description('run a case file, or a preset by name; never overwrites a run')
    .argument('<case>', 'a TOML file or a preset')
    .requiredOption('--out <dir>', 'the new run directory')
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(kernelsOption())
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
    .action(async (path: string, flags: Flags) => {
      const { resumeRun } = await import('../../run/run');
      await execute(flags, (options) => resumeRun(path, options));
    });
}
