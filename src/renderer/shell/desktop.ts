import type { DesktopBridge } from '../../main/bridge';

/** Undefined in a browser. */
export const desktop = (window as { desktop?: DesktopBridge }).desktop;

export const isMac = /Mac/.test(navigator.platform);
