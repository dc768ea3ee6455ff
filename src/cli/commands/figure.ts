import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../schema/problem';
import { say } from '../terminal';

async function figure(file: string, { out, dpi }: { out: string; dpi?: string }): Promise<void> {
  const [{ inFile, mapPaths }, { readFigure }, { renderFigure }, { DPI, EXPORT_FORMATS }, { writeWholeFile }] =
    await Promise.all([
      import('../../figure/document'),
      import('../../figure/files'),
      import('../../figure/render'),
      import('../../figure/schema'),
      import('../../store/files'),
    ]);
  const format = EXPORT_FORMATS.find((known) => `.${known}` === extname(out).toLowerCase());
  if (!format) throw new InputError(`--out ${out}: end the name with one of .${EXPORT_FORMATS.join(', .')}.`);
  const status = (path: string): ReturnType<typeof statSync> => (existsSync(path) ? statSync(path) : undefined);
  if (!status(dirname(out))?.isDirectory())
    throw new InputError(`--out ${out}: there is no folder ${dirname(out)}. Make it first.`);
  if (dpi !== undefined && !(Number(dpi) >= DPI.least && Number(dpi) <= DPI.most))
    throw new InputError(`--dpi ${dpi}: give a number from ${DPI.least} to ${DPI.most}.`);

  const { figure: saved, text } = readFigure(file);
  const target = status(out);
  mapPaths(saved, (named) => {
    const isTarget = [named, `${named}/history.csv`].some(
      (path) => target && existsSync(path) && realpathSync(path) === realpathSync(out),
    );
    if (isTarget) throw new InputError(`--out ${out}: the figure is drawn from this file. Choose another name.`);
    return named;
  });
  const { bytes, notes } = await renderFigure({ ...saved, dpi: Number(dpi ?? saved.dpi) }, format).catch((error) => {
    throw inFile(error, text, file);
  });
  for (const note of notes) say(`Warning: ${note}`);
  writeWholeFile(out, bytes);
}

export function registerFigure(program: Command): void {
  program
    .command('figure')
    .description('draw a saved figure from its runs and tables')
    .argument('<file>', 'a figure file')
    .requiredOption('--out <file>', 'the file to write: .pdf, .svg, .png or .csv')
    .option('--dpi <number>', "the resolution of a PNG and of colour fields, in place of the figure's own")
    .action(figure);
}
