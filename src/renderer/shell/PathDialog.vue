<script lang="ts">
let lastFolder = '';
</script>

<script setup lang="ts">
import { ArrowUp, File, Folder, House, Waves } from '@lucide/vue';
import { NButton, NInput } from 'naive-ui';
import { computed, onMounted, ref, shallowRef, useTemplateRef } from 'vue';
import { type PathRequest, withExtension } from '../../main/bridge';
import { messageOf } from '../../schema/problem';
import type { FolderEntry, FolderListing, PathInfo } from '../../service/api/files';
import { fetchJson } from '../api';
import FormDialog from './FormDialog.vue';
import { confirm } from './notify';
import { baseName, folderName } from './pathNames';

const ICONS = { folder: Folder, run: Waves, file: File };
const ACTIONS = { open: 'Open', directory: 'Choose', save: 'Save' };

const { request } = defineProps<{ request: PathRequest }>();
const emit = defineEmits<{ answer: [path?: string] }>();
const listing = shallowRef<FolderListing>();
const typed = ref(request.suggestedName ?? '');
const failure = ref<string>();
const [list, input] = [useTemplateRef('list'), useTemplateRef('input')];

const isWanted = ({ kind, name }: FolderEntry): boolean =>
  kind !== 'file' || (request.mode !== 'directory' && withExtension(name, request.extensions) === name);
const entries = computed(() => listing.value?.entries.filter(isWanted) ?? []);

async function enter(path: string): Promise<void> {
  try {
    listing.value = await fetchJson<FolderListing>('files/list', { query: { path } });
    failure.value = undefined;
  } catch (error) {
    failure.value = messageOf(error);
  }
}

async function browse(path: string): Promise<void> {
  typed.value = request.mode === 'save' ? (request.suggestedName ?? '') : '';
  input.value?.focus();
  await enter(path);
}

const inspect = (path: string): Promise<PathInfo> =>
  fetchJson('files/inspect', { query: { path, folder: listing.value?.path } });

async function submit(): Promise<void> {
  let { path, kind } = await inspect(typed.value);
  const isFolder = kind === 'folder' || kind === 'run';
  if (isFolder && request.mode !== 'directory') return browse(path);
  if (request.mode === 'save') {
    ({ path, kind } = await inspect(withExtension(path, request.extensions)));
    if ((await inspect(folderName(path))).kind === 'missing')
      throw new Error(`There is no folder ${folderName(path)}.`);
    const question = { title: 'Replace the file?', message: `${baseName(path)} exists.`, action: 'Replace' };
    if (kind !== 'missing' && !(await confirm(question))) return;
  } else if (kind === 'missing') throw new Error(`There is nothing at ${path}.`);
  else if (request.mode === 'directory' && !isFolder) throw new Error(`${path} is a file. Choose a folder.`);
  lastFolder = folderName(path);
  emit('answer', path);
}

/** A run is the end of the way for someone who looks for a directory. */
function activate({ kind, name, path }: FolderEntry): void {
  if (kind === 'folder' || (kind === 'run' && request.mode !== 'directory')) return void browse(path);
  typed.value = name;
  list.value?.closest('form')?.requestSubmit();
}

function step(by: number): void {
  const index = entries.value.findIndex(({ name }) => name === typed.value) + by;
  typed.value = entries.value[index]?.name ?? typed.value;
  list.value?.children[index]?.scrollIntoView({ block: 'nearest' });
}

onMounted(async () => {
  await enter(request.folder ?? lastFolder);
  if (!listing.value) await enter('');
});
</script>

<template>
  <FormDialog
    v-if="listing || failure"
    v-model:failure="failure"
    :title="request.title"
    :action="ACTIONS[request.mode]"
    :submit
    :width="620"
    @close="emit('answer')"
  >
    <div class="place">
      <NButton
        size="small"
        aria-label="Up"
        title="Up"
        :disabled="!listing?.parent"
        @click="browse(listing?.parent ?? '')"
      >
        <ArrowUp :size="15" />
      </NButton>
      <NButton size="small" aria-label="Home" title="Home" @click="browse('~')"><House :size="15" /></NButton>
      <span class="one-line" :title="listing?.path">{{ listing?.path }}</span>
    </div>
    <ul ref="list" role="listbox" aria-label="Files" @keydown.down.prevent="step(1)" @keydown.up.prevent="step(-1)">
      <li
        v-for="entry in entries"
        :key="entry.path"
        role="option"
        :aria-selected="entry.name === typed"
        @click="typed = entry.name"
        @dblclick="activate(entry)"
      >
        <component :is="ICONS[entry.kind]" :size="15" :class="entry.kind === 'run' ? 'run' : 'muted'" />
        <span class="one-line">{{ entry.name }}</span>
      </li>
      <li v-if="listing?.omitted" class="muted">{{ listing.omitted }} more are not listed. Type the name.</li>
      <li v-else-if="listing && !entries.length" class="muted">Nothing to choose here.</li>
    </ul>
    <label class="field">
      {{ request.mode === 'save' ? 'Name or path' : 'Path' }}
      <NInput
        ref="input"
        v-model:value="typed"
        size="small"
        :placeholder="request.mode === 'directory' ? 'This folder' : 'Choose above, or type a path'"
        :input-props="{ 'aria-label': 'Path', spellcheck: false }"
        @keydown.down.prevent="step(1)"
        @keydown.up.prevent="step(-1)"
      />
    </label>
  </FormDialog>
</template>

<style scoped>
.place {
  display: flex;
  gap: 6px;
  align-items: center;
}
ul {
  height: min(320px, 45vh);
  margin: 0;
  padding: 4px 0;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--panel);
}
li {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 3px 10px;
  cursor: default;
  user-select: none;
}
li svg {
  flex: none;
}
[role='option']:hover {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--selected);
}
.run {
  color: var(--accent);
}
</style>
