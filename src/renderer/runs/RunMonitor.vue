<script setup lang="ts">
/** One run: where it stands, what can be done with it, and its flow as it goes. */
import type { RunSummary } from '../../service/api/runs';
import LiveCurves from '../plots/LiveCurves.vue';
import LiveHistory from '../plots/LiveHistory.vue';
import { baseName } from '../shell/pathNames';
import { useSession } from '../stores/session';
import LiveSlice from '../viewer/LiveSlice.vue';
import RunActions from './RunActions.vue';
import RunLog from './RunLog.vue';
import RunNotices from './RunNotices.vue';
import RunProgress from './RunProgress.vue';

defineProps<{ summary: RunSummary }>();
const session = useSession();
</script>

<template>
  <article :aria-label="baseName(summary.path)">
    <header>
      <div>
        <h1 class="one-line" :title="summary.title">{{ summary.title }}</h1>
        <p class="one-line muted" :title="summary.path">{{ session.shortPath(summary.path) }}</p>
      </div>
      <RunActions :summary />
    </header>
    <RunProgress :summary />
    <RunNotices :summary />
    <div class="panels">
      <div><LiveHistory :run="summary.path" /></div>
      <div><LiveSlice :run="summary.path" /></div>
      <div><LiveCurves :run="summary.path" /></div>
      <div><RunLog :summary /></div>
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
.panels > div {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
}
</style>
