/** Opening what is dropped on the window. A screen that takes a drop itself prevents the event's default. */
import { useEventListener } from '@vueuse/core';
import { type Ref, ref } from 'vue';
import { decodeText } from '../../schema/decode';
import { MAX_TOML_LENGTH } from '../../schema/toml';
import { kindOfText } from '../../service/api/files';
import { useSession } from '../stores/session';
import { desktop } from './desktop';
import { notifyError } from './notify';

const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

/** Returns whether files are being dragged over the window. */
export function useFileDrop(): Ref<boolean> {
  const session = useSession();
  const isDragging = ref(false);

  /** A browser gives the content of a file but not its place, and only a case is whole without one. */
  async function openContent(file: File): Promise<void> {
    const bytes = file.size <= 2 * MAX_TOML_LENGTH && (await file.arrayBuffer().catch(() => undefined));
    const text = bytes && decodeText(new Uint8Array(bytes), file.name);
    if (!text || kindOfText(file.name, text) !== 'case')
      throw new Error(
        `A browser does not say where ${file.name} is, so only a case can be dropped. Use the File menu.`,
      );
    const name = file.name.replace(/\.\w+$/, '');
    await session.showCase({ text, name, folder: session.folder });
  }

  async function open(files: readonly File[]): Promise<void> {
    for (const file of files)
      await (desktop ? session.openPath(desktop.pathOf(file)) : openContent(file)).catch(notifyError);
  }

  useEventListener('dragover', (event) => {
    isDragging.value = hasFiles(event) && !event.defaultPrevented;
    if (isDragging.value) event.preventDefault();
  });
  useEventListener('dragleave', ({ relatedTarget }) => (isDragging.value &&= relatedTarget !== null));
  useEventListener('drop', () => (isDragging.value = false), { capture: true });
  useEventListener('drop', (event) => {
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    void open([...(event.dataTransfer?.files ?? [])]);
  });
  return isDragging;
}
