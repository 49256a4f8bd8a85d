// The paths that stop at maturity. A pathwise derivative jumps where two legs tie, and a lattice sums a jump only to first
// order. Here every tie is a plane, so each leader's region is a product of steps, and those are rounded by a kernel with no
// second moment. That moves the sums by the fourth power of the spacing, and removes nearly all their noise.
import { difference, norm } from "../../math/vectors.js";
import type { Lattice } from "./lattice.js";
import { type Paths, scaleRow } from "./loops.js";

/** The kernel's half width, in spacings. */
const REACH = 1.75;

/** The integral of (105/64) (1 − u²)² (1 − 3u²) from −1. */
function roundedStep(u: number): number {
  if (!(Math.abs(u) < 1)) return u > 0 ? 1 : 0;
  const square = u * u;
  return 0.5 + (u * (105 - square * (175 - square * (147 - 45 * square)))) / 64;
}

/** As `Loops.stopPaths`, at the last exercise time, when no dividends are left in escrow. */
export function stopAtMaturity(lattice: Lattice, side: number, { fields, nodes, sums }: Paths): void {
  const { ball, loadings } = lattice;
  const { halves, outer, rank, maxIndex } = ball;
  const payoff = lattice.payoffAt(lattice.exercises.length - 1);
  const { assets: d, growth, terms, scales } = payoff;
  const [legs, spacing, direction] = [d + 1, nodes[1] - nodes[0], side * terms[2 * d + 1]];
  const origins = Float64Array.from(loadings, (_, i) =>
    Math.log(Math.abs(i < d ? terms[i] : terms[d] * terms[2 * d + 2])),
  );
  /** What turns log(leg i / leg j) into the argument of the step at which i wins. */
  const units = new Float64Array(legs * legs);
  for (let j = 1; j < legs; j++) {
    for (let i = 0; i < j; i++)
      units[i * legs + j] = (j < d ? side : direction) / (REACH * spacing * norm(difference(loadings[i], loadings[j])));
  }
  const slopes = Float64Array.from(loadings, (loading) => loading[rank - 1]);
  const [offsets, logs, shares] = [0, 1, 2].map(() => new Float64Array(legs));
  const stride = 2 * (1 + rank + fields.length);
  lattice.forEachRow((row, start) => {
    scaleRow(ball, payoff, row);
    for (let i = 0; i < legs; i++) {
      offsets[i] = 0;
      for (let a = 0; a < rank - 1; a++) offsets[i] += loadings[i][a] * nodes[outer[row * (rank - 1) + a]];
    }
    for (let copy = 0; copy < 2; copy++) {
      for (let n = maxIndex - halves[row], at = 2 * start + copy; n <= maxIndex + halves[row]; n++, at += 2) {
        for (let i = 0; i < legs; i++) logs[i] = origins[i] + (1 - 2 * copy) * (offsets[i] + slopes[i] * nodes[n]);
        for (let i = 0; i < d; i++) shares[i] = roundedStep(units[i * legs + d] * (logs[i] - logs[d]));
        for (let j = 1; j < d; j++) {
          for (let i = 0; i < j; i++) {
            const wins = roundedStep(units[i * legs + j] * (logs[i] - logs[j]));
            shares[i] *= wins;
            shares[j] *= 1 - wins;
          }
        }
        const along = 2 * ((rank - 1) * nodes.length + n) * legs + copy;
        for (let i = 0, own = copy; i < d; i++, own += stride) {
          if (shares[i] === 0) continue;
          const chance = fields[0][at], received = shares[i] * scales[2 * i + copy] * growth[along + 2 * i]; // prettier-ignore
          sums[own] += chance * shares[i] * scales[2 * d + copy] * growth[along + 2 * d];
          for (let a = 0; a < rank; a++)
            sums[own + 2 * (1 + a)] += chance * received * nodes[a < rank - 1 ? outer[row * (rank - 1) + a] : n];
          for (let f = 0; f < fields.length; f++) sums[own + 2 * (1 + rank + f)] += fields[f][at] * received;
        }
      }
    }
  });
}
