<script setup lang="ts">
/** A modal form, shown while it is mounted. Enter submits; if `submit` throws, the form stays and says why. */
import { NButton, NModal } from 'naive-ui';
import { nextTick, ref, useTemplateRef, watch } from 'vue';
import { messageOf } from '../../schema/problem';

const { width = 480, submit } = defineProps<{
  title: string;
  /** The label of the main button. Without one the dialog only informs. */
  action?: string;
  submit?: () => unknown;
  width?: number;
}>();
const emit = defineEmits<{ close: [] }>();
const failure = defineModel<string>('failure');
const isBusy = ref(false);

// The first field takes the focus, or else the main button.
watch(useTemplateRef('footer'), async (footer) => {
  await nextTick();
  footer?.parentElement?.querySelector<HTMLElement>('input, footer > :last-child')?.focus();
});

async function onSubmit(): Promise<void> {
  if (isBusy.value) return;
  [isBusy.value, failure.value] = [true, undefined];
  try {
    await submit?.();
  } catch (error) {
    failure.value = messageOf(error);
  } finally {
    isBusy.value = false;
  }
}
</script>

<template>
  <!-- The library keeps the focus within a div, and within no other element. -->
  <NModal show :auto-focus="false" :mask-closable="!action" transform-origin="center" @update:show="emit('close')">
    <div role="dialog" aria-modal="true" :aria-label="title">
      <form :style="{ width: `${width}px` }" @submit.prevent="onSubmit">
        <h2>{{ title }}</h2>
        <slot />
        <p v-if="failure" role="alert" class="failure">{{ failure }}</p>
        <footer ref="footer">
          <NButton size="small" @click="emit('close')">{{ action ? 'Cancel' : 'Close' }}</NButton>
          <NButton v-if="action" size="small" type="primary" attr-type="submit" :loading="isBusy">{{ action }}</NButton>
        </footer>
      </form>
    </div>
  </NModal>
</template>

<style scoped>
[role='dialog'] {
  border-radius: 6px;
}
form {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
  max-width: 94vw;
  padding: 16px 20px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--raised);
}
h2 {
  margin: 0;
  font-size: 15px;
  font-weight: 600;
}
form :deep(p) {
  margin: 0;
}
form :deep(.field > :only-child) {
  grid-column: span 2;
}
form :deep(.field) {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr) auto;
  gap: 8px;
  align-items: center;
}
.failure {
  max-height: 30vh;
  overflow: auto;
  color: var(--danger);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
footer {
  display: flex;
  gap: 8px;
  justify-content: end;
  margin-top: 4px;
}
</style>
