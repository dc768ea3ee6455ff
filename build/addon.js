// Compiles the native kernels. Without a compiler Whorl still runs, on WebAssembly, so a failure is only a notice.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** npm carries node-gyp, and names it to the scripts that it runs. */
function findNodeGyp() {
  const beside = (prefix) =>
    join(dirname(process.execPath), prefix, 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  return [process.env.npm_config_node_gyp, beside('../lib'), beside('.')].find((path) => path && existsSync(path));
}

function compile(folder) {
  const nodeGyp = findNodeGyp();
  if (!nodeGyp) return 'node-gyp was not found';
  // Headers installed with Node spare a download.
  const prefix = join(dirname(process.execPath), '..');
  const headers = existsSync(join(prefix, 'include/node/common.gypi')) ? [`--nodedir=${prefix}`] : [];
  const args = [nodeGyp, 'rebuild', '--jobs', 'max', '--loglevel', 'error', ...headers];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? undefined : stderr.trim().split('\n').slice(0, 30).join('\n');
}

/** False if the kernels could not be built. */
export function buildAddons(root) {
  const failure = compile(join(root, 'native'));
  if (failure)
    console.error(`${failure}\nThe native kernels were not built. Whorl will use its slower WebAssembly kernels.`);
  return !failure;
}
