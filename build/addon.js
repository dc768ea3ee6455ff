// Compiles the native kernels. Without a compiler Whorl still runs, on WebAssembly, so a failure is only a notice.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';

/** Headers installed with Node spare a download. */
const nodeDirectory = [process.env.npm_config_nodedir, join(dirname(process.execPath), '..')].find(
  (folder) => folder && existsSync(join(folder, 'include/node/node_api.h')),
);

export const mpiCompiler = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'mpicc'))
  .find(existsSync);

/** npm carries node-gyp, and names it to the scripts that it runs. */
function findNodeGyp() {
  const beside = (prefix) =>
    join(dirname(process.execPath), prefix, 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  return [process.env.npm_config_node_gyp, beside('../lib'), beside('.')].find((path) => path && existsSync(path));
}

const failureOf = (stderr) => (stderr || 'The compiler did not start').trim().split('\n').slice(0, 30).join('\n');

function compile(folder) {
  const nodeGyp = findNodeGyp();
  if (!nodeGyp) return 'node-gyp was not found';
  const headers = nodeDirectory ? [`--nodedir=${nodeDirectory}`] : [];
  const args = [nodeGyp, 'rebuild', '--jobs', 'max', '--loglevel', 'error', ...headers];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? undefined : failureOf(stderr);
}

/** With the compiler wrapper itself, which knows the flags of its own MPI. */
function compileMpi(folder) {
  if (!nodeDirectory) return "Node's headers were not found";
  const includes = [
    join(nodeDirectory, 'include/node'),
    resolve(createRequire(import.meta.url)('node-addon-api').include_dir),
  ];
  const args = [
    ...[
      '-std=c++17',
      '-O2',
      '-fPIC',
      '-shared',
      '-DNAPI_VERSION=8',
      '-DNAPI_CPP_EXCEPTIONS',
      ...includes.map((path) => `-I${path}`),
    ],
    ...(process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup', '-lc++'] : []),
    ...['mpi.cpp', '-o', 'build/Release/mpi.node', '-lstdc++'],
  ];
  const { status, stderr } = spawnSync(mpiCompiler, args, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? undefined : failureOf(stderr);
}

/** False if the kernels could not be built. */
export function buildAddons(root) {
  const failure = compile(join(root, 'native'));
  if (failure)
    console.error(`${failure}\nThe native kernels were not built. Whorl will use its slower WebAssembly kernels.`);
  const mpiFailure = !failure && mpiCompiler && compileMpi(join(root, 'native'));
  if (mpiFailure) console.error(`${mpiFailure}\nThe MPI addon was not built. Whorl will run on one machine.`);
  return !failure;
}
