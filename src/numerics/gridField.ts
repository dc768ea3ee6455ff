import type { SpreadArray } from './communicator';
import { relay } from './decomposition';
import type { GridTransform } from './gridTransform';

/** Rank 0 holds about this many values of another rank's share at a time. */
const PIECE_VALUES = 1 << 17;

/** This rank's share of a field on a grid, by plane, row and point; rank 0 sees it in whole planes. */
export class GridField implements SpreadArray {
  readonly values: Float64Array;
  readonly length: number;

  constructor(private readonly transform: GridTransform) {
    const { space, planes, rows, size } = transform;
    this.values = space.kernels.allocate(planes.count * rows.count * size.fast);
    this.length = size.fast * size.middle * size.column;
  }

  gather(take: (piece: Float64Array) => void): void {
    this.transfer(true, take);
  }

  scatter(fill: (piece: Float64Array) => void): void {
    this.transfer(false, fill);
  }

  private transfer(toRoot: boolean, use: (piece: Float64Array) => void): void {
    const { space, planes, size } = this.transform;
    const { world, ranks } = space;
    if (world.size === 1) return use(this.values);
    const planeLength = size.fast * size.middle;
    // With pencils a plane comes from several ranks, so it travels alone.
    const batch = ranks.pencils.size > 1 ? 1 : Math.ceil(PIECE_VALUES / planeLength);
    const buffer = new Float64Array(world.rank === 0 ? batch * planeLength : 0);
    for (let slab = 0; slab < ranks.slabs.size; slab++) {
      const held = planes.of(slab).count;
      for (let plane = 0; plane < held; plane += batch) {
        const count = Math.min(batch, held - plane);
        if (!toRoot && world.rank === 0) use(buffer.subarray(0, count * planeLength));
        for (let pencil = 0; pencil < ranks.pencils.size; pencil++) {
          const holder = ranks.rankAt(slab, pencil);
          const rows = this.transform.rowsOf(pencil);
          const [start, length] = [rows.first * size.fast, rows.count * size.fast];
          const [own, atRoot] = [
            this.values.subarray(plane * length, (plane + count) * length),
            buffer.subarray(start, start + count * length),
          ];
          if (holder === 0 && world.rank === 0) (toRoot ? atRoot : own).set(toRoot ? own : atRoot);
          relay(world, toRoot ? holder : 0, toRoot ? 0 : holder, world.rank === 0 ? atRoot : own);
        }
        if (toRoot && world.rank === 0) use(buffer.subarray(0, count * planeLength));
      }
    }
  }
}
