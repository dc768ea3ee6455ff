<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue';
import { formatPath } from '../../schema/problem';
import type { Finding } from './useForm';

defineProps<{ findings: readonly Finding[] }>();
defineEmits<{ reveal: [finding: Finding] }>();
</script>

<template>
  <div class="findings" role="region" aria-label="Problems">
    <div v-if="findings.length === 0" class="line muted"><CircleCheck :size="14" class="good" />No problems found.</div>
    <button
      v-for="(finding, index) in findings"
      :key="index"
      class="line quiet-button"
      @click="$emit('reveal', finding)"
    >
      <component
        :is="finding.severity === 'error' ? CircleAlert : TriangleAlert"
        :size="14"
        :class="finding.severity"
      />
      <span class="message">
        <code v-if="finding.path.length">{{ formatPath(finding.path) }}</code>
        {{ finding.message }}
      </span>
      <span v-if="finding.line" class="muted">line&nbsp;{{ finding.line }}</span>
    </button>
  </div>
</template>

<style scoped>
.findings {
  max-height: 104px;
  overflow-y: auto;
  border-top: 1px solid var(--border);
  font-size: 12px;
}
.line {
  display: flex;
  gap: 7px;
  width: 100%;
  padding: 4px 14px;
}
svg {
  flex: none;
  margin-top: 2px;
}
.message {
  flex: 1;
  overflow-wrap: anywhere;
}
code {
  margin-right: 4px;
  font: 11.5px var(--monospace);
}
.good {
  color: var(--good);
}
.error {
  color: var(--danger);
}
.warning {
  color: var(--warning);
}
</style>
