import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../schema/problem';
import type { LoopbackServer } from '../../service/loopback';
import { wholeNumber } from '../options';
import { print, say } from '../terminal';

export function existingPath(path: string): string {
  if (!existsSync(path)) throw new InputError(`There is nothing at ${path}. Name a case, a run directory or a figure.`);
  return resolve(path);
}

export async function serve(initialPath: string | undefined, port?: number): Promise<LoopbackServer> {
  const [{ serveOnLoopback }, { createService }] = await Promise.all([
    import('../../service/loopback'),
    import('../../service/service'),
  ]);
  const server = await serveOnLoopback(createService({ initialPath }), port);
  print(server.url);
  say('Open this address in a browser. Ctrl+C ends the server; runs go on.');
  return server;
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('serve the app on loopback, and print its address')
    .argument('[path]', 'a case, run or figure to open', existingPath)
    .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, 65_535))
    .action(async (path: string | undefined, { port }: { port?: number }) => void (await serve(path, port)));
}
