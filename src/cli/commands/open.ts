import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { say } from '../terminal';
import { existingPath, serve } from './serve';

async function open(path: string | undefined): Promise<void> {
  const { hasDisplay, openBrowser, openDesktop } = await import('../desktop');
  const obstacle = hasDisplay() ? await openDesktop(path) : 'there is no display';
  if (!obstacle) return;
  say(`The desktop window cannot open: ${obstacle}. Serving the same app to the browser instead.`);
  const { singleUseUrl } = await serve(path);
  if (hasDisplay()) openBrowser(singleUseUrl);
}

/** `whorl` and `whorl PATH` mean `whorl open`. A bare word that names nothing stays an unknown command. */
export function withDefaultCommand(program: Command, args: readonly string[]): string[] {
  const [first = '.'] = args;
  const isCommand = first.startsWith('-') || first === 'help' || program.commands.some((own) => own.name() === first);
  const isPath = args.length <= 1 && (existsSync(first) || /[\\/.]/.test(first));
  return !isCommand && isPath ? ['open', ...args] : [...args];
}

export function registerOpen(program: Command): void {
  program
    .usage('[path] | <command> [options]')
    .command('open')
    .description('open the desktop app; the default command')
    .argument('[path]', 'a case, run or figure to open', existingPath)
    .action(open);
}
