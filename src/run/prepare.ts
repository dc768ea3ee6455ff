/** From case text to a solver. All that can be refused is refused here, before anything is written. */
import { freemem, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { overrideCase, refusal, requireCase } from '../case/check';
import { estimateSize, formatBytes } from '../case/estimate';
import type { Case } from '../case/schema';
import type { Kernels } from '../kernels/kernels';
import { formatProblem, InputError } from '../schema/problem';
import { editToml, locate } from '../schema/toml';
import type { CaseSource } from '../store/caseFiles';
import { loadHdf5 } from '../store/hdf5';
import { openSavedFields, snapshotPath } from '../store/savedFields';
import type { SavedFields } from '../solvers/solver';

export interface PreparedCase {
  readonly name: string;
  /** As it will be run and stored: with the overrides, and with paths that hold from anywhere. */
  readonly text: string;
  readonly settings: Case;
  readonly warnings: readonly string[];
}

/** What this process may use. macOS counts its file cache as taken, so there the total is the better guide. */
export function availableMemory(): number {
  return Math.min(process.platform === 'darwin' ? totalmem() : freemem(), process.constrainedMemory() || Infinity);
}

export function prepareCase(
  source: CaseSource,
  overrides: readonly string[] = [],
  memoryBytes = availableMemory(),
): PreparedCase {
  const text = overrideCase(source.text, overrides, source.name);
  const { settings, warnings } = requireCase(text, source.name, { memoryBytes });
  return {
    name: source.name,
    text,
    settings,
    warnings: warnings.map((warning) => formatProblem(source.name, warning)),
  };
}

/** Gives an `InputError` about one key the file and line of that key. */
export function blame(prepared: PreparedCase, error: unknown, fallback: readonly string[] = []): unknown {
  if (!(error instanceof InputError)) return error;
  const problems = error.problems.length ? error.problems : [{ path: fallback, message: error.message }];
  return refusal(prepared.name, locate(prepared.text, problems));
}

/** Opens the snapshot that the case starts from, and pins the case's text to that very file. */
export async function openStart(
  prepared: PreparedCase,
  folder: string,
): Promise<{ text: string; saved?: SavedFields }> {
  const { field } = prepared.settings.start;
  if (!field) return { text: prepared.text };
  const key = ['start', 'field', 'path'];
  try {
    const path = snapshotPath(resolve(folder, field.path));
    return { text: editToml(prepared.text, key, path), saved: openSavedFields(await loadHdf5(), path) };
  } catch (error) {
    throw blame(prepared, error, key);
  }
}

export function requireRoom({ name, settings }: PreparedCase, { limits }: Kernels, ranks: number): void {
  const { memoryBytes, largestArrayBytes } = estimateSize(settings);
  if (memoryBytes / ranks > limits.totalBytes || largestArrayBytes / ranks > limits.arrayBytes) {
    throw refusal(name, [
      { path: ['grid'], message: `This grid needs ${formatBytes(memoryBytes)} of memory. ${limits.advice}` },
    ]);
  }
}
