import { defineStore } from 'pinia';
import { shallowReactive, shallowRef } from 'vue';
import type { PresetCard } from '../../service/api/session';
import { fetchJson } from '../api';
import { notifyError } from '../shell/notify';

/** Where a newcomer should begin. */
const FIRST_PRESET = 'taylor-green';

export const usePresets = defineStore('presets', () => {
  const cards = shallowRef<readonly PresetCard[]>([]);
  /** How long each preset takes on this machine. The gallery does not wait for these. */
  const seconds = shallowReactive(new Map<string, number>());

  async function load(): Promise<void> {
    const all = await fetchJson<PresetCard[]>('presets');
    cards.value = all.sort((a, b) => Number(b.name === FIRST_PRESET) - Number(a.name === FIRST_PRESET));
    for (const { name } of cards.value) seconds.set(name, await fetchJson('presets/seconds', { query: { name } }));
  }
  load().catch(notifyError);

  return { cards, seconds };
});
