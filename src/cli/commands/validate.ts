import type { Command } from 'commander';
import { significant } from '../../formula/rounding';
import type { Result, ValidationOptions } from '../../validation';
import { kernelsOption, threadsOption } from '../options';
import { print, say } from '../terminal';

function describe({ paper, name, measured, expected, tolerance, passed }: Result): string {
  const target =
    expected === 0 ? `at most ${tolerance}` : `${significant(expected, 10)} ± ${significant(tolerance, 3)}`;
  const value = expected === 0 ? measured.toExponential(2) : significant(measured, 9);
  return `${passed ? 'ok    ' : 'FAILED'} ${paper.padEnd(16)} ${name} = ${value} (${target})`;
}

async function run(options: ValidationOptions & { json?: boolean }): Promise<void> {
  const { validate } = await import('../../validation');
  const results: Result[] = [];
  for await (const result of validate(options, say)) {
    results.push(result);
    if (!options.json) print(describe(result));
  }
  const failed = results.filter(({ passed }) => !passed).length;
  print(options.json ? JSON.stringify(results, null, 2) : `${results.length - failed} passed, ${failed} failed`);
  if (failed) process.exitCode = 1;
}

export function registerValidate(program: Command): void {
  program
    .command('validate')
    .description('run the published and exact cases now, and compare')
    .option('--paper <name>', "only one paper's cases, such as voelkl-2000")
    .option('--only <text>', 'only the cases with this in their name')
    .option('--long', 'include the cases that take many minutes')
    .option('--json', 'print an array of results')
    .addOption(threadsOption())
    .addOption(kernelsOption())
    .action(run);
}
