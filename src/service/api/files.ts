/** What /api/files gives. Free of Node. */

export type PathKind = 'missing' | 'folder' | 'run' | 'case' | 'figure' | 'file';

export interface PathInfo {
  /** Absolute. For a member of a run, `run` is the directory that holds it. */
  readonly path: string;
  readonly kind: PathKind;
  readonly run?: string;
}

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'folder' | 'run' | 'file';
}

export interface FolderListing {
  readonly path: string;
  readonly parent?: string;
  readonly home: string;
  /** Folders first, then by name. */
  readonly entries: readonly FolderEntry[];
  /** Entries beyond the limit of a listing. */
  readonly omitted: number;
}
