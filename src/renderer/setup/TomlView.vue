<!-- The case's text. Undo belongs to the store, so that the form and this view share one history. -->
<script setup lang="ts">
import { defaultKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { toml } from '@codemirror/legacy-modes/mode/toml';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useDebounceFn } from '@vueuse/core';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { useCaseEditor } from '../stores/caseEditor';
import type { Finding } from './useForm';

const UNDO_PAUSE_MILLISECONDS = 700;

const props = defineProps<{ findings: readonly Finding[] }>();
const editor = useCaseEditor();
const holder = useTemplateRef('holder');
const endStepAfterPause = useDebounceFn(() => editor.endStep('toml'), UNDO_PAUSE_MILLISECONDS);

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: tags.number, color: 'var(--warning)' },
  { tag: tags.atom, color: 'var(--accent)', fontWeight: '600' },
]);
const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--monospace)', lineHeight: '1.6' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-gutters, .cm-panels, .cm-tooltip': {
    background: 'var(--background)',
    color: 'var(--muted)',
    borderColor: 'var(--border)',
  },
  '.cm-button, .cm-textfield': { background: 'var(--panel)', color: 'var(--text)' },
  '.cm-diagnostic': { color: 'var(--text)', maxWidth: '420px' },
  '.cm-activeLine': { background: 'color-mix(in srgb, var(--accent) 8%, transparent)' },
});

const view = new EditorView({
  doc: editor.text,
  extensions: [
    [lineNumbers(), lintGutter(), highlightActiveLine(), bracketMatching(), search(), EditorView.lineWrapping],
    [StreamLanguage.define(toml), syntaxHighlighting(colours), theme],
    keymap.of([...defaultKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': 'Case file' }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(Transaction.remote))) return;
      editor.edit(() => state.doc.toString(), 'toml');
      void endStepAfterPause();
    }),
  ],
});

/** Replaces only what differs, so that the view keeps its place and shows the change. */
function showText(text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    selection: { anchor: text.length - tail },
    scrollIntoView: true,
    annotations: Transaction.remote.of(true),
  });
}

const lineAt = (line = 1): { from: number; to: number } => view.state.doc.line(Math.min(line, view.state.doc.lines));

watch(
  () => [editor.text, props.findings] as const,
  ([text, findings]) => {
    showText(text);
    const marks = findings.map(({ line, severity, message }) => ({ ...lineAt(line), severity, message }));
    view.dispatch(setDiagnostics(view.state, marks));
  },
  { immediate: true },
);
onMounted(() => holder.value?.append(view.dom));
onBeforeUnmount(() => view.destroy());

defineExpose({
  revealLine(line?: number): void {
    view.dispatch({ selection: { anchor: lineAt(line).to }, scrollIntoView: true });
    view.focus();
  },
});
</script>

<template>
  <div ref="holder" class="toml-view" />
</template>

<style scoped>
.toml-view {
  min-width: 0;
  min-height: 0;
  background: var(--panel);
}
</style>
