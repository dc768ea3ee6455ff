import { type Command, InvalidArgumentError } from 'commander';
import type { SweepLine } from '../../analysis/sweep/plan';
import { repeated, setOption, wholeNumber } from '../options';
import type { SweepFlags } from '../sweep';

function time(text: string): number {
  if (!text.trim() || !(Number(text) >= 0 && Number(text) < Infinity))
    throw new InvalidArgumentError('Give a time from 0 up.');
  return Number(text);
}

export function registerSweep(program: Command): void {
  // --with belongs to the option before it, so these four are gathered in the order given.
  const lines: SweepLine[] = [];
  const line = (kind: SweepLine['kind']) => (text: string) => lines.push({ kind, text });
  program
    .command('sweep')
    .description('run a case over lists, ranges or a table of values, and tabulate the results')
    .argument('<source>', 'a case, a preset or a sweep file; or a sweep directory to go on with')
    .option('--out <dir>', 'the sweep directory')
    .option(
      '--vary <key=values>',
      'such as Re=100,200 or Re=100..800:4 or Re=100..800:4:log; several multiply',
      line('vary'),
    )
    .option('--with <key=values>', 'a key that changes together with the one before', line('with'))
    .option('--table <file>', 'a CSV file with a key in each column and a member in each row', line('table'))
    .option('--converge <key=values>', 'as --vary, for a grid or a step: reports the observed order', line('converge'))
    .option(
      '--result <name>',
      'such as kinetic_energy, mean:dissipation or statistics:re_tau; may be repeated',
      repeated,
    )
    .option('--mean-from <time>', 'where means in time begin (default: half way)', time)
    .addOption(setOption())
    .option('--threads <n>', 'threads of each member (default: 1)', wholeNumber(1, 1024))
    .option('--jobs <n>', 'the most members to run at once (default: as the cores allow)', wholeNumber(1, 1024))
    .option('--check', 'check and list the members, and write nothing')
    .action(async (given: string, flags: SweepFlags) => (await import('../sweep')).sweep(given, lines, flags));
}
