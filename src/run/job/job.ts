/** From a case, or a run to go on with, to its Slurm script. */
import { homedir } from 'node:os';
import { basename, dirname, parse, resolve } from 'node:path';
import { pointCount } from '../../case/axes';
import { overrideCase, requireCase } from '../../case/check';
import { installedPath } from '../../kernels/installation';
import { InputError } from '../../schema/problem';
import type { CaseSource } from '../../store/caseFiles';
import { CASE_FILE, RECORD_FILE, RunDirectory } from '../../store/runDirectory';
import { requireVacant } from '../../store/runWriter';
import { openStart } from '../prepare';
import { requireAdjustable } from '../run';
import type { JobOptions } from './options';
import { jobScript } from './script';

/** A login node is no place to visit every point of a larger grid. The job's own start does. */
const MAX_SAMPLED_POINTS = 2 ** 24;

/** The run whose case this is, if it is one's. */
function ownRun({ name }: CaseSource): string | undefined {
  const isRecord = basename(name) === CASE_FILE && new RunDirectory(dirname(name)).has(RECORD_FILE);
  return isRecord ? dirname(name) : undefined;
}

/** The case is checked with no regard to this machine's memory. `folder` is where the script will be submitted, if that is known to be here. */
export async function writeJob(
  source: CaseSource,
  options: JobOptions,
  overrides: readonly string[] = [],
  folder?: string,
): Promise<string> {
  const own = ownRun(source);
  const stem = own ? basename(resolve(own)) : source.name.endsWith('.toml') ? parse(source.name).name : source.name;
  const name = options.name || basename(stem).replace(/[^\p{L}\p{N}_.-]+/gu, '-');
  const run = options.run || (own ?? basename(stem));
  const local = new RunDirectory(resolve(folder ?? '', run.replace(/^~(?=\/)/, homedir)));
  const job = { ...options, name, run, program: installedPath('build', 'whorl.js') };

  const text = overrideCase(source.text, overrides, source.name);
  const { settings } = requireCase(text, source.name, { sampleFormulas: false });
  if (own && local.path === resolve(own)) {
    requireAdjustable(overrides);
    return jobScript({ ...job, overrides });
  }
  if (pointCount(settings.grid) <= MAX_SAMPLED_POINTS) requireCase(text, source.name);
  const { text: caseText } = await openStart({ name: source.name, text, settings, warnings: [] }, source.folder);
  if (folder && !local.has(RECORD_FILE)) requireVacant(local.path);
  else if (folder && local.caseText().trim() !== caseText.trim())
    throw new InputError(
      `${local.path} holds a run of another case. Choose a new run directory, or go on with that run: whorl job ${run}`,
    );
  return jobScript({ ...job, caseText, overrides: [] });
}
