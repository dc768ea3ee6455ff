import type { Command } from 'commander';
import type { Figure } from '../../bench/benchmark';
import { significant } from '../../formula/rounding';
import { EXIT } from '../exit';
import { onEveryRank } from '../ranks';
import { print, say } from '../terminal';

function describe({ name, measured, unit, target, detail }: Figure): string {
  const amount = (value: number): string => `${significant(value, 3)} ${unit}`.trim();
  const verdict = target === undefined ? '' : measured <= target ? 'ok' : 'MISSED';
  return `${verdict.padEnd(6)} ${name}: ${amount(measured)} (${target === undefined ? '' : `at most ${amount(target)}; `}${detail})`;
}

async function run(names: string[], { json }: { json?: boolean }): Promise<void> {
  const { measure } = await import('../../bench');
  const figures: Figure[] = [];
  for await (const figure of measure(names, say)) {
    figures.push(figure);
    if (!json) print(describe(figure));
  }
  if (json) print(JSON.stringify(figures, null, 2));
}

export function registerBench(program: Command): void {
  program
    .command('bench')
    .description('measure speed and memory against their targets; run it on an idle machine')
    .argument('[names...]', 'the benchmarks to run, such as box or memory (default: all)')
    .option('--json', 'print an array of figures')
    .action(run);

  // What the benchmark starts under mpirun.
  program
    .command('time-stage', { hidden: true })
    .argument('<text>')
    .action((text: string) =>
      onEveryRank(async ({ communicator }) => {
        const seconds = await (await import('../../bench/speed')).timeStage(text, { threads: 1 }, communicator);
        if (!communicator?.rank) print(`${seconds}`);
        return EXIT.done;
      }),
    );
}
