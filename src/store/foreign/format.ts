/** What Whorl needs to know of another code's files. */
import type { DataFile } from '../dataFile';
import type { Hdf5 } from '../hdf5';
import type { CaseDraft } from './caseDraft';
import type { LineTransforms } from './lineTransforms';
import type { SourceFolder } from './sourceFolder';

export interface Libraries {
  readonly hdf5: Hdf5;
  readonly transforms: LineTransforms;
}

/** A member of a run directory, made of some of the other code's files. */
export interface Member {
  readonly files: readonly string[];
  /** Checks the headers and the sizes of the files. */
  open(): DataFile;
}

export interface Log {
  readonly file: string;
  /** In the form of history.csv. */
  read(): string;
}

/** Each series is in the order of time. */
export interface Contents {
  readonly fields: readonly Member[];
  readonly profiles?: readonly Member[];
  readonly tracks?: readonly Member[];
  readonly statistics?: Member;
  readonly log?: Log;
  /** What is left out, and what is assumed. */
  readonly notes: readonly string[];
}

export interface InputFormat {
  /** Where the code keeps its inputs within a folder, the best first. */
  readonly paths: readonly string[];
  recognises(text: string): boolean;
  /** Other inputs are looked for beside `file`. */
  convert(file: string): CaseDraft;
}

export interface ForeignFormat {
  readonly name: string;
  /** Quick, and true of damaged runs too, so that they get the message of their own reader. */
  holdsRun(folder: SourceFolder): boolean;
  isSnapshot(folder: SourceFolder, name: string): boolean;
  /** `only` names the one file that is wanted; listing more does no harm. */
  contents(folder: SourceFolder, libraries: Libraries, only?: string): Contents;
  readonly input?: InputFormat;
  /** The folder that holds the input of a run, if that may be another. */
  homeOf?(folder: SourceFolder): string;
}
