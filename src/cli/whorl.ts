/** The command line. A command loads what it needs when it runs, so that the others cost no start-up time. */
import { setTimeout } from 'node:timers/promises';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../kernels/installation';
import { launchedAs } from '../run/mpi';
import { registerAnalyze } from './commands/analyze';
import { registerBench } from './commands/bench';
import { registerCheck } from './commands/check';
import { registerConvert } from './commands/convert';
import { registerFigure } from './commands/figure';
import { registerJob } from './commands/job';
import { registerOpen, withDefaultCommand } from './commands/open';
import { registerPresets } from './commands/presets';
import { registerQueue } from './commands/queue';
import { registerRun } from './commands/run';
import { registerServe } from './commands/serve';
import { registerStability } from './commands/stability';
import { registerSweep } from './commands/sweep';
import { registerValidate } from './commands/validate';
import { EXIT, explain, statusFor } from './exit';
import { refuseCopies } from './ranks';
import { say } from './terminal';

// A run goes on when whatever was reading its messages has gone.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const program = new Command('whorl')
  .description('Spectral and high-order flow simulation')
  .version(VERSION)
  .exitOverride();
refuseCopies(program);
registerCheck(program);
registerOpen(program);
registerRun(program);
registerSweep(program);
registerJob(program);
registerServe(program);
registerAnalyze(program);
registerFigure(program);
registerConvert(program);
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
    // Every rank comes here alike. Only the first speaks, and the others leave it time to.
    if (launchedAs().rank === 0) say(explain(error));
    else await setTimeout(3000);
    process.exitCode = statusFor(error);
  }
}
