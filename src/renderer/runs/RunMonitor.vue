<script setup lang="ts">
/** One run: where it stands, what can be done with it, and its flow as it goes. */
import type { RunSummary } from '../../service/api/runs';
import LiveCurves from '../plots/LiveCurves.vue';
import LiveHistory from '../plots/LiveHistory.vue';
import { baseName } from '../shell/pathNames';
import LiveSlice from '../viewer/LiveSlice.vue';
import RunActions from './RunActions.vue';
import RunLog from './RunLog.vue';
import RunNotices from './RunNotices.vue';
import RunProgress from './RunProgress.vue';

defineProps<{ summary: RunSummary }>();
</script>

<template>
  <article :aria-label="baseName(summary.path)">
    <header>
      <div>
        <h1 class="one-line" :title="summary.title">{{ summary.title }}</h1>
        <p class="one-line muted" :title="summary.path">{{ summary.path }}</p>
      </div>
      <RunActions :summary />
    </header>
    <RunProgress :summary />
    <RunNotices :summary />
    <div class="panels">
      <section aria-label="History"><LiveHistory :run="summary.path" /></section>
      <section aria-label="Field"><LiveSlice :run="summary.path" /></section>
      <section aria-label="Profiles and spectra"><LiveCurves :run="summary.path" /></section>
      <section aria-label="Log"><RunLog :summary /></section>
    </div>
  </article>
</template>

<style scoped>
article {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 10px 12px 12px;
  overflow: auto;
}
header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 16px;
  align-items: center;
}
h1 {
  margin: 0;
  font-size: 16px;
  font-weight: 600;
  line-height: 1.3;
}
p {
  margin: 0;
  font-size: 12px;
}
.panels {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 6fr) minmax(0, 5fr) / repeat(2, minmax(0, 1fr));
  gap: 8px;
  min-height: 460px;
}
.panels > section {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
}
</style>
