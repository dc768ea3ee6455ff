import { type Command, Option } from 'commander';
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName, isTransform } from '../../analysis/tools/catalogue';
import { flagOf, type Typed } from '../../analysis/tools/options';
import { peakMemory } from '../../run/memory';
import type { Key } from '../../schema/keys';
import { InputError, messageOf } from '../../schema/problem';
import type { AnalysisNews } from '../../service/api/analyses';
import { fractionBar } from '../progress';
import { say } from '../terminal';

const PLACEHOLDERS: Partial<Record<Key['kind'], string>> = { number: 'number', list: 'list', path: 'path' };

function optionFor(name: string, key: Key): Option {
  const value =
    key.kind === 'flag'
      ? ''
      : ` <${key.kind === 'choice' ? key.options.join('|') : (PLACEHOLDERS[key.kind] ?? 'text')}>`;
  const note = key.default ? ` Default: ${key.default}.` : key.optional || key.kind === 'flag' ? '' : ' Required.';
  return new Option(flagOf(name) + value, `${key.help}${note}`);
}

/** The app starts this command with a channel, and is told of its course. */
const tell = (news: AnalysisNews): void => void (process.connected && process.send?.(news));

async function analyze(name: AnalysisName, run: string, typed: Typed, out?: string): Promise<void> {
  const [{ Analysis }, { openRun }, { csvBlocks, tablesOf }] = await Promise.all([
    import('../../run/analyze'),
    import('../../store/openRun'),
    import('../../store/resultFiles'),
  ]);
  const bar = fractionBar();
  let isInterrupted = false;
  // A new run directory is built under another name, which an interruption must clear away.
  if (out && isTransform(name)) process.once('SIGINT', () => (isInterrupted = true));
  process.once('disconnect', () => process.exit(1)).channel?.unref();
  const listener = {
    onProgress(fraction: number) {
      if (isInterrupted) throw new Error('Interrupted. Nothing was written.');
      bar.show(fraction);
      tell({ fraction });
    },
    onWarning(warning: string) {
      say(`Warning: ${warning}`);
      tell({ warning });
    },
  };
  try {
    const analysis = new Analysis(name, await openRun(run), typed, listener);
    if (out !== undefined) say(`Wrote ${(await analysis.write(out).finally(bar.hide)).join(', ')}`);
    else {
      const result = await analysis.result().finally(bar.hide);
      const [first, ...others] = tablesOf(result);
      for (const block of csvBlocks(result, first)) process.stdout.write(block);
      if (others.length) say('This is the first of several tables. Give --out for all of them.');
    }
    tell({ peakBytes: peakMemory() });
  } catch (error) {
    tell({ failure: messageOf(error), problems: error instanceof InputError ? error.problems : [] });
    throw error;
  }
}

export function registerAnalyze(program: Command): void {
  const parent = program
    .command('analyze')
    .description('averages, budgets, PDFs, spectra, filters and more, of any run');
  for (const name of ANALYSIS_NAMES) {
    const { help, keys } = ANALYSES[name];
    const options = Object.entries(keys).map(([key, declaration]) => [key, optionFor(key, declaration)] as const);
    const targets = isTransform(name)
      ? '.nc or .csv for the last snapshot, or a new run directory for all'
      : '.nc or .csv';
    const command = parent
      .command(name)
      .description(help)
      .argument('<run>', 'a run of Whorl or of another code')
      .option('--out <path>', `The result: ${targets}. By default CSV on standard output.`)
      .action((run: string, given: Typed & { out?: string }) =>
        analyze(
          name,
          run,
          Object.fromEntries(options.map(([key, option]) => [key, given[option.attributeName()]])),
          given.out,
        ),
      );
    for (const [, option] of options) command.addOption(option);
  }
}
