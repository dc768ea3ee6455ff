// Runs presetPictures.ts, which imports the sources as they are.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('presetPictures.ts', import.meta.url)));
await module.drawPictures(process.argv.slice(2));
