/** The gallery of presets. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { presentAxes } from '../../case/axes';
import { requireCase } from '../../case/check';
import { estimateSize } from '../../case/estimate';
import type { Case } from '../../case/schema';
import { installedPath } from '../../kernels/installation';
import { estimateCost } from '../../run/cost';
import { presetNames, readPreset } from '../../store/caseFiles';
import type { PresetCard } from '../api/session';

const picturePath = (name: string): string => installedPath('resources', 'presets', `${name}.png`);

const settingsOf = (name: string): Case => requireCase(readPreset(name).text, name, { sampleFormulas: false }).settings;

function cardOf(name: string): PresetCard {
  const settings = settingsOf(name);
  return {
    name,
    title: settings.title || name,
    description: settings.description,
    source: settings.source,
    points: presentAxes(settings.grid).map(({ axis }) => axis.points),
    memoryBytes: estimateSize(settings).memoryBytes,
    hasPicture: existsSync(picturePath(name)),
  };
}

export const presets = new Hono()
  .get('/', (context) => context.json(presetNames().map(cardOf)))
  .get('/seconds', async (context) => {
    return context.json((await estimateCost(settingsOf(context.req.query('name') ?? ''))).seconds);
  })
  .get('/picture', async (context) => {
    const { name } = readPreset(context.req.query('name') ?? '');
    return context.body(await readFile(picturePath(name)), 200, { 'Content-Type': 'image/png' });
  });
