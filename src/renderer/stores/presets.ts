import { defineStore } from 'pinia';
import { shallowReactive, shallowRef } from 'vue';
import type { PresetCard } from '../../service/api/session';
import { fetchJson } from '../api';
import { notifyError } from '../shell/notify';

export const usePresets = defineStore('presets', () => {
  const cards = shallowRef<readonly PresetCard[]>([]);
  /** How long each preset takes on this machine. The gallery does not wait for these. */
  const seconds = shallowReactive(new Map<string, number>());

  async function load(): Promise<void> {
    cards.value = await fetchJson<PresetCard[]>('presets');
  }
  load().catch(notifyError);

  return { cards, seconds };
});
