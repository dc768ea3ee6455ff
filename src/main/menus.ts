import type { MenuItemConstructorOptions as Item } from 'electron';
import { type CommandEntry, type CommandId, COMMANDS, MENUS, type MenuState } from './commandTable';

export interface MenuActions {
  run(id: CommandId): void;
  open(path: string): void;
}

const SEPARATOR: Item = { type: 'separator' };

/** What only the desktop has, by the menu that it ends. */
function nativeItems(isMac: boolean): Record<string, Item[]> {
  return {
    File: isMac ? [] : [SEPARATOR, { role: 'quit' }],
    Edit: [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    View: [SEPARATOR, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
  };
}

export function menuTemplate(state: MenuState, actions: MenuActions, isMac: boolean): Item[] {
  const command = (id: CommandId): Item => ({
    label: COMMANDS[id].label,
    accelerator: (COMMANDS[id] as CommandEntry).keys,
    // The page hears the keys itself, as it does in a browser.
    registerAccelerator: false,
    enabled: state.enabled.includes(id),
    ...(id.startsWith('theme-') && { type: 'radio', checked: state.checked.includes(id) }),
    click: () => actions.run(id),
  });
  const recent: Item = {
    label: 'Open Recent',
    enabled: state.recentPaths.length > 0,
    // A single ampersand marks a mnemonic.
    submenu: state.recentPaths.map((path) => ({ label: path.replaceAll('&', '&&'), click: () => actions.open(path) })),
  };
  const menus = MENUS.map(({ label, items }): Item => {
    const shared = items.map((item) => (item === '-' ? SEPARATOR : item === 'recent' ? recent : command(item)));
    return { label: isMac ? label : `&${label}`, submenu: [...shared, ...(nativeItems(isMac)[label] ?? [])] };
  });
  return isMac ? [{ role: 'appMenu' }, ...menus.toSpliced(-1, 0, { role: 'windowMenu' })] : menus;
}
