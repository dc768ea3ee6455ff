/** Particles keep a vector as x, y and z of each particle in turn. This is one of the three, for every particle. */
export function componentOf(vectors: Float64Array, component: number): Float64Array {
  const values = new Float64Array(vectors.length / 3);
  for (let particle = 0; particle < values.length; particle++) values[particle] = vectors[3 * particle + component];
  return values;
}
