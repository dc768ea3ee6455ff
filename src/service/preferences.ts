/** The theme, the open runs and the recent files. The service keeps them, since a browser forgets when the port changes. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { readText, writeWholeFile } from '../store/files';
import { THEMES } from './api/session';
import { settingsFolder } from './context';

const PREFERENCES_FORMAT = 1;

/** A key that cannot be read falls back alone, and keys from a newer Whorl are kept. */
const preferencesSchema = z.looseObject({
  format: z.catch(z.number(), PREFERENCES_FORMAT),
  theme: z.catch(z.enum(THEMES), 'system'),
  openRuns: z.catch(z.array(z.string()), []),
  currentRun: z.catch(z.optional(z.string()), undefined),
  recent: z.catch(z.array(z.string()), []),
});
export type Preferences = z.infer<typeof preferencesSchema>;

const preferencesFile = (): string => join(settingsFolder(), 'preferences.json');

export function readPreferences(): Preferences {
  try {
    return preferencesSchema.parse(JSON.parse(readText(preferencesFile())));
  } catch {
    return preferencesSchema.parse({});
  }
}

export function changePreferences(changes: Partial<Preferences>): void {
  mkdirSync(settingsFolder(), { recursive: true });
  const text = JSON.stringify({ ...readPreferences(), ...changes }, null, 2);
  writeWholeFile(preferencesFile(), `${text}\n`, { durable: false });
}
