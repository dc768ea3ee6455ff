import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { alias } from './build/aliases.ts';

/** The bundles hold other people's code, whose licences must travel with it. */
const build = { license: { fileName: 'third-party-licences.md' } };

export default defineConfig({
  main: { resolve: { alias }, build },
  // A sandboxed preload script cannot be an ES module.
  preload: { build: { rolldownOptions: { output: { format: 'cjs' } } } },
  renderer: { plugins: [vue()], build },
});
