<!-- The form and its outline. Each table at the top of the schema is a section; the loose keys there share the first. -->
<script setup lang="ts">
import { CircleAlert, TriangleAlert } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { formatPath } from '../../schema/problem';
import { type KeyNode, nodesOf } from '../../schema/tree';
import KeyField from './KeyField.vue';
import { statusOf, useForm } from './useForm';

defineProps<{ hasOutline: boolean }>();
const form = useForm();
const scroller = useTemplateRef('scroller');
const inView = ref(0);

const sections = computed(() => {
  const root = form.tree.value;
  const isSection = ({ key }: KeyNode): boolean => key.kind === 'table' || key.kind === 'named';
  const loose = { ...root, children: root.children.filter((child) => !isSection(child)) };
  return [loose, ...root.children.filter(isSection)].map((node) => ({
    node,
    status: statusOf(nodesOf(node).flatMap(form.findingsAt)),
    isUnused: node.given === undefined,
  }));
});

const blocks = (): HTMLElement[] => [...(scroller.value?.querySelectorAll<HTMLElement>(':scope > section') ?? [])];

function follow(): void {
  const line = (scroller.value?.scrollTop ?? 0) + 40;
  inView.value = Math.max(
    0,
    blocks().findLastIndex(({ offsetTop }) => offsetTop <= line),
  );
}

function jump(index: number): void {
  const block = blocks()[index];
  scroller.value?.scrollTo({ top: block.offsetTop });
  block.focus({ preventScroll: true });
}
</script>

<template>
  <div class="case-form" :inert="form.isStale.value">
    <nav v-if="hasOutline" aria-label="Sections">
      <button
        v-for="({ node, status, isUnused }, index) in sections"
        :key="formatPath(node.path)"
        class="quiet-button"
        :class="[status, { unused: isUnused }]"
        :aria-current="index === inView"
        @click="jump(index)"
      >
        <span>{{ node.label }}</span>
        <component
          :is="status === 'error' ? CircleAlert : TriangleAlert"
          v-if="status"
          :size="14"
          role="img"
          :aria-label="status"
        />
      </button>
    </nav>
    <div ref="scroller" class="scroller" @scroll.passive="follow">
      <section v-for="{ node } in sections" :key="formatPath(node.path)" tabindex="-1">
        <KeyField :node="node" is-section />
      </section>
    </div>
  </div>
</template>

<style scoped>
.case-form {
  display: flex;
  min-width: 0;
  min-height: 0;
}
.case-form[inert] {
  opacity: 0.45;
}
nav {
  flex: 0 0 172px;
  padding: 8px 6px;
  overflow-y: auto;
  border-right: 1px solid var(--border);
}
nav button {
  display: flex;
  gap: 4px;
  align-items: center;
  justify-content: space-between;
  width: 100%;
  padding: 5px 8px;
  border-radius: 4px;
}
nav svg {
  flex: none;
}
nav button[aria-current='true'] {
  background: var(--selected);
}
nav .unused {
  color: var(--muted);
}
nav .error {
  color: var(--danger);
}
nav .warning {
  color: var(--warning);
}
.scroller {
  position: relative;
  flex: 1;
  overflow-y: auto;
  background: var(--panel);
  container-type: inline-size;
  scroll-padding: 40px;
}
section {
  padding: 12px 16px 14px;
  border-top: 1px solid var(--border);
  outline: none;
}
section:first-child {
  border-top: 0;
}
/* So that the outline can bring any section to the top. */
section:last-child {
  min-height: 100%;
}
</style>
