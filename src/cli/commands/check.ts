import type { Command } from 'commander';
import { setOption } from '../options';
import { formatTable, print, say } from '../terminal';

async function check(given: string, { set }: { set?: string[] }): Promise<void> {
  const [
    { presentAxes, productPoints },
    { familyOf },
    { estimateSize, formatBytes },
    { estimateScales, formatScale },
    { particleLoad },
    { openStart, prepareCase },
    { readCaseSource },
  ] = await Promise.all([
    import('../../case/axes'),
    import('../../case/families'),
    import('../../case/estimate'),
    import('../../case/scales'),
    import('../../case/particles'),
    import('../../run/prepare'),
    import('../../store/caseFiles'),
  ]);
  const source = readCaseSource(given);
  const prepared = prepareCase(source, set);
  await openStart(prepared, source.folder);
  for (const warning of prepared.warnings) say(`Warning: ${warning}`);
  const { grid, title, particles } = prepared.settings;
  const size = estimateSize(prepared.settings);
  const axes = presentAxes(grid);
  print(
    formatTable([
      ['Case', title || source.name],
      ['Solver', familyOf(prepared.settings)],
      [
        'Grid',
        `${axes.map(({ axis }) => axis.points).join(' x ')} = ${size.points} points (${axes.map(({ name }) => name).join(', ')})`,
      ],
      ['Products on', `${axes.map(({ axis }) => productPoints(axis, grid)).join(' x ')} (dealiasing ${grid.dealias})`],
      ...estimateScales(prepared.settings).map((scale) => [
        scale.label,
        `${formatScale(scale).padEnd(14)}  ${scale.basis}`,
      ]),
      ...(particles.size
        ? [['Particles', `${particleLoad(prepared.settings).count} (${[...particles.keys()].join(', ')})`]]
        : []),
      ['Memory', formatBytes(size.memoryBytes)],
      ['Disk', `${formatBytes(size.diskBytes)} (${size.snapshots} snapshots)`],
    ]),
  );
}

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('check a case, and print its size, memory and disk estimate')
    .argument('<case>', 'a TOML file or a preset')
    .addOption(setOption())
    .action(check);
}
