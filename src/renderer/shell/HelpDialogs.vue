<script setup lang="ts">
import { ref } from 'vue';
import { COMMANDS } from '../../main/commandTable';
import { useSession } from '../stores/session';
import { COMMAND_IDS, shortcutOf, useCommand } from './commands';
import FormDialog from './FormDialog.vue';

const session = useSession();
const shown = ref<'shortcuts' | 'about'>();
for (const id of ['shortcuts', 'about'] as const) useCommand(id, () => (shown.value = id));
</script>

<template>
  <FormDialog v-if="shown === 'shortcuts'" title="Keyboard shortcuts" :width="600" @close="shown = undefined">
    <dl>
      <div v-for="id in COMMAND_IDS.filter(shortcutOf)" :key="id">
        <dt>{{ id.startsWith('show-') ? 'Go to' : '' }} {{ COMMANDS[id].label.replace('…', '') }}</dt>
        <dd class="muted">{{ shortcutOf(id) }}</dd>
      </div>
    </dl>
  </FormDialog>
  <FormDialog v-if="shown === 'about'" :title="`Whorl ${session.version}`" :width="400" @close="shown = undefined">
    <p>Set up, run and publish spectral and high-order flow simulations.</p>
    <p class="muted">Free software under the MIT licence.</p>
  </FormDialog>
</template>

<style scoped>
dl {
  margin: 0;
  columns: 2;
  column-gap: 36px;
}
dl div {
  display: flex;
  justify-content: space-between;
  padding: 3px 0;
  break-inside: avoid;
}
dd {
  margin: 0;
}
</style>
