<script setup lang="ts">
import { Clock } from '@lucide/vue';
import { formatBytes, formatDuration } from '../../case/estimate';
import type { PresetCard } from '../../service/api/session';

const { card } = defineProps<{ card: PresetCard; seconds?: number }>();

/** Wavy lines stand in for a missing picture. The name sets the wave, so that cards differ. */
const seed = [...card.name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
const [wavenumber, tilt] = [0.8 + 0.3 * (seed % 7), 0.6 * (seed % 5) - 1.2];
const wavyLines = Array.from({ length: 15 }, (_, line) =>
  Array.from({ length: 81 }, (_, i) => {
    const [x, y] = [i / 10 - 4, 0.3 * (line - 7)];
    return `${x.toFixed(1)},${(y + 0.35 * Math.exp(-0.6 * y * y) * Math.sin(wavenumber * x + tilt * y + seed)).toFixed(3)}`;
  }).join(' '),
);
</script>

<template>
  <button class="quiet-button" :aria-label="card.title" :title="card.description">
    <img
      v-if="card.hasPicture"
      class="picture"
      :src="`/api/presets/picture?name=${encodeURIComponent(card.name)}`"
      alt=""
      loading="lazy"
    />
    <svg v-else class="picture" viewBox="-4 -2 8 4" aria-hidden="true">
      <polyline v-for="points in wavyLines" :key="points" :points />
    </svg>
    <strong>{{ card.title }}</strong>
    <span class="description">{{ card.description }}</span>
    <span class="source muted" :title="card.source">{{ card.source }}</span>
    <span class="cost muted">
      <span>{{ card.points.join('×') }} · {{ formatBytes(card.memoryBytes) }}</span>
      <span v-if="seconds !== undefined" class="time"><Clock :size="12" /> {{ formatDuration(seconds) }}</span>
    </span>
  </button>
</template>

<style scoped>
button {
  display: flex;
  flex-direction: column;
  gap: 3px;
  align-items: stretch;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
}
button,
button:hover {
  background: var(--panel);
}
button:is(:hover, :focus-visible) {
  border-color: var(--accent);
  outline-offset: 0;
}
.picture {
  width: 100%;
  aspect-ratio: 2;
  margin-bottom: 5px;
  background: var(--selected);
  object-fit: cover;
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-opacity: 0.45;
  stroke-width: 0.035;
}
button > :not(.picture) {
  margin-inline: 11px;
}
strong {
  font-weight: 600;
}
button > span {
  font-size: 12px;
}
.description {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
.source {
  margin-top: auto;
  font-style: italic;
}
.cost {
  display: flex;
  gap: 4px;
  justify-content: space-between;
  margin-top: 3px;
  padding: 6px 0 7px;
  border-top: 1px solid var(--border);
}
.time {
  display: flex;
  gap: 4px;
  align-items: center;
  color: var(--text);
  white-space: nowrap;
}
</style>
