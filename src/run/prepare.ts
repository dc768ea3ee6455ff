/** From case text to a solver. All that can be refused is refused here, before anything is written. */
import { resolve } from 'node:path';
import type { Dataset } from '../analysis/dataset';
import { overrideCase, refusal, requireCase } from '../case/check';
import { estimateSize, formatBytes } from '../case/estimate';
import type { Case } from '../case/schema';
import type { Kernels } from '../kernels/kernels';
import { inflowName, inflowOf } from '../physics/inflow/keys';
import { formatProblem, InputError } from '../schema/problem';
import { editToml, locate } from '../schema/toml';
import type { CaseSource } from '../store/caseFiles';
import { findSnapshot, openSavedFields, ownSnapshot } from '../store/savedFields';
import { loadHdf5 } from '../store/hdf5';
import { openPlaneRecord } from '../store/planeRecord';
import { type PlaneRecord, recordProblems } from '../solvers/inflow/recorded';
import type { SavedFields } from '../solvers/solver';
import { readPositions } from './particleFiles';
import { availableMemory } from './memory';
import { withBaseFlow } from './savedBaseFlow';

export interface PreparedCase {
  readonly name: string;
  /** As it will be run and stored: with the overrides, and with paths that hold from anywhere. */
  readonly text: string;
  readonly settings: Case;
  readonly warnings: readonly string[];
  /** What the run keeps of a saved base flow, so that a resume needs no other file. */
  readonly baseFlow?: Dataset;
}

/**
 * Reads the positions of the particles that start from tables, and pins the case's text to the very files. A set that a checkpoint holds, and
 * whose size `savedCount` gives, needs its file no more.
 */
export function withParticleFiles(
  prepared: PreparedCase,
  folder: string,
  savedCount: (set: string) => number = () => 0,
): PreparedCase {
  const { settings } = prepared;
  const [particles, warnings] = [new Map(settings.particles), [...prepared.warnings]];
  let { text } = prepared;
  for (const [name, set] of settings.particles) {
    if (set.file === undefined) continue;
    const [key, path, count] = [['particles', name, 'file'], resolve(folder, set.file), savedCount(name)];
    if (count) {
      particles.set(name, { ...set, lattice: [count, 1, 1] });
      continue;
    }
    try {
      const { positions, notes } = readPositions(path, settings.grid, set);
      particles.set(name, { ...set, positions });
      warnings.push(...notes);
    } catch (error) {
      throw blame(prepared, error, key);
    }
    text = editToml(text, key, path);
  }
  return { ...prepared, text, warnings, settings: { ...settings, particles } };
}

export function prepareCase(
  source: CaseSource,
  overrides: readonly string[] = [],
  memoryBytes = availableMemory(),
  savedCount?: (set: string) => number,
): PreparedCase {
  const text = overrideCase(source.text, overrides, source.name);
  const { settings, warnings } = requireCase(text, source.name, { memoryBytes });
  const prepared = {
    name: source.name,
    text,
    settings,
    warnings: warnings.map((warning) => formatProblem(source.name, warning)),
  };
  return withParticleFiles(prepared, source.folder, savedCount);
}

/** Gives an `InputError` about one key the file and line of that key. */
export function blame(prepared: PreparedCase, error: unknown, fallback: readonly string[] = []): unknown {
  if (!(error instanceof InputError)) return error;
  const problems = error.problems.length ? error.problems : [{ path: fallback, message: error.message }];
  return refusal(prepared.name, locate(prepared.text, problems));
}

/** Reads a saved base flow and pins the case's text to that very file; or reads the run's own `copy` of it. */
export async function openBaseFlow(prepared: PreparedCase, folder: string, copy?: string): Promise<PreparedCase> {
  const inflow = inflowOf(prepared.settings);
  if (inflow?.base_flow === undefined || inflow.saved) return prepared;
  const key = [inflowName(prepared.settings), 'base_flow'];
  try {
    const snapshot = await (copy ? ownSnapshot(copy) : findSnapshot({ path: resolve(folder, inflow.base_flow) }));
    const { settings, plane } = withBaseFlow(prepared.settings, openSavedFields(snapshot, prepared.settings.grid));
    return copy
      ? { ...prepared, settings }
      : { ...prepared, settings, text: editToml(prepared.text, key, snapshot.place.path), baseFlow: plane };
  } catch (error) {
    throw blame(prepared, error, key);
  }
}

/** Opens the planes that the case takes its inflow from, and pins the case's text to that very run. */
export async function openInflow(
  prepared: PreparedCase,
  folder: string,
): Promise<{ text: string; record?: PlaneRecord }> {
  const given = prepared.settings.inflow?.record;
  if (!given) return { text: prepared.text };
  const [key, path] = [['inflow', 'record', 'path'], resolve(folder, given.path)];
  try {
    const record = openPlaneRecord(await loadHdf5(), path, given.plane);
    const problems = [...recordProblems(prepared.settings, record)];
    if (problems.length) throw new InputError(problems[0].message, problems);
    return { text: editToml(prepared.text, key, path), record };
  } catch (error) {
    throw blame(prepared, error, key);
  }
}

/** Opens the snapshots that the case starts from, and pins the case's text to those very files. */
export async function openStart(
  given: PreparedCase,
  folder: string,
): Promise<{ text: string; saved?: SavedFields; record?: PlaneRecord }> {
  const prepared = await openBaseFlow(given, folder);
  const { text, record } = await openInflow(prepared, folder);
  const { field } = prepared.settings.start;
  if (!field) return { text, record };
  const key = ['start', 'field', 'path'];
  try {
    const start = await findSnapshot({ ...field, path: resolve(folder, field.path) });
    const pinned = editToml(
      editToml(text, key, start.place.path),
      ['start', 'field', 'snapshot'],
      start.place.snapshot,
    );
    return { text: pinned, saved: openSavedFields(start, prepared.settings.grid), record };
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
