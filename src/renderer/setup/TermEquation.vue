<script setup lang="ts">
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useTemplateRef, watchPostEffect } from 'vue';

const props = defineProps<{ latex: string }>();
const holder = useTemplateRef('holder');
watchPostEffect(() => holder.value && katex.render(props.latex, holder.value, { throwOnError: false }));
</script>

<template>
  <div ref="holder" class="equation" />
</template>

<style scoped>
.equation {
  color: var(--text);
  font-size: 12px;
}
</style>
