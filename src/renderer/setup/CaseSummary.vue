<!-- What a run of the case would resolve, and what it would cost. -->
<script setup lang="ts">
import { NTooltip } from 'naive-ui';
import { computed } from 'vue';
import { estimateSize, formatBytes, formatDuration } from '../../case/estimate';
import { estimateScales, formatNumber, formatScale } from '../../case/scales';
import type { Case } from '../../case/schema';
import type { CaseReview } from '../../service/api/cases';

interface Row {
  readonly label: string;
  readonly value: string;
  readonly basis: string;
  /** Beside the value. */
  readonly remark?: string;
  readonly isTooMuch?: boolean;
}

const props = defineProps<{ settings: Case; review?: CaseReview }>();

const share = (needed: number, free?: number): Pick<Row, 'value' | 'remark' | 'isTooMuch'> => ({
  value: formatBytes(needed),
  remark: free === undefined ? undefined : `of ${formatBytes(free)} free`,
  isTooMuch: needed > (free ?? Infinity),
});

const scales = computed(() => estimateScales(props.settings).map((scale) => ({ ...scale, value: formatScale(scale) })));
const groups = computed((): Record<string, Row[]> => {
  const { points, memoryBytes, diskBytes, snapshots } = estimateSize(props.settings);
  const cost = props.review?.cost;
  return {
    'Estimated scales': scales.value,
    Cost: [
      { label: 'Grid points', value: points.toLocaleString('en'), basis: 'Of the saved fields.' },
      { label: 'Memory', basis: 'At its peak, saving included.', ...share(memoryBytes, props.review?.freeMemoryBytes) },
      {
        label: 'Disk',
        basis: `${snapshots} snapshots, the checkpoint and the history. The free space is that of the case's folder.`,
        ...share(diskBytes, props.review?.freeDiskBytes),
      },
      {
        label: 'Time',
        value: cost ? `about ${formatDuration(cost.seconds)}` : '–',
        remark: cost && `for ${formatNumber(cost.steps, 2)} steps`,
        basis:
          'On all the cores of this machine, scaled from a short trial. It may be out by a factor of two or three.',
      },
    ],
  };
});
</script>

<template>
  <template v-for="(rows, title) in groups" :key="title">
    <section v-if="rows.length" :aria-label="title">
      <h3>{{ title }}</h3>
      <NTooltip v-for="row in rows" :key="row.label" placement="left" :delay="300" style="max-width: 300px">
        <template #trigger>
          <div class="row" :class="{ excess: row.isTooMuch }" :aria-description="row.basis">
            <span class="one-line label">{{ row.label }}</span>
            <span
              >{{ row.value }} <span class="muted">{{ row.remark }}</span></span
            >
          </div>
        </template>
        {{ row.basis }}
      </NTooltip>
    </section>
  </template>
</template>

<style scoped>
section {
  margin-top: 10px;
  padding-top: 8px;
  border-top: 1px solid var(--border);
}
h3 {
  margin: 0 0 2px;
  font-size: 13px;
  font-weight: 600;
}
.row {
  display: flex;
  gap: 8px;
  justify-content: space-between;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
  cursor: help;
}
.label {
  color: var(--muted);
}
.excess {
  color: var(--danger);
}
</style>
