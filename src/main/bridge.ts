/** All that the page may ask of Electron, as `window.desktop`. Free of Node and Electron. */
import type { CommandId, MenuState } from './commandTable';

export interface PathRequest {
  readonly mode: 'open' | 'directory' | 'save';
  readonly title: string;
  /** Without the dot. A name typed for saving gets the first if it has none of them. */
  readonly extensions?: readonly string[];
  readonly suggestedName?: string;
  /** Where to start; by default, where the last dialog ended. */
  readonly folder?: string;
}

export interface DesktopBridge {
  pickPath(request: PathRequest): Promise<string | undefined>;
  /** Asks where, and writes there. Resolves to the path, unless the user cancels. */
  saveBytes(suggestedName: string, bytes: ArrayBuffer): Promise<string | undefined>;
  /** The path of a dropped `File`. */
  pathOf(file: unknown): string;
  showMenus(state: MenuState): void;
  onCommand(listener: (id: CommandId) => void): void;
  /** A path from the recent list, a second launch or the file manager. */
  onOpen(listener: (path: string) => void): void;
}

export type Channel = 'pick-path' | 'save-bytes' | 'show-menus' | 'command' | 'open';

export function withExtension(path: string, extensions: readonly string[] = []): string {
  const hasOne = extensions.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
  return hasOne || extensions.length === 0 ? path : `${path}.${extensions[0]}`;
}
