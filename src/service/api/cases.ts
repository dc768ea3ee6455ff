/** What /api/cases takes and gives. Free of Node. */
import type { Problem } from '../../schema/problem';

export interface CaseDocument {
  readonly text: string;
  /** For titles and for naming runs: a preset's name, or a file's without its extension. */
  readonly name: string;
  /** Paths in the case are relative to this. */
  readonly folder: string;
  /** The file that Save writes. A preset has none, nor has the case of a run, which is a record. */
  readonly path?: string;
}

/** The outcome of all the checks that `whorl check` makes. */
export interface CaseReview {
  readonly problems: readonly Problem[];
  /** On all the cores of this machine. Left out if there are problems. */
  readonly cost?: { readonly seconds: number; readonly steps: number };
  readonly freeMemoryBytes: number;
  /** In the case's folder, if the system tells. */
  readonly freeDiskBytes?: number;
}
