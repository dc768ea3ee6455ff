/**
 * All traffic between ranks. Every call but `send` and `receive` is collective: each rank of the communicator
 * must make it, in the same order.
 */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Replaces `values`, on every rank, by their sum or maximum over the ranks. */
  reduce(values: Float64Array, operation: 'sum' | 'max'): void;
  /** Copies rank 0's `values` to every rank. */
  broadcast(values: Float64Array): void;
  /** The all-to-all, in place: `values` is one equal part for each rank, and part r is swapped with rank r's part for this one. */
  transpose(values: Float64Array): void;
  send(values: Float64Array, to: number): void;
  receive(values: Float64Array, from: number): void;
  /** The ranks that give the same `group`, in their present order. */
  split(group: number): Communicator;
}

function alone(): never {
  throw new Error('A single process has no other rank');
}

export const singleProcess: Communicator = {
  rank: 0,
  size: 1,
  reduce: () => undefined,
  broadcast: () => undefined,
  transpose: () => undefined,
  send: alone,
  receive: alone,
  split: () => singleProcess,
};

/** Whether something holds on any rank. */
export function onAnyRank(communicator: Communicator, holds: boolean): boolean {
  const flag = Float64Array.of(Number(holds));
  communicator.reduce(flag, 'max');
  return flag[0] > 0;
}

/** Rank 0's `value`, on every rank. It must survive JSON. */
export function share<T>(communicator: Communicator, value: T | undefined): T {
  if (communicator.size === 1) return value as T;
  const bytes = new TextEncoder().encode(JSON.stringify([value ?? null]));
  const length = Float64Array.of(bytes.length);
  communicator.broadcast(length);
  const packed = new Float64Array(Math.ceil(length[0] / 8));
  const unpacked = new Uint8Array(packed.buffer, 0, length[0]);
  if (communicator.rank === 0) unpacked.set(bytes);
  communicator.broadcast(packed);
  return (JSON.parse(new TextDecoder().decode(unpacked))[0] ?? undefined) as T;
}

/**
 * An array spread over the ranks, which rank 0 sees piece by piece, in an order that depends on neither the rank
 * count nor the processor. Both calls are collective; the callbacks run on rank 0 alone, and must not keep a piece.
 */
export interface SpreadArray {
  readonly length: number;
  gather(take: (piece: Float64Array) => void): void;
  scatter(fill: (piece: Float64Array) => void): void;
}

/** An array of which every rank holds a copy. */
export const replicated = (values: Float64Array, communicator: Communicator): SpreadArray => ({
  length: values.length,
  gather: (take) => (communicator.rank === 0 ? take(values) : undefined),
  scatter(fill) {
    if (communicator.rank === 0) fill(values);
    communicator.broadcast(values);
  },
});
