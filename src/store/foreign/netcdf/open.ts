/** NetCDF in any of its forms, told by the first bytes. */
import type { DataFile } from '../../dataFile';
import type { Hdf5 } from '../../hdf5';
import { NetcdfFile } from '../../netcdfReader';
import { withBinary } from '../binaryFile';
import { ClassicFile } from './classicFile';

export function netcdfForm(path: string): 'classic' | 'hdf5' | undefined {
  const magic = withBinary(path, (file) => file.bytes(0, Math.min(4, file.size)).toString('latin1'));
  if (['CDF\x01', 'CDF\x02', 'CDF\x05'].includes(magic)) return 'classic';
  return magic === '\x89HDF' ? 'hdf5' : undefined;
}

export const openAnyNetcdf = (hdf5: Hdf5, path: string): DataFile =>
  netcdfForm(path) === 'classic' ? new ClassicFile(path) : new NetcdfFile(hdf5, path);

export function withAnyNetcdf<T>(hdf5: Hdf5, path: string, use: (file: DataFile) => T): T {
  const file = openAnyNetcdf(hdf5, path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
