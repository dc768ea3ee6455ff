/** What a viewer asks of a running solver, and the answer. Free of Node: the app decodes frames itself. */
import * as z from 'zod/mini';
import type { Attributes, Dataset, Variable } from '../analysis/dataset';

export const liveRequestSchema = z.object({
  /** One of `liveFieldNames`. */
  field: z.string().check(z.maxLength(64)),
  /** The axis across which a 3-D field is cut. Fields of fewer dimensions come whole. */
  axis: z.enum(['x', 'y', 'z']),
  /** The cut is the grid plane nearest to this coordinate. */
  position: z.number(),
  /** The slice is thinned to at most this many points along each side. */
  maxPoints: z.int().check(z.gte(2), z.lte(2048)),
  /** With two phases in three dimensions, asks for the datasets `phases` and `colours` too: phi and the field, thinned. */
  withInterface: z.optional(z.boolean()),
});
export type LiveRequest = z.infer<typeof liveRequestSchema>;

/** `slice` has the attributes step, time, field, axis and position; its last variable is the field. */
export type LiveFrame = Readonly<Record<string, Dataset | undefined>> & { readonly slice: Dataset };

type Listed = Record<string, { attributes: Attributes; variables: (Omit<Variable, 'values'> & { length: number })[] }>;

/** Datasets as binary: the length of a JSON list of their variables, that list, and from a multiple of 8 the doubles. */
export function encodeDatasets(datasets: Readonly<Record<string, Dataset | undefined>>): Uint8Array<ArrayBuffer> {
  const listed: Listed = {};
  const arrays: Float64Array[] = [];
  for (const [key, dataset] of Object.entries(datasets)) {
    if (!dataset) continue;
    arrays.push(...dataset.variables.map(({ values }) => values));
    const variables = dataset.variables.map(({ values, ...rest }) => ({ ...rest, length: values.length }));
    listed[key] = { attributes: dataset.attributes, variables };
  }
  const header = new TextEncoder().encode(JSON.stringify(listed));
  let offset = Math.ceil((4 + header.length) / 8);
  const doubles = new Float64Array(arrays.reduce((sum, { length }) => sum + length, offset));
  const bytes = new Uint8Array(doubles.buffer);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  bytes.set(header, 4);
  for (const values of arrays) {
    doubles.set(values, offset);
    offset += values.length;
  }
  return bytes;
}

export function decodeDatasets(buffer: ArrayBuffer): Record<string, Dataset> {
  const headerLength = new DataView(buffer).getUint32(0, true);
  const listed: Listed = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, headerLength)));
  let offset = Math.ceil((4 + headerLength) / 8);
  const next = (length: number): Float64Array => new Float64Array(buffer, 8 * ((offset += length) - length), length);
  return Object.fromEntries(
    Object.entries(listed).map(([key, { attributes, variables }]) => [
      key,
      { attributes, variables: variables.map(({ length, ...rest }) => ({ ...rest, values: next(length) })) },
    ]),
  );
}
