/** The dense matrix product, blocked for the registers. */
import type { Pass, View } from './pass';

/** Entry (i, j) lies `i rowStride + j` doubles into the view. */
export interface Rows {
  readonly view: View;
  readonly rowStride: number;
}

export interface DenseProduct {
  readonly rows: number;
  readonly inner: number;
  /** A whole number of vectors. */
  readonly columns: number;
  /** Its entries are read one by one, so it may be transposed or interleaved: `columnStride` is 1 if left out. */
  readonly left: Rows & { readonly columnStride?: number };
  readonly right: Rows;
  /** It must overlap neither factor. */
  readonly target: Rows;
  /** Adds the product to what the target holds. */
  readonly adds?: boolean;
}

/**
 * target = left right. An operator acts across the rows of a field as `left`; along them, transposed, as `right`.
 * Rows in multiples of 8 and columns in multiples of 3 vectors are fastest.
 */
export function denseProduct(pass: Pass, { rows, inner, columns, left, right, target, adds }: DenseProduct): void {
  const { columnStride = 1 } = left;
  if (columns % pass.lanes) throw new RangeError(`${columns} is not a whole number of vectors`);
  if (
    Math.min(rows, inner, columns) < 1 ||
    Math.min(left.rowStride, columnStride, right.rowStride, target.rowStride) < 0
  )
    throw new RangeError('A product needs positive sizes, and strides that are not negative');
  pass.emit('denseProduct', (rows * inner * columns) / pass.lanes / 2, () => {
    pass.integers(rows, columns / pass.lanes, inner, Number(adds ?? false));
    pass.address(left.view, (rows - 1) * left.rowStride + (inner - 1) * columnStride + 1);
    pass.integers(left.rowStride, columnStride);
    pass.address(right.view, (inner - 1) * right.rowStride + columns);
    pass.integers(right.rowStride);
    pass.address(target.view, (rows - 1) * target.rowStride + columns);
    pass.integers(target.rowStride);
  });
}
