/** What /api/files gives. Free of Node. */

export type PathKind = 'missing' | 'folder' | 'run' | 'case' | 'figure' | 'sweep' | 'file';

export interface PathInfo {
  /** Absolute. For a member of a run, `run` is the directory that holds it. */
  readonly path: string;
  readonly kind: PathKind;
  readonly run?: string;
  /** Whether the path is another code's input, or a folder that holds one and no run. */
  readonly isInput?: boolean;
  /** The sweep directory that the path is, or lies directly in. */
  readonly sweep?: string;
}

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'folder' | 'run' | 'file';
}

export interface FolderListing {
  readonly path: string;
  readonly parent?: string;
  /** Folders first, then by name. */
  readonly entries: readonly FolderEntry[];
  /** Entries beyond the limit of a listing. */
  readonly omitted: number;
}

/** By the tables that the text names, so that a file with a syntax error still goes to the editor that can mend it. */
export function kindOfText(name: string, text: string): 'case' | 'figure' | 'sweep' | 'file' {
  if (/^[ \t]*(\[\[?[ \t]*vary[ \t]*\]|vary[ \t]*=[ \t]*\[)/m.test(text)) return 'sweep';
  if (/^[ \t]*(\[\[[ \t]*panels[ \t]*\]\]|panels[ \t]*=[ \t]*\[)/m.test(text)) return 'figure';
  const isCase = /^[ \t]*\[[ \t]*(grid|fluid)[ \t]*[.\]]/m.test(text) || /\.toml$/i.test(name);
  return isCase ? 'case' : 'file';
}
