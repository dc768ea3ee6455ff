<!-- The open case: its form or text on the left, and what it amounts to on the right. -->
<script setup lang="ts">
import { Play, Redo2, Undo2 } from '@lucide/vue';
import { useSessionStorage } from '@vueuse/core';
import { NButton, NRadioButton, NRadioGroup, NTabPane, NTabs } from 'naive-ui';
import { computed, defineAsyncComponent, useTemplateRef, watch } from 'vue';
import { silhouettesAt } from '../../case/bodies/silhouettes';
import { checkCase } from '../../case/check';
import type { Case } from '../../case/schema';
import type { CaseDocument, CaseReview } from '../../service/api/cases';
import { fetchJson } from '../api';
import JobButton from '../jobs/JobButton.vue';
import { runCommand, shortcutOf, useCommand } from '../shell/commands';
import { useCaseEditor } from '../stores/caseEditor';
import { useRuns } from '../stores/runs';
import CaseForm from './CaseForm.vue';
import CaseSummary from './CaseSummary.vue';
import DomainSketch from './DomainSketch.vue';
import FindingList from './FindingList.vue';
import IconButton from './IconButton.vue';
import { revealKey } from './revealKey';
import StartPreview from './StartPreview.vue';
import { useAnswer } from './useAnswer';
import { type Finding, provideForm } from './useForm';

const TomlView = defineAsyncComponent(() => import('./TomlView.vue'));

const props = defineProps<{ stored: CaseDocument }>();
const [editor, runs] = [useCaseEditor(), useRuns()];
const view = useSessionStorage<'Form' | 'Both' | 'TOML'>('setup-view', 'Form');
const picture = useSessionStorage('setup-picture', 'domain');
const tomlView = useTemplateRef<InstanceType<typeof TomlView>>('toml');

// The checks that cost nothing answer each keystroke; the service makes those that need the grid or the machine.
const quick = computed(() => checkCase(editor.text, { sampleFormulas: false }));
const review = useAnswer(
  () => quick.value.settings && editor.text,
  (text, signal) => fetchJson<CaseReview>('cases/review', { body: { text, folder: props.stored.folder }, signal }),
);
const errors = computed(() => (review.value.isCurrent ? (review.value.value?.problems ?? []) : quick.value.problems));
const findings = computed((): Finding[] => [
  ...errors.value.map((problem) => ({ ...problem, severity: 'error' as const })),
  ...quick.value.warnings.map((problem) => ({ ...problem, severity: 'warning' as const })),
]);
const form = provideForm(findings);
/** The last without a fault, so that the pictures hold still while a value is half typed. */
const settings = computed<Case | undefined>((previous) => quick.value.settings ?? previous);
const canRun = computed(() => errors.value.length === 0);

// Text that is not TOML can be mended only as text.
watch([form.isStale, view], () => form.isStale.value && view.value === 'Form' && (view.value = 'Both'), {
  immediate: true,
});

useCommand('undo', editor.undo, () => editor.canUndo);
useCommand('redo', editor.redo, () => editor.canRedo);
useCommand('save', editor.save);
useCommand('save-as', editor.saveAs);
useCommand(
  'run',
  () => runs.launch({ ...props.stored, text: editor.text }),
  () => canRun.value,
);

/** With nothing left to undo in the case, the browser would replay its own history of a field as new edits. */
function refuseNativeUndo(event: InputEvent): void {
  if (event.inputType.startsWith('history')) event.preventDefault();
}

function reveal({ path, line }: Finding): void {
  tomlView.value?.revealLine(line);
  if (!form.isStale.value && view.value !== 'TOML') revealKey(path);
}
</script>

<template>
  <section class="workbench" aria-label="Set up">
    <header>
      <strong class="one-line" :title="stored.path">{{ stored.name }}</strong>
      <span class="muted state" role="status">{{ editor.isDirty ? 'Edited' : stored.path ? 'Saved' : '' }}</span>
      <IconButton :icon="Undo2" label="Undo" :disabled="!editor.canUndo" @click="editor.undo" />
      <IconButton :icon="Redo2" label="Redo" :disabled="!editor.canRedo" @click="editor.redo" />
      <NRadioGroup v-model:value="view" size="small" name="view" aria-label="View">
        <NRadioButton v-for="name in ['Form', 'Both', 'TOML']" :key="name" :value="name" :label="name" />
      </NRadioGroup>
      <NButton size="small" :title="shortcutOf('save')" @click="runCommand('save')">Save</NButton>
      <NButton size="small" :title="shortcutOf('save-as')" @click="runCommand('save-as')">Save as…</NButton>
      <JobButton :source="{ ...stored, text: editor.text }" :disabled="!quick.settings" />
      <NButton size="small" type="primary" :disabled="!canRun" :title="shortcutOf('run')" @click="runCommand('run')">
        <Play :size="13" />&ensp;Run…
      </NButton>
    </header>

    <div class="editors" @beforeinput="refuseNativeUndo">
      <CaseForm v-if="view !== 'TOML'" :has-outline="view === 'Form'" />
      <TomlView v-if="view !== 'Form'" ref="toml" :findings="findings" />
    </div>
    <FindingList :findings="findings" @reveal="reveal" />

    <aside :class="{ stale: settings && !quick.settings }">
      <template v-if="settings">
        <NTabs v-model:value="picture" type="segment" size="small">
          <NTabPane name="domain" tab="Domain"
            ><DomainSketch :settings :bodies="silhouettesAt(settings, 0)"
          /></NTabPane>
          <NTabPane name="start" tab="Start field">
            <StartPreview :settings="settings" :text="canRun ? editor.text : undefined" :folder="stored.folder" />
          </NTabPane>
        </NTabs>
        <CaseSummary :settings="settings" :review="review.value" />
        <p v-if="review.failure" class="muted" role="alert">The full check could not be made. {{ review.failure }}</p>
      </template>
      <p v-else class="muted">The domain and the cost appear once the case has no errors.</p>
    </aside>
  </section>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr) 324px;
  height: 100%;
}
header {
  display: flex;
  grid-column: 1 / -1;
  gap: 6px;
  align-items: center;
  padding: 6px 14px;
  border-bottom: 1px solid var(--border);
  background: var(--panel);
}
.state {
  flex: 1;
}
.n-radio-group {
  margin: 0 10px 0 4px;
}
.editors {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  grid-template-rows: minmax(0, 1fr);
}
.editors > * + * {
  border-left: 1px solid var(--border);
}
aside {
  grid-area: 2 / 2 / 4;
  padding: 10px 14px;
  overflow: hidden auto;
  border-left: 1px solid var(--border);
}
.stale > * {
  opacity: 0.5;
  transition: opacity 0.2s 0.5s;
}
</style>
