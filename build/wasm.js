// Compiles resources/kernels.wasm, which is committed so that Whorl runs with no compiler. Needs clang and lld.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));
export const WASM_FILE = path('resources/kernels.wasm');
export const SOURCE_SECTION = 'source-sha256';

const FLAGS = [
  ...['--target=wasm32', '-std=c++17', '-O3', '-msimd128', '-matomics', '-mbulk-memory', '-mmutable-globals'],
  ...['-fno-math-errno', '-fno-exceptions', '-nostdlib'],
  ...['--no-entry', '--import-memory', '--shared-memory', '--max-memory=4294967296', '--allow-undefined', '--strip-all']
    .concat(['run', 'serve', '__stack_pointer', '__heap_base'].map((name) => `--export=${name}`))
    .map((flag) => `-Wl,${flag}`),
];

/** The file carries this, by which a test sees that it is stale whichever clang made it. */
export function sourceHash() {
  const kernels = readdirSync(path('native/kernels'))
    .sort()
    .map((name) => join('kernels', name));
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const file of ['wasm.cpp', 'job.h', ...kernels]) hash.update(readFileSync(join(path('native'), file)));
  return hash.digest('hex');
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  execFileSync(process.env.CLANG ?? 'clang++', [...FLAGS, path('native/wasm.cpp'), '-o', WASM_FILE], {
    stdio: 'inherit',
  });
  const section = Buffer.from(String.fromCharCode(SOURCE_SECTION.length) + SOURCE_SECTION + sourceHash());
  appendFileSync(WASM_FILE, Buffer.concat([Buffer.of(0, section.length), section]));
}
