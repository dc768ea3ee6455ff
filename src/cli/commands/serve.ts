import { resolve } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from '../options';
import { print } from '../terminal';

export async function serve(path: string | undefined, port?: number): Promise<string> {
  const [{ serveOnLoopback }, { createService }] = await Promise.all([
    import('../../service/loopback'),
    import('../../service/service'),
  ]);
  const { url } = await serveOnLoopback(createService({ initialPath: path && resolve(path) }), port);
  print(url);
  return url;
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('serve the app on loopback, and print its address')
    .argument('[path]', 'a case, run or figure to open')
    .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, 65_535))
    .action(async (path: string | undefined, { port }: { port?: number }) => void (await serve(path, port)));
}
