<!-- Any key of the schema, with all that it holds. Nothing here knows one key from another. -->
<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { NButton, NSwitch } from 'naive-ui';
import { computed } from 'vue';
import { removeKey, setKey } from '../../case/edits';
import { likelyMeaning } from '../../formula/suggest';
import { formatPath } from '../../schema/problem';
import { formatValue, renameTomlKey } from '../../schema/toml';
import { exampleOf, type KeyNode, nodesOf, UNKNOWN_KEY } from '../../schema/tree';
import { useCaseEditor } from '../stores/caseEditor';
import EntryName from './EntryName.vue';
import FindingLines from './FindingLines.vue';
import IconButton from './IconButton.vue';
import KeyControl from './KeyControl.vue';
import KeyNotes from './KeyNotes.vue';
import { fieldId, useForm } from './useForm';

const props = defineProps<{ node: KeyNode; holder?: KeyNode; isSection?: boolean }>();
const [editor, form] = [useCaseEditor(), useForm()];

const holdsKeys = ({ shape }: KeyNode): boolean => shape.kind === 'table' || shape.kind === 'named';
const isGroup = computed(() => {
  const { key } = props.node;
  return key.kind === 'list'
    ? ['table', 'named', 'either'].includes(key.item.kind)
    : key.kind !== 'either' && holdsKeys(props.node);
});
/** The parts of a list share a row, and so do their problems. */
const isInline = computed(() => !isGroup.value && !holdsKeys(props.node));
const findings = computed(() => (isInline.value ? nodesOf(props.node) : [props.node]).flatMap(form.findingsAt));
const isEntry = computed(() => props.holder?.shape.kind === 'named');
const isRemovable = computed(() => isEntry.value || props.holder?.shape.kind === 'list');
const isWide = computed(() => {
  const { shape } = props.node;
  return ['formula', 'text', 'path'].includes(shape.kind) && !shape.help && !shape.equation;
});

/** For an unknown key, the unset one beside it that it resembles. */
const meant = computed(() => {
  const unset = props.holder?.children.filter(({ given }) => given === undefined) ?? [];
  return props.node.key === UNKNOWN_KEY
    ? likelyMeaning(
        props.node.label,
        unset.map(({ path }) => String(path.at(-1))),
      )
    : undefined;
});

const respell = (name: string): void => editor.edit((text) => renameTomlKey(text, props.node.path, name));
const remove = (): void => editor.edit((text) => removeKey(text, props.node.path));
const switchOn = (): void => editor.edit((text) => setKey(text, props.node.path, exampleOf(props.node.key)));

function append(): void {
  const { shape, path, children } = props.node;
  if (shape.kind === 'list') editor.edit((text) => setKey(text, [...path, children.length], exampleOf(shape.item)));
}
</script>

<template>
  <div v-if="node.isStray" class="row" :data-key="formatPath(node.path)">
    <span class="label">{{ node.label }}</span>
    <div class="control wide">
      <code class="one-line">{{ formatValue(node.given ?? '') }}</code>
      <NButton v-if="meant" size="small" @click="respell(meant)">Rename to {{ meant }}</NButton>
      <NButton size="small" @click="remove">Remove</NButton>
    </div>
    <FindingLines :findings="findings" />
  </div>

  <div
    v-else-if="isGroup"
    :class="isSection ? 'section' : 'group'"
    :data-key="formatPath(node.path)"
    role="group"
    :aria-label="node.label"
  >
    <header>
      <NSwitch
        v-if="node.key.optional"
        size="small"
        :aria-label="node.label"
        :value="node.given !== undefined"
        @update:value="$event ? switchOn() : remove()"
      />
      <EntryName v-if="holder && isEntry" :table="holder" :entry="node" />
      <component :is="isSection ? 'h2' : 'h3'" v-else>{{ node.label }}</component>
      <IconButton v-if="isRemovable" :icon="Trash2" :label="`Remove ${node.label}`" class="remove" @click="remove" />
      <KeyNotes :node="node" />
    </header>
    <FindingLines :findings="findings" />
    <KeyField
      v-for="(child, index) in node.children"
      :key="node.shape.kind === 'table' ? child.path.at(-1) : index"
      :node="child"
      :holder="node"
    />
    <EntryName v-if="node.shape.kind === 'named' && node.children.length < node.shape.most" :table="node" />
    <IconButton v-if="node.shape.kind === 'list'" :icon="Plus" :label="`Add to ${node.label}`" @click="append" />
  </div>

  <template v-else>
    <div class="row" :data-key="formatPath(node.path)">
      <EntryName v-if="holder && isEntry" :table="holder" :entry="node" />
      <label v-else class="label" :for="fieldId(node.path)" :title="formatPath(node.path)">{{ node.label }}</label>
      <div class="control" :class="{ wide: isWide }">
        <KeyControl :node="node" />
        <span class="unit">
          {{ node.shape.unit }}
          <IconButton
            v-if="isRemovable"
            :icon="Trash2"
            :label="`Remove ${node.label}`"
            class="remove"
            @click="remove"
          />
        </span>
      </div>
      <KeyNotes :node="node" />
      <FindingLines :findings="findings" />
    </div>
    <div v-if="!isInline" class="alternative">
      <KeyField v-for="child in node.children" :key="child.path.at(-1)" :node="child" :holder="node" />
    </div>
  </template>
</template>

<style scoped>
.section,
.group,
.alternative {
  display: flex;
  flex-direction: column;
  gap: 5px;
}
.group {
  margin: 4px 0;
}
.group > .row > .label,
.alternative > .row > .label {
  padding-left: 12px;
}
.group > .alternative > .row > .label {
  padding-left: 26px;
}
header {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 8px;
  align-items: center;
  min-height: 24px;
}
.group > header > .notes {
  flex: 1 1 260px;
}
.section > header > .notes {
  flex-basis: 100%;
  margin-bottom: 3px;
}
h2,
h3 {
  margin: 0;
  font-size: 13px;
  font-weight: 600;
}
h2 {
  font-size: 15px;
}
.row {
  display: grid;
  grid-template-columns: 144px [control] minmax(0, 330px) [notes] minmax(0, 1fr);
  gap: 2px 8px;
  align-items: start;
}
.label {
  padding-top: 5px;
  overflow-wrap: anywhere;
}
.control {
  display: flex;
  gap: 6px;
  align-items: center;
}
.control.wide {
  grid-column: control / -1;
}
.row > .notes {
  align-self: center;
}
.unit {
  display: flex;
  flex: 0 0 52px;
  gap: 4px;
  align-items: center;
  color: var(--muted);
  font-size: 12px;
}
code {
  font: 12px var(--monospace);
}
@container (width < 660px) {
  .row {
    grid-template-columns: 136px [control] minmax(0, 1fr);
  }
  .row > .label {
    grid-row: span 2;
  }
  .row > .notes {
    grid-column: control;
    order: 1;
  }
}
</style>
