/** File dialogs: the system's in Electron, and in a browser one that shows the service's disk. */
import { shallowRef } from 'vue';
import type { PathRequest } from '../../main/bridge';
import { desktop } from './desktop';

export type { PathRequest };

/** What PathDialog is asking now. */
export const pendingPick = shallowRef<PathRequest & { answer(path?: string): void }>();

/** An absolute path on the service's machine. For saving, the user has agreed to replace what is there. */
export function pickPath(request: PathRequest): Promise<string | undefined> {
  if (desktop) return desktop.pickPath(JSON.parse(JSON.stringify(request)));
  pendingPick.value?.answer();
  return new Promise((resolve) => {
    const answer = (path?: string): void => {
      pendingPick.value = undefined;
      resolve(path);
    };
    pendingPick.value = { ...request, answer };
  });
}

const DOWNLOAD_MILLISECONDS = 60_000;

/** Hands a file to the user, on the machine where they sit. False if they cancel. */
export async function saveExport(name: string, blob: Blob): Promise<boolean> {
  if (desktop) return (await desktop.saveBytes(name, await blob.arrayBuffer())) !== undefined;
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  return true;
}
