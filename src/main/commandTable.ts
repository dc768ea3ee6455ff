/** The menus and shortcuts: native in Electron, drawn in the page in a browser. Free of Node and Electron. */

export interface CommandEntry {
  readonly label: string;
  /** An Electron accelerator. */
  readonly keys?: string;
}

export const COMMANDS = {
  open: { label: 'Open Case or Figure…', keys: 'CmdOrCtrl+O' },
  'open-run': { label: 'Open Run…', keys: 'CmdOrCtrl+Shift+O' },
  'open-sweep': { label: 'Open Sweep…' },
  'open-input': { label: 'Open Input of Another Code…' },
  convert: { label: 'Convert Run…' },
  'export-fields': { label: 'Export Fields…' },
  'close-run': { label: 'Close Run' },
  save: { label: 'Save', keys: 'CmdOrCtrl+S' },
  'save-as': { label: 'Save As…', keys: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export…', keys: 'CmdOrCtrl+E' },
  undo: { label: 'Undo', keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', keys: 'CmdOrCtrl+Shift+Z' },
  run: { label: 'Run or Resume', keys: 'CmdOrCtrl+Enter' },
  stop: { label: 'Stop', keys: 'CmdOrCtrl+.' },
  extend: { label: 'Extend…' },
  branch: { label: 'Branch from a Snapshot…' },
  job: { label: 'Cluster Job…' },
  'show-start': { label: 'Start', keys: 'CmdOrCtrl+1' },
  'show-setup': { label: 'Set up', keys: 'CmdOrCtrl+2' },
  'show-runs': { label: 'Run', keys: 'CmdOrCtrl+3' },
  'show-viewer': { label: 'Fields', keys: 'CmdOrCtrl+4' },
  'show-plots': { label: 'Plots', keys: 'CmdOrCtrl+5' },
  'show-figure': { label: 'Figure', keys: 'CmdOrCtrl+6' },
  'show-sweep': { label: 'Sweep', keys: 'CmdOrCtrl+7' },
  'show-analysis': { label: 'Analysis', keys: 'CmdOrCtrl+8' },
  'theme-system': { label: 'System Theme' },
  'theme-light': { label: 'Light Theme' },
  'theme-dark': { label: 'Dark Theme' },
  shortcuts: { label: 'Keyboard Shortcuts', keys: 'CmdOrCtrl+/' },
  about: { label: 'About Whorl' },
} as const satisfies Record<string, CommandEntry>;

export type CommandId = keyof typeof COMMANDS;

/** "-" is a separator, and "recent" the list of recent files. */
export const MENUS: readonly { readonly label: string; readonly items: readonly (CommandId | '-' | 'recent')[] }[] = [
  {
    label: 'File',
    items: [
      ...(['open', 'open-run', 'open-sweep', 'open-input', 'recent', '-'] as const),
      ...(['save', 'save-as', 'export', 'export-fields', 'convert', '-', 'close-run'] as const),
    ],
  },
  { label: 'Edit', items: ['undo', 'redo'] },
  {
    label: 'View',
    items: [
      ...(['show-start', 'show-setup', 'show-runs', 'show-viewer', 'show-plots', 'show-figure', 'show-sweep'] as const),
      ...(['show-analysis', '-', 'theme-system', 'theme-light', 'theme-dark'] as const),
    ],
  },
  { label: 'Simulation', items: ['run', 'stop', '-', 'extend', 'branch', '-', 'job'] },
  { label: 'Help', items: ['shortcuts', 'about'] },
];

export interface MenuState {
  readonly enabled: readonly CommandId[];
  readonly checked: readonly CommandId[];
  readonly recentPaths: readonly string[];
}
