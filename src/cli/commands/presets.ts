import type { Command } from 'commander';
import { formatTable, print } from '../terminal';

async function list(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { presetNames, readPreset } = await import('../../store/caseFiles');
  if (name) return print(readPreset(name).text.trimEnd());
  const [{ presentAxes }, { requireCase }, { estimateSize, formatBytes, formatDuration }, { estimateCost }] =
    await Promise.all([
      import('../../case/axes'),
      import('../../case/check'),
      import('../../case/estimate'),
      import('../../run/cost'),
    ]);
  const presets = [];
  for (const preset of presetNames()) {
    const { settings } = requireCase(readPreset(preset).text, preset, { sampleFormulas: false });
    const [{ memoryBytes, diskBytes }, { seconds }] = [estimateSize(settings), await estimateCost(settings)];
    const points = presentAxes(settings.grid).map(({ axis }) => axis.points);
    presets.push({
      name: preset,
      title: settings.title,
      source: settings.source,
      points,
      memory_bytes: Math.round(memoryBytes),
      disk_bytes: Math.round(diskBytes),
      seconds,
    });
  }
  const rows = presets.map((row) => [
    row.name,
    row.points.join(' x '),
    formatBytes(row.memory_bytes),
    formatBytes(row.disk_bytes),
    formatDuration(row.seconds),
    row.title,
  ]);
  print(
    json
      ? JSON.stringify(presets, null, 2)
      : formatTable([['Preset', 'Grid', 'Memory', 'Disk', 'Time here', 'Title'], ...rows]),
  );
}

export function registerPresets(program: Command): void {
  program
    .command('presets')
    .description('list the presets with their cost on this machine, or print one')
    .argument('[name]', 'a preset, whose case file is printed')
    .option('--json', 'print an array')
    .action(list);
}
