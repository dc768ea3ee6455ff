/** The command line. A command loads what it needs when it runs, so that the others cost no start-up time. */
import { Command, CommanderError } from 'commander';
import { VERSION } from '../kernels/installation';
import { InputError, messageOf } from '../schema/problem';
import { registerBench } from './commands/bench';
import { registerCheck } from './commands/check';
import { registerFigure } from './commands/figure';
import { registerOpen, withDefaultCommand } from './commands/open';
import { registerPresets } from './commands/presets';
import { registerQueue } from './commands/queue';
import { registerRun } from './commands/run';
import { registerServe } from './commands/serve';
import { registerStability } from './commands/stability';
import { registerValidate } from './commands/validate';
import { say } from './terminal';

const EXIT = { failed: 1, badInput: 2 };

// A run goes on when whatever was reading its messages has gone.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const program = new Command('whorl')
  .description('Spectral and high-order flow simulation')
  .version(VERSION)
  .exitOverride();
registerCheck(program);
registerOpen(program);
registerRun(program);
registerServe(program);
registerFigure(program);
registerStability(program);
registerPresets(program);
registerValidate(program);
registerBench(program);
registerQueue(program);

try {
  await program.parseAsync(withDefaultCommand(program, process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else {
    say(process.env.WHORL_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error));
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
