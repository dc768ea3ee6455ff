<script setup lang="ts">
/** The open runs, and the plots that their files offer. */
import { NCheckbox } from 'naive-ui';
import { computed } from 'vue';
import { RUN_DATA } from '../../analysis/curves/source';
import { OWN_PLOT, usePlots } from '../stores/plots';
import { useWorkspace } from '../stores/workspace';
import { capitalised } from './series';

const [plots, workspace] = [usePlots(), useWorkspace()];
const sections = computed(() =>
  [
    ...RUN_DATA.map((data) => ({
      heading: data as string,
      offers: plots.offers.filter((offer) => offer.data === data) as { key: string; title: string }[],
      problems: [...plots.catalogues.values()].flatMap(({ [data]: listing }) =>
        listing?.columns.length === 0 ? listing.notes : [],
      ),
    })),
    { heading: 'Other', offers: [{ key: OWN_PLOT, title: 'Own plot' }], problems: [] },
  ].filter(({ offers, problems }) => offers.length + problems.length),
);
</script>

<template>
  <aside class="inspector" aria-label="Plots on offer">
    <section>
      <h3>Runs</h3>
      <NCheckbox
        v-for="run in workspace.openRuns"
        :key="run"
        size="small"
        :title="run"
        :checked="!plots.hiddenRuns.has(run)"
        @update:checked="$event ? plots.hiddenRuns.delete(run) : plots.hiddenRuns.add(run)"
      >
        {{ plots.nameOf(run) }}
      </NCheckbox>
      <p v-if="workspace.openRuns.length === 0" class="muted">No run is open.</p>
    </section>
    <section
      v-for="{ heading, offers, problems } in sections"
      :key="heading"
      class="offers"
      :aria-label="capitalised(heading)"
    >
      <h3>{{ heading }}</h3>
      <button
        v-for="{ key, title } in offers"
        :key
        class="quiet-button choice"
        :title
        :aria-pressed="key === plots.chosen"
        @click="plots.wanted = key"
      >
        {{ capitalised(title) }}
      </button>
      <p v-for="problem in problems" :key="problem" role="alert">{{ problem }}</p>
    </section>
  </aside>
</template>

<style scoped>
.inspector {
  overflow-wrap: anywhere;
}
.inspector > .offers {
  gap: 0;
  padding: 10px 6px 6px;
}
.offers h3,
.offers p {
  padding: 0 6px 4px;
}
.offers p {
  color: var(--danger);
  font-size: 12px;
}
</style>
