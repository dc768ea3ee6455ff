import { existsSync } from 'node:fs';
import { installedPath } from '../../src/kernels/installation';
import { findProgram, skipUnless } from './environment';
import { PROGRAM, start } from './program';

const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  OMPI_MCA_mpi_yield_when_idle: '1',
};

export function mpirun(context, ranks, args, program = PROGRAM) {
  skipUnless(
    context,
    findProgram('mpirun') && existsSync(installedPath('native/build/Release/mpi.node')),
    'MPI and its addon',
  );
  return start('mpirun', ['-n', `${ranks}`, process.execPath, program, ...args], { env });
}
