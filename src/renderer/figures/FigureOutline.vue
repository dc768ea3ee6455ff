<script setup lang="ts">
/** The list of panels, and what holds for all of them. */
import { type DropdownOption, NButton, NCheckbox, NDropdown } from 'naive-ui';
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { panelLetter, plainLabel } from '../../figure/labels';
import { FIGURE_KEYS, MAX_PANELS, newPanel, type Panel } from '../../figure/schema';
import type { Bounds } from '../../schema/keys';
import { type FieldIndex, firstSight } from '../../service/api/fields';
import { fetchJson } from '../api';
import ItemActions from '../plots/ItemActions.vue';
import NumberBox from '../plots/NumberBox.vue';
import { pickPath } from '../shell/dialogs';
import { notifyError } from '../shell/notify';
import { useFigure } from '../stores/figure';
import { useWorkspace } from '../stores/workspace';
import WidthSetting from './WidthSetting.vue';

const [store, workspace] = [useFigure(), useWorkspace()];
const { figure, selected } = storeToRefs(store);

const describe = ({ title, image, field, y, curves }: Panel): string =>
  plainLabel(title ?? '') ||
  (image && 'Picture') ||
  field?.name ||
  plainLabel(y.label ?? '') ||
  curves.at(0)?.y ||
  'Empty';

const kinds = computed((): DropdownOption[] => [
  { key: 'curves', label: 'Curves' },
  { key: 'field', label: 'Colour field of the current run', disabled: !workspace.currentRun },
  { key: 'image', label: 'PNG picture…' },
]);

async function add(kind: string): Promise<void> {
  const run = workspace.currentRun;
  if (kind === 'curves') store.addPanel(newPanel());
  if (kind === 'field' && run) {
    const index = await fetchJson<FieldIndex>('fields/index', { query: { run } });
    const { points = [0], isPeriodic } = index.axes.find(({ name }) => name === 'y') ?? {};
    store.addFieldPanel({
      run,
      field: firstSight(index).field ?? 'u',
      position: points[isPeriodic ? 0 : points.length >> 1],
    });
  }
  const image = kind === 'image' && (await pickPath({ mode: 'open', title: 'Open a picture', extensions: ['png'] }));
  if (image) store.addPanel(newPanel({ image }));
}

const choose = (kind: string): void => void add(kind).catch(notifyError);
</script>

<template>
  <aside class="inspector" aria-label="Figure settings">
    <section>
      <div class="spread">
        <h3>Panels</h3>
        <ItemActions v-model:items="figure.panels" v-model:selected="selected" noun="panel" :most="MAX_PANELS" />
      </div>
      <div v-if="figure.panels.length" class="panels">
        <button
          v-for="(panel, index) in figure.panels"
          :key="index"
          class="quiet-button choice"
          :aria-pressed="index === selected"
          @click="selected = index"
        >
          <span class="muted">({{ panelLetter(index) }})</span>
          <span class="one-line">{{ describe(panel) }}</span>
        </button>
      </div>
      <NDropdown trigger="click" size="small" placement="bottom-start" :options="kinds" @select="choose">
        <NButton size="small">Add panel</NButton>
      </NDropdown>
    </section>
    <section>
      <h3>Page</h3>
      <WidthSetting v-model="figure.width" />
      <div class="setting">
        Columns
        <NumberBox
          v-model="figure.columns"
          name="Columns"
          placeholder="Automatic"
          :bounds="FIGURE_KEYS.columns as Bounds"
        />
      </div>
      <div class="setting">
        Font size
        <NumberBox
          v-model="figure.font_size"
          name="Font size"
          unit="pt"
          :bounds="FIGURE_KEYS.font_size as Bounds"
          required
        />
      </div>
      <div class="setting">
        Line width
        <NumberBox
          v-model="figure.line_width"
          name="Line width"
          unit="pt"
          :bounds="FIGURE_KEYS.line_width as Bounds"
          required
        />
      </div>
      <NCheckbox v-model:checked="figure.letters" size="small">Letter the panels</NCheckbox>
    </section>
  </aside>
</template>

<style scoped>
.panels {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
</style>
