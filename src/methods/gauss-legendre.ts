// Gauss–Legendre rules.
import { remembered } from "../math/remembered.js";

/** Nodes and weights on (0, 1), by Newton's method on the Legendre polynomial. */
export const gaussLegendre = remembered((n: number): { nodes: Float64Array; weights: Float64Array } => {
  const [nodes, weights] = [new Float64Array(n), new Float64Array(n)];
  for (let m = 0; m < n; m++) {
    let x = Math.cos((Math.PI * (m + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let pass = 0; pass < 6; pass++) {
      let value = x;
      let before = 1;
      for (let k = 2; k <= n; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
        before = value;
        value = next;
      }
      slope = (n * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[m] = (1 - x) / 2;
    weights[m] = 1 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
});
