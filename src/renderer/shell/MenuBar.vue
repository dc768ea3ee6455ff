<script setup lang="ts">
/** The menus in a browser. Electron has native ones from the same table. */
import { Check } from '@lucide/vue';
import { type DropdownOption, NDropdown } from 'naive-ui';
import { h, ref } from 'vue';
import { COMMANDS, MENUS, type MenuState } from '../../main/commandTable';
import { useSession } from '../stores/session';
import { type CommandId, runCommand, shortcutOf } from './commands';
import { notifyError } from './notify';
import { baseName, folderName } from './pathNames';

const { state } = defineProps<{ state: MenuState }>();
const session = useSession();
const shown = ref<string>();

const row = (label: string, aside: string | ReturnType<typeof h>) => () =>
  h('span', { class: 'menu-row' }, [h('span', label), h('span', { class: 'muted one-line' }, [aside])]);

function optionOf(item: CommandId | '-' | 'recent', index: number): DropdownOption {
  if (item === '-') return { type: 'divider', key: index };
  if (item === 'recent') {
    const children = state.recentPaths.map((key) => ({
      key,
      label: row(baseName(key), session.shortPath(folderName(key))),
    }));
    return { key: item, label: 'Open Recent', disabled: children.length === 0, children };
  }
  const aside = state.checked.includes(item) ? h(Check, { size: 14 }) : shortcutOf(item);
  return { key: item, label: row(COMMANDS[item].label, aside), disabled: !state.enabled.includes(item) };
}

function select(key: string): void {
  shown.value = undefined;
  if (Object.hasOwn(COMMANDS, key)) void runCommand(key as CommandId);
  else session.openPath(key).catch(notifyError);
}

/** While a menu is open, Enter chooses from it and must not also press its button. */
function onKey(event: KeyboardEvent, label: string): void {
  if (shown.value && event.key === 'Enter') event.preventDefault();
  if (event.key === 'ArrowDown') shown.value ??= label;
  if (event.key === 'Tab') shown.value = undefined;
}
</script>

<template>
  <div role="menubar">
    <NDropdown
      v-for="{ label, items } in MENUS"
      :key="label"
      :show="shown === label"
      :options="items.map(optionOf)"
      :menu-props="() => ({ role: 'menu' })"
      :node-props="({ disabled }) => ({ role: 'menuitem', 'aria-disabled': disabled ? 'true' : 'false' })"
      :animated="false"
      trigger="click"
      size="small"
      placement="bottom-start"
      @update:show="shown = $event ? label : shown === label ? undefined : shown"
      @select="select"
    >
      <button
        class="quiet-button"
        role="menuitem"
        aria-haspopup="menu"
        :aria-expanded="shown === label"
        @keydown="onKey($event, label)"
      >
        {{ label }}
      </button>
    </NDropdown>
  </div>
</template>

<style scoped>
div {
  display: flex;
}
button {
  padding: 4px 8px;
  border-radius: 4px;
}
button[aria-expanded='true'] {
  background: var(--hover);
}
:global(.menu-row) {
  display: flex;
  gap: 28px;
  align-items: center;
  justify-content: space-between;
  min-width: 170px;
  max-width: 520px;
}
</style>
