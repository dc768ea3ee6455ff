<script setup lang="ts">
/** A new sweep of the open case: what to vary on the left, and the members that follow on the right. */
import { Play } from '@lucide/vue';
import { NButton, NEmpty, NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import { valueText } from '../../analysis/sweep/values';
import { caseTree } from '../../case/edits';
import { formatPath, InputError } from '../../schema/problem';
import { nodesOf } from '../../schema/tree';
import type { SweepPreview } from '../../service/api/sweeps';
import { fetchJson } from '../api';
import ThreadsField from '../runs/ThreadsField.vue';
import { useAnswer } from '../setup/useAnswer';
import { runCommand, shortcutOf, useCommand } from '../shell/commands';
import { baseName, folderName } from '../shell/pathNames';
import { useCaseEditor } from '../stores/caseEditor';
import { useSweep } from '../stores/sweep';
import MemberTable from './MemberTable.vue';
import ResultSettings from './ResultSettings.vue';
import VariationRow from './VariationRow.vue';

/** Every solver records these. The rest are known once a member has run. */
const COMMON_RESULTS = ['kinetic_energy', 'dissipation'];

defineProps<{ name: string }>();
const [editor, sweep] = [useCaseEditor(), useSweep()];
const isStarting = ref(false);

/** The constants come first, by their bare names. */
const keys = computed(() => {
  try {
    return nodesOf(caseTree(editor.text))
      .filter(({ shape, path }) => ['number', 'formula', 'choice', 'flag'].includes(shape.kind) && path.length > 1)
      .map(({ path, given, fallback }) => {
        const value = formatPath(path[0] === 'constants' ? path.slice(1) : path);
        return { value, label: value, now: valueText(given ?? fallback ?? '') };
      });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
});
const preview = useAnswer(
  () => sweep.draft,
  (body, signal) => fetchJson<SweepPreview>('sweeps/preview', { body, signal }),
);
const design = computed(() => sweep.draft && preview.value.value);
const canStart = computed(
  () => !!sweep.draft && !(preview.value.isCurrent && preview.value.failure) && !isStarting.value,
);

async function start(): Promise<void> {
  isStarting.value = true;
  await sweep.start().finally(() => (isStarting.value = false));
}
useCommand('run', start, () => canStart.value);
</script>

<template>
  <section aria-label="New sweep">
    <header class="plot-toolbar">
      <h2 class="one-line">New sweep of {{ name }}</h2>
      <span v-if="design" class="muted" role="status">
        {{ design.members.length }} {{ design.members.length === 1 ? 'member' : 'members' }}
      </span>
      <NButton size="small" @click="runCommand('open-sweep')">Open a sweep…</NButton>
      <NButton size="small" type="primary" :disabled="!canStart" :title="shortcutOf('run')" @click="runCommand('run')">
        <Play :size="13" />&ensp;Start
      </NButton>
    </header>
    <aside class="inspector">
      <section>
        <h3>Parameters</h3>
        <VariationRow
          v-for="(_, at) in sweep.rows"
          :key="at"
          v-model="sweep.rows[at]"
          :number="at + 1"
          :keys
          @remove="sweep.rows.splice(at, 1)"
        />
        <NButton size="small" dashed @click="sweep.rows.push({ kind: 'vary', key: '', values: '' })"
          >Add a parameter</NButton
        >
        <p class="muted">
          Give a list, <code>100, 200, 500</code>, or a range, <code>0..1:5</code> or <code>10..1000:3:log</code>.
          Refine a grid or a step to get its observed order.
        </p>
      </section>
      <ResultSettings v-model:results="sweep.results" v-model:mean-from="sweep.meanFrom" :offered="COMMON_RESULTS" />
      <section>
        <h3>Running</h3>
        <ThreadsField v-model="sweep.threads" class="setting" />
        <label class="setting">
          Directory
          <NInput
            v-model:value="sweep.out"
            size="small"
            :placeholder="design ? baseName(design.proposal) : ''"
            :input-props="{ 'aria-label': 'Sweep directory', spellcheck: false }"
          />
        </label>
        <p v-if="design" class="muted">In {{ folderName(design.proposal) }}, unless you give a whole path.</p>
      </section>
    </aside>
    <p v-if="sweep.draft && preview.failure" role="alert" class="failure">{{ preview.failure }}</p>
    <MemberTable v-else-if="design" :design />
    <NEmpty v-else description="Choose a constant or a key, and give its values." class="empty" />
  </section>
</template>

<style scoped>
aside {
  width: 360px;
}
code {
  font: 12px var(--monospace);
  white-space: nowrap;
}
.failure {
  margin: 0;
  padding: 16px;
  overflow: auto;
  color: var(--danger);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.empty {
  place-self: center;
}
</style>
