import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty directory that lasts as long as the calling test. */
export function scratch() {
  const path = mkdtempSync(join(tmpdir(), 'whorl-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

export const findProgram = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** Skips the test, saying why, unless `present`. CI has everything, so there it fails instead. */
export function skipUnless(context, present, what) {
  if (present) return;
  if (process.env.CI) throw new Error(`CI must have ${what}`);
  context.skip(`needs ${what}`);
}

export const needs = (context, program) => skipUnless(context, findProgram(program), program);

/** A file of published data, from WHORL_REFERENCE or ../shared/reference. The test is skipped where it is absent. */
export function reference(context, ...parts) {
  const path = join(process.env.WHORL_REFERENCE ?? join(import.meta.dirname, '../../../shared/reference'), ...parts);
  if (!existsSync(path)) context.skip(`needs the reference data ${parts.join('/')}`);
  return path;
}
