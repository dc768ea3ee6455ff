<script setup lang="ts">
/** The figure as it will be exported. The SVG is shown as an image, in which nothing can run. */
import { onBeforeUnmount, ref, shallowRef } from 'vue';
import { panelLetter } from '../../figure/labels';
import type { Figure } from '../../figure/schema';
import { messageOf } from '../../schema/problem';
import type { FigurePreview } from '../../service/api/curves';
import { fetchJson, ServiceError } from '../api';
import { useLatest } from '../plots/useLatest';
import { useRuns } from '../stores/runs';

const { figure } = defineProps<{ figure: Figure }>();
const selected = defineModel<number>('selected');
const runs = useRuns();
const preview = shallowRef<Omit<FigurePreview, 'svg'> & { url: string }>();
const problem = ref<string>();
const release = (): void => URL.revokeObjectURL(preview.value?.url ?? '');

function describe(error: unknown): string {
  const [list, index] = (error instanceof ServiceError && error.problems.at(0)?.path) || [];
  return `${list === 'panels' && typeof index === 'number' ? `Panel (${panelLetter(index)}): ` : ''}${messageOf(error)}`;
}

async function draw(): Promise<void> {
  try {
    const { svg, ...rest } = await fetchJson<FigurePreview>('figures/preview', { body: figure });
    release();
    preview.value = { ...rest, url: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })) };
    problem.value = undefined;
  } catch (error) {
    problem.value = describe(error);
  }
}

/** The picture follows a run at each of its snapshots, not at each step. */
const progress = (): unknown[] =>
  figure.panels.flatMap(({ field, curves }) => [field, ...curves]).map((part) => runs.summary(part?.run)?.snapshots);
const isBusy = useLatest(() => [figure, progress()], draw);
onBeforeUnmount(release);

const percent = (shares: object): Record<string, string> =>
  Object.fromEntries(Object.entries(shares).map(([side, share]) => [side, `${100 * share}%`]));
</script>

<template>
  <div class="preview" :aria-busy="isBusy">
    <div class="desk">
      <div
        v-if="preview"
        class="paper"
        :class="{ stale: problem }"
        :style="{ '--shape': preview.width / preview.height }"
      >
        <div>
          <img :src="preview.url" alt="The figure" draggable="false" />
          <button
            v-for="(frame, index) in preview.frames"
            :key="index"
            :style="percent(frame)"
            :class="{ selected: index === selected && preview.frames.length > 1 }"
            :aria-label="`Select panel (${panelLetter(index)})`"
            @click="selected = index"
          />
        </div>
      </div>
      <span v-else-if="!problem" class="muted">Drawing…</span>
    </div>
    <footer>
      <p v-if="problem" role="alert">{{ problem }}</p>
      <template v-else-if="preview">
        <p v-for="note in preview.notes" :key="note" role="status">{{ note }}</p>
        <span class="muted">{{ preview.width.toFixed(0) }} × {{ preview.height.toFixed(0) }} mm</span>
      </template>
    </footer>
  </div>
</template>

<style scoped>
.preview {
  display: grid;
  grid-template-rows: minmax(0, 1fr) auto;
}
.desk {
  display: grid;
  place-items: center;
  overflow: auto;
  container-type: size;
}
.paper {
  width: max(320px, min(100cqw - 32px, (100cqh - 56px) * var(--shape) + 24px));
  padding: 12px;
  background: #fff;
  box-shadow: 0 1px 6px #0003;
}
.paper > div {
  position: relative;
}
.stale {
  opacity: 0.45;
}
img {
  display: block;
  width: 100%;
}
button {
  position: absolute;
  border: 0;
  background: none;
  cursor: pointer;
}
button:hover,
.selected {
  outline: 1px dashed #1668b8;
  outline-offset: 2px;
}
footer {
  max-height: 120px;
  padding: 0 16px 6px;
  overflow: auto;
  font-size: 12px;
  text-align: center;
  overflow-wrap: anywhere;
}
p {
  margin: 0 0 2px;
  color: var(--warning);
}
p[role='alert'] {
  color: var(--danger);
}
</style>
