// The command line is bundled apart from the app: it runs on plain Node as well as under Electron.
import { defineConfig } from 'vite';
import { alias } from './aliases.ts';

export default defineConfig({
  publicDir: false,
  resolve: { alias },
  ssr: { noExternal: true, external: ['h5wasm'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/cli',
    sourcemap: true,
    license: { fileName: 'third-party-licences.md' },
    rolldownOptions: { input: { whorl: 'src/cli/whorl.ts' }, output: { chunkFileNames: '[name]-[hash].js' } },
  },
});
