/** NetCDF-4, written as HDF5 with dimension scales. */
import type * as H5 from 'h5wasm/node';
import { type Attributes, isCoordinate, type Variable } from '../analysis/dataset';
import { checkingWrites, type Hdf5, openHdf5 } from './hdf5';

/** h5wasm has a 32-bit heap that never shrinks, so data pass through it in slabs of about this many values. */
export const SLAB_VALUES = 1 << 17;

/** A variable too large to hold twice. `gather` gives it in order, in whole rows of its first dimension. */
export interface StreamedVariable extends Omit<Variable, 'values'> {
  gather(take: (piece: Float64Array) => void): void;
}

function annotate(target: H5.File | H5.Dataset, attributes: Attributes = {}): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'number') target.create_attribute(name, value, [], '<d');
    else if (value) target.create_attribute(name, value);
  }
}

function stream(file: H5.File, variable: StreamedVariable, shape: number[]): H5.Dataset {
  const [rows, ...rest] = shape;
  const rowLength = rest.reduce((a, b) => a * b, 1);
  const slabRows = Math.max(1, Math.floor(SLAB_VALUES / rowLength));
  const dataset = file.create_dataset({
    name: variable.name,
    data: new Float64Array(0),
    shape: [0, ...rest],
    maxshape: shape,
    chunks: [rowLength * rows <= SLAB_VALUES ? rows : Math.ceil(Math.min(rows, 4096 / rowLength)), ...rest],
    track_order: true,
  });
  dataset.resize(shape);
  let row = 0;
  variable.gather((piece) => {
    for (let offset = 0; offset < piece.length; offset += slabRows * rowLength) {
      const slab = piece.subarray(offset, offset + slabRows * rowLength);
      dataset.write_slice([[row, (row += slab.length / rowLength)]], slab);
    }
  });
  return dataset;
}

/** Every dimension needs its coordinate among the variables. */
export function writeNetcdf(
  hdf5: Hdf5,
  path: string,
  { attributes, variables }: { attributes: Attributes; variables: readonly (Variable | StreamedVariable)[] },
): void {
  const coordinates = variables.filter((variable): variable is Variable => isCoordinate(variable));
  const sizes = new Map(coordinates.map(({ name, values }) => [name, values.length]));
  checkingWrites(() => {
    const file = openHdf5(hdf5, path, 'w');
    try {
      annotate(file, attributes);
      for (const variable of [...coordinates, ...variables.filter((other) => !isCoordinate(other))]) {
        const { name, dimensions } = variable;
        const shape = dimensions.map((dimension) => sizes.get(dimension) ?? 0);
        const dataset =
          'values' in variable
            ? file.create_dataset({ name, data: variable.values, shape, track_order: true })
            : stream(file, variable, shape);
        if (isCoordinate(variable)) dataset.make_scale(name);
        else dimensions.forEach((dimension, index) => dataset.attach_scale(index, `/${dimension}`));
        annotate(dataset, variable.attributes);
      }
    } finally {
      file.close();
    }
  });
}
