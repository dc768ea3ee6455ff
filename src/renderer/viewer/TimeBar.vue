<script setup lang="ts">
/** Steps and plays through the sound snapshots. At the last one, the view follows new ones as they appear. */
import { ChevronLeft, ChevronRight, Pause, Play } from '@lucide/vue';
import { useIntervalFn } from '@vueuse/core';
import { computed } from 'vue';
import { formatNumber } from '../../case/scales';
import type { SnapshotEntry } from '../../service/api/fields';
import IconButton from '../setup/IconButton.vue';
import RangeSlider from './RangeSlider.vue';

const FRAME_MILLISECONDS = 120;

const props = defineProps<{ snapshots: readonly SnapshotEntry[]; current: SnapshotEntry; isLoading: boolean }>();
const emit = defineEmits<{ choose: [index?: number] }>();
const last = computed(() => props.snapshots.length - 1);
const place = computed({
  get: () => props.snapshots.indexOf(props.current),
  set: (to) => emit('choose', to < last.value ? props.snapshots[to].index : undefined),
});

const player = useIntervalFn(
  () => {
    if (place.value === last.value) player.pause();
    else if (!props.isLoading) place.value++;
  },
  FRAME_MILLISECONDS,
  { immediate: false },
);
const isPlaying = player.isActive;

function play(): void {
  if (place.value === last.value) place.value = 0;
  player.resume();
}
</script>

<template>
  <div class="time-bar" role="group" aria-label="Time">
    <IconButton :icon="ChevronLeft" label="Previous snapshot" :disabled="place === 0" @click="place--" />
    <IconButton
      :icon="isPlaying ? Pause : Play"
      :label="isPlaying ? 'Pause' : 'Play'"
      :disabled="last === 0"
      @click="isPlaying ? player.pause() : play()"
    />
    <IconButton :icon="ChevronRight" label="Next snapshot" :disabled="place === last" @click="place++" />
    <RangeSlider v-model="place" label="Snapshot" :min="0" :max="last" :step="1" :disabled="last === 0" />
    <span class="time">t = {{ current.time === undefined ? '…' : formatNumber(current.time, 6) }}</span>
    <span class="muted">{{ place + 1 }} of {{ snapshots.length }}</span>
  </div>
</template>

<style scoped>
.time-bar {
  display: flex;
  align-items: center;
  padding: 4px 12px 4px 6px;
  border-top: 1px solid var(--border);
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
input {
  margin: 0 12px 0 8px;
}
span {
  flex: none;
  min-width: 72px;
  text-align: end;
}
.time {
  min-width: 84px;
  text-align: start;
}
</style>
