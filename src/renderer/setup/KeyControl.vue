<!-- The control for a key that fits on one row. -->
<script setup lang="ts">
import { FolderOpen, Plus, X } from '@lucide/vue';
import { NButton, NSelect, NSwitch } from 'naive-ui';
import { computed } from 'vue';
import { removeKey, setKey } from '../../case/edits';
import type { Key, KeyPath, TomlValue } from '../../schema/keys';
import { formatPath } from '../../schema/problem';
import { exampleOf, type KeyNode } from '../../schema/tree';
import { pickPath } from '../shell/dialogs';
import { useCaseEditor } from '../stores/caseEditor';
import IconButton from './IconButton.vue';
import { statusOf, useForm } from './useForm';
import ValueInput from './ValueInput.vue';

const props = defineProps<{ node: KeyNode; prefix?: string; isFaulty?: boolean }>();
const [editor, form] = [useCaseEditor(), useForm()];
const value = computed(() => props.node.given ?? props.node.fallback);
const status = computed(() => statusOf(form.findingsAt(props.node)));

function set(path: KeyPath, given?: TomlValue): void {
  editor.edit((text) => (given === undefined ? removeKey(text, path) : setKey(text, path, given)));
}

/** By label: each word of a choice, and each other alternative, with what choosing it writes. */
const choices = computed(() => {
  const { key } = props.node;
  const offered = (alternative: Key): [string, TomlValue][] =>
    alternative.kind === 'choice'
      ? alternative.options.map((option) => [option, option])
      : [[alternative.label, exampleOf(alternative)]];
  if (key.kind === 'either') return new Map(key.alternatives.flatMap(offered));
  return key.kind === 'choice' ? new Map(offered(key)) : undefined;
});
const chosen = computed(() => {
  if (value.value === undefined) return null;
  return props.node.shape.kind === 'choice' ? String(value.value) : props.node.shape.label;
});

function choose(label: string | null): void {
  if (label !== chosen.value) set(props.node.path, label === null ? undefined : choices.value?.get(label));
}

/** An item that is a formula needs room for its value too, and may take a line of its own. */
function widthOf({ given, fallback }: KeyNode): string {
  const [written, { shape }] = [given ?? fallback ?? '', props.node];
  const isRemovable = shape.kind === 'list' && !shape.parts;
  return `${String(written).length + 5 + (written && typeof written === 'string' ? 10 : 0) + (isRemovable ? 4 : 0)}ch`;
}

async function browse(): Promise<void> {
  const picked = await pickPath({ mode: 'open', title: props.node.label, folder: editor.stored?.folder });
  if (picked) set(props.node.path, picked);
}
</script>

<template>
  <div class="key-control" :class="{ items: node.shape.kind === 'list' }">
    <NSelect
      v-if="choices"
      size="small"
      :aria-label="node.label"
      :value="chosen"
      :options="[...choices.keys()].map((label) => ({ label, value: label }))"
      :status="status"
      :clearable="node.key.optional"
      placeholder="not set"
      :virtual-scroll="false"
      @update:value="choose"
    />
    <NSwitch
      v-if="node.shape.kind === 'flag'"
      size="small"
      :aria-label="node.label"
      :value="value === true"
      @update:value="set(node.path, $event)"
    />
    <template v-else-if="node.shape.kind === 'list'">
      <div
        v-for="(item, index) in node.children"
        :key="index"
        class="item"
        :style="{ flexBasis: widthOf(item) }"
        :data-key="formatPath(item.path)"
      >
        <KeyControl :node="item" :prefix="item.label" :is-faulty="status === 'error'" />
        <IconButton v-if="!node.shape.parts" :icon="X" label="Remove" class="remove" @click="set(item.path)" />
      </div>
      <NButton
        v-if="!node.shape.parts"
        size="small"
        dashed
        :aria-label="`Add to ${node.label}`"
        @click="set([...node.path, node.children.length], exampleOf(node.shape.item))"
      >
        <Plus :size="13" />&nbsp;Add
      </NButton>
    </template>
    <template v-else-if="node.shape.kind !== 'choice' && node.shape.kind !== 'table'">
      <ValueInput :node="node" :prefix="prefix" :is-faulty="isFaulty" />
      <IconButton v-if="node.shape.kind === 'path'" :icon="FolderOpen" label="Browse" @click="browse" />
    </template>
  </div>
</template>

<style scoped>
.key-control,
.item {
  display: flex;
  flex: 1 1 0;
  gap: 4px;
  align-items: center;
  min-width: 0;
  min-height: 28px;
}
.items {
  flex-wrap: wrap;
}
</style>
