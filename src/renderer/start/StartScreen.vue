<script setup lang="ts">
import { Search } from '@lucide/vue';
import { NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import { useCaseEditor } from '../stores/caseEditor';
import { usePresets } from '../stores/presets';
import PresetCard from './PresetCard.vue';
import RecentList from './RecentList.vue';

const [presets, editor] = [usePresets(), useCaseEditor()];
const filter = ref('');

const matching = computed(() => {
  const words = filter.value.toLowerCase().split(/\s+/);
  return presets.cards.filter(({ name, title, description, source }) =>
    words.every((word) => `${name} ${title} ${description} ${source}`.toLowerCase().includes(word)),
  );
});
</script>

<template>
  <div class="screen">
    <RecentList />
    <section aria-label="Presets">
      <header>
        <div>
          <h1>Start from a preset</h1>
          <p class="muted">Each opens in Set up, ready to run or to change. Times are estimates for this machine.</p>
        </div>
        <NInput
          v-model:value="filter"
          size="small"
          clearable
          placeholder="Filter"
          :input-props="{ 'aria-label': 'Filter presets' }"
        >
          <template #prefix><Search :size="14" class="muted" /></template>
        </NInput>
      </header>
      <div class="gallery">
        <PresetCard
          v-for="card in matching"
          :key="card.name"
          :card
          :seconds="presets.seconds.get(card.name)"
          @click="editor.openPreset(card.name)"
        />
      </div>
      <p v-if="filter && !matching.length" class="muted">No preset matches.</p>
    </section>
  </div>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 260px minmax(0, 1fr);
  height: 100%;
}
section {
  padding: 16px 20px 20px;
  overflow: auto;
}
header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 200px;
  gap: 16px;
  align-items: center;
  margin-bottom: 14px;
}
h1 {
  margin: 0;
  font-size: 16px;
  font-weight: 600;
}
p {
  margin: 0;
}
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(228px, 1fr));
  gap: 14px;
}
</style>
