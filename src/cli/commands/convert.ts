import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { repeated } from '../options';
import { say } from '../terminal';

/** Progress on a terminal, and an interrupt that leaves nothing half written. */
function watching(): { signal: AbortSignal; onSnapshot(done: number, total: number): void } {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'])
    process.once(name, () => controller.abort(new Error('Stopped. Nothing is written.')));
  return {
    signal: controller.signal,
    onSnapshot(done, total) {
      if (process.stderr.isTTY) process.stderr.write(done < total ? `\rSnapshot ${done} of ${total}` : '\r\x1b[K');
    },
  };
}

const counted = (snapshots: number): string => `${snapshots} snapshot${snapshots === 1 ? '' : 's'}`;

async function convertPath(path: string, { out, input }: { out: string; input?: boolean }): Promise<void> {
  const { convert } = await import('../../store/foreign/convert');
  const { origin, snapshots, omissions } = await convert(path, out, { inputOnly: input, ...watching() });
  say(
    snapshots === undefined
      ? `Converted the ${origin} input to ${join(out, 'case.toml')}.`
      : `Converted the ${origin} run, with ${counted(snapshots)}, to ${out}.`,
  );
  if (omissions.length) say(['Not carried over:', ...omissions.map((sentence) => `- ${sentence}`)].join('\n'));
}

interface ExportFlags {
  readonly out: string;
  readonly format: 'vtk' | 'simson';
  readonly snapshot?: string[];
  readonly field?: string[];
  readonly single?: boolean;
  readonly flowType?: string;
  readonly scalars?: boolean;
}

async function exportRun(path: string, flags: ExportFlags, command: Command): Promise<void> {
  const [{ openRun }, { COLLECTION_FILE, exportFields }] = await Promise.all([
    import('../../store/openRun'),
    import('../../store/export'),
  ]);
  const { out, format } = flags;
  if (format === 'vtk' ? flags.flowType || flags.scalars : flags.field)
    command.error('--field is for --format vtk, and --flow-type and --scalars are for --format simson.');
  const run = await openRun(path);
  const count = await exportFields(run, out, {
    format,
    snapshots: flags.snapshot?.map((given) => (given === 'last' ? (run.indices('fields').at(-1) ?? 0) : Number(given))),
    fields: flags.field,
    isSingle: flags.single,
    flowType: flags.flowType === undefined ? undefined : Number(flags.flowType),
    withScalars: flags.scalars,
    ...watching(),
  });
  say(
    `Wrote ${counted(count)} to ${out}.${format === 'vtk' ? ` Open ${join(out, COLLECTION_FILE)} in ParaView.` : ''}`,
  );
}

function snapshotNumber(text: string, earlier?: string[]): string[] {
  if (!/^(last|\d{1,9})$/.test(text))
    throw new InvalidArgumentError('Give the number of a snapshot, from 0, or "last".');
  return repeated(text, earlier);
}

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description("turn another code's run into a run directory, or its input into a case")
    .argument('<path>', 'a run, snapshot or input of SIMSON, TLab or FLOW36; or NetCDF')
    .requiredOption('--out <dir>', 'the new directory')
    .option('--input', 'convert only the input, even of a folder that holds a run')
    .action(convertPath);

  program
    .command('export')
    .description('write the snapshots of any run for ParaView or SIMSON')
    .argument('<run>', 'a run directory, or a run of another code')
    .requiredOption('--out <dir>', 'the new directory')
    .addOption(
      new Option('--format <name>', '.vtr files with a .pvd, or velocity files')
        .choices(['vtk', 'simson'])
        .default('vtk'),
    )
    .option('--snapshot <n>', 'only this one, or "last"; may be repeated', snapshotNumber)
    .option('--field <name>', 'VTK: a saved or derived field, a formula, or velocity; may be repeated', repeated)
    .option('--single', 'in single precision')
    .addOption(
      new Option('--flow-type <n>', 'SIMSON: its fltype (default: from the walls)').choices(
        '-2 -1 1 2 3 4 5 6 7 8 9'.split(' '),
      ),
    )
    .option('--scalars', 'SIMSON: with the scalars')
    .action(exportRun);
}
