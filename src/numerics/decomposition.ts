/** How ranks divide a grid: into slabs, and into pencils once they outnumber the planes. */
import type { Communicator } from './communicator';

/** `total` items dealt in consecutive runs to the ranks of a group. A rank may get none. */
export class Share {
  /** This rank's run. */
  readonly first: number;
  readonly count: number;
  /** The longest run of any rank. */
  readonly most: number;

  constructor(
    readonly total: number,
    private readonly group: Pick<Communicator, 'rank' | 'size'>,
  ) {
    ({ first: this.first, count: this.count } = this.of(group.rank));
    this.most = Math.ceil(total / group.size);
  }

  of(rank: number): { first: number; count: number } {
    const start = (r: number): number => Math.ceil((r * this.total) / this.group.size);
    return { first: start(rank), count: start(rank + 1) - start(rank) };
  }

  owner(item: number): number {
    return Math.floor((item * this.group.size) / this.total);
  }

  /** Where an item lies in an array that has a part of `partLength` for each rank. */
  offset(item: number, stride: number, partLength: number): number {
    const owner = this.owner(item);
    return owner * partLength + (item - this.of(owner).first) * stride;
  }
}

/** The ranks as a table. Each row of it is a pencil group, and each column a slab group. */
export interface ProcessGrid {
  readonly world: Communicator;
  readonly slabs: Communicator;
  readonly pencils: Communicator;
  rankAt(slab: number, pencil: number): number;
}

/** Slabs need one transposition and pencils two, so: the fewest pencils that leave no slab without a plane. */
export function pencilCount(ranks: number, planes: number): number {
  let pencils = 1;
  while (ranks % pencils || ranks / pencils > planes) pencils++;
  return pencils;
}

export function processGrid(world: Communicator, pencils: number): ProcessGrid {
  return {
    world,
    slabs: world.split(world.rank % pencils),
    pencils: world.split(Math.floor(world.rank / pencils)),
    rankAt: (slab, pencil) => slab * pencils + pencil,
  };
}

/** Moves `values` from one rank to another, both of which call this with an array of the same length. */
export function relay(world: Communicator, from: number, to: number, values: Float64Array): void {
  if (from === to || values.length === 0) return;
  if (world.rank === from) world.send(values, to);
  if (world.rank === to) world.receive(values, from);
}
