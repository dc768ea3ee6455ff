/** Polynomial interpolation and quadrature on arbitrary points. */

/** The weights that give, from values at `nodes`, the value of their polynomial at a point. */
export const lagrangeWeights = (nodes: Float64Array, at: number): Float64Array =>
  nodes.map((node, j) =>
    nodes.reduce((weight, other, k) => (k === j ? weight : (weight * (at - other)) / (node - other)), 1),
  );

/** The first of the `width` points that lie most evenly about the interval that starts at the point `index`. */
export const windowStart = (count: number, index: number, width: number): number =>
  Math.max(0, Math.min(count - width, index + 1 - Math.ceil(width / 2)));

const GAUSS = [
  [-Math.sqrt(0.6), 5 / 18],
  [0, 8 / 18],
  [Math.sqrt(0.6), 5 / 18],
];

/** Weights of the mean, from the polynomial through `order` points about each interval. Order 2 is the trapezoid rule. */
export function quadratureWeights(nodes: Float64Array, order: number): Float64Array {
  const [count, width] = [nodes.length, Math.min(order, nodes.length)];
  const weights = new Float64Array(count);
  for (let index = 0; index + 1 < count; index++) {
    const [first, length] = [windowStart(count, index, width), nodes[index + 1] - nodes[index]];
    for (const [place, share] of GAUSS) {
      const values = lagrangeWeights(nodes.subarray(first, first + width), nodes[index] + (length * (1 + place)) / 2);
      values.forEach((value, j) => (weights[first + j] += (value * share * length) / (nodes[count - 1] - nodes[0])));
    }
  }
  return weights;
}
