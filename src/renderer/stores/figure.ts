import { defineStore } from 'pinia';
import { ref } from 'vue';

export interface FieldChoice {
  readonly run: string;
  readonly snapshot: number;
  readonly field: string;
  readonly axis?: 'x' | 'y' | 'z';
  readonly position?: number;
  readonly colourMap?: string;
  readonly range?: readonly [number, number];
}

/** The figure being edited. */
export const useFigure = defineStore('figure', () => {
  const path = ref<string>();
  const panels = ref<(FieldChoice | { image: Blob; label: string })[]>([]);
  const openFile = async (file: string): Promise<void> => void (path.value = file);
  const addFieldPanel = (field: FieldChoice): void => void panels.value.push(field);
  const addImagePanel = async (image: Blob, label: string): Promise<void> => void panels.value.push({ image, label });
  return { path, panels, openFile, addFieldPanel, addImagePanel };
});
