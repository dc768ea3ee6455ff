// Installs and builds whatever is missing or out of date. `node build/prepare.js [PART]...` limits it to some parts.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildAddons, mpiCompiler } from './addon.js';

const root = join(dirname(fileURLToPath(import.meta.url)), '..');

/** Tools report on standard error: the program's own output may be piped. */
function run(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed`);
}
const tool = (script, ...args) => run(process.execPath, [join(root, 'node_modules', script), ...args]);

function fingerprint(inputs, skip = /^$/) {
  const hash = createHash('sha256');
  const visit = (path) => {
    if (skip.test(path) || !existsSync(join(root, path))) return;
    if (!statSync(join(root, path)).isDirectory()) hash.update(path).update(readFileSync(join(root, path)));
    else for (const name of readdirSync(join(root, path)).sort()) visit(`${path}/${name}`);
  };
  inputs.forEach(visit);
  return hash.digest('hex');
}

const parts = {
  addon: {
    state: () => fingerprint(['native', 'build/addon.js'], /^native\/build$/) + (mpiCompiler ?? ''),
    build: () => buildAddons(root),
  },
  cli: {
    state: () =>
      fingerprint(
        ['src', 'package-lock.json', 'build/vite.cli.config.ts', 'build/aliases.ts'],
        /^src\/(renderer|main|preload)$/,
      ),
    build: () => tool('vite/bin/vite.js', 'build', '--config', 'build/vite.cli.config.ts', '--logLevel', 'warn'),
  },
  app: {
    state: () => fingerprint(['src', 'package-lock.json', 'electron.vite.config.ts', 'build/aliases.ts'], /^src\/cli$/),
    build: () => tool('electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'),
  },
};

export async function prepare(names = Object.keys(parts)) {
  if (names.some((name) => name !== 'addon') && !existsSync(join(root, 'node_modules', 'electron-vite'))) {
    console.error('Installing dependencies...');
    run('npm', ['ci', '--ignore-scripts', '--include=dev'], { shell: process.platform === 'win32' });
  }
  for (const name of names) {
    const stamp = join(root, name === 'addon' ? 'native/build' : 'out', `.${name}-stamp`);
    const state = parts[name].state();
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state) continue;
    console.error(`Building the ${name}...`);
    if (parts[name].build() === false) continue;
    mkdirSync(dirname(stamp), { recursive: true });
    writeFileSync(stamp, state);
  }
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await prepare(process.argv.length > 2 ? process.argv.slice(2) : undefined);
}
