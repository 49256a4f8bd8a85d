// The inner loops of the isotropic lattice. A field holds the lattice's two copies side by side: node p of copy c is at
// 2p + c. simd/assembly/rainbow.ts takes both copies at once, with the same operations in the same order.
import { type Allocator, type Floats, plainFloats, type Words } from "../simd/floats.js";
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, onAnyModule } from "../simd/module.js";
import type { Ball } from "./ball.js";

/** The chances of moving along an axis. */
export interface Band {
  /** A multiple of 5. */
  taps: number;
  /** For each node, the one that its first weight belongs to, counted from the middle. */
  readonly firsts: Words;
  readonly weights: Floats;
  /** Room for two rows of both copies, with `taps` nodes past either end. */
  readonly padded: Floats;
}

/** What exercise pays at one time. A leg is its term times a factor from each axis. */
export interface Payoff {
  readonly assets: number;
  /** Those factors, by axis, node, leg and copy. The last leg is cash. */
  readonly growth: Floats;
  /**
   * Each leg's term, and each asset's escrowed dividends in cash, signed so that the largest asset leads. Then `sign`
   * and `strike`, for a payoff of sign × leader − strike × cash, and the extra premium.
   */
  readonly terms: Floats;
  /** Room for each leg of both copies. */
  readonly scales: Floats;
}

/** The paths on their way forward. */
export interface Paths {
  /** Their chances, and then any derivatives of those. */
  readonly fields: readonly Floats[];
  /** Room for the fields' addresses. */
  readonly addresses: Words;
  /** The first copy's nodes on an axis. */
  readonly nodes: Floats;
  /** By leader and then copy: Σ chance × cash, Σ chance × leg × node on each axis, and Σ field × leg for each field. */
  readonly sums: Floats;
}

export interface Loops extends Allocator {
  /** Takes means along the rows, and leaves the axes permuted. What would leave the ball stays at its edge. */
  stepBack(ball: Ball, band: Band, values: Floats, means: Floats): void;
  /** The transpose of that. */
  stepForward(ball: Ball, band: Band, chances: Floats, moved: Floats): void;
  /** @param marks gets a byte for each node, with a bit for each copy that is exercised there */
  exerciseBall(ball: Ball, payoff: Payoff, values: Floats, marks?: Floats): void;
  /** Adds the paths at the marked nodes to their sums, and leaves there minus their extra premium. */
  stopPaths(ball: Ball, payoff: Payoff, marks: Floats, paths: Paths): void;
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: Floats) => new Uint8Array(buffer, byteOffset, byteLength);

/** Sets `scales` to each leg's term times its factors from all axes but the last. */
export function scaleRow(
  { rank, maxIndex, outer }: Ball,
  { assets, growth, terms, scales }: Payoff,
  row: number,
): void {
  for (let k = 0; k < scales.length; k++) {
    let scale = terms[k >> 1];
    for (let a = 0; a < rank - 1; a++)
      scale *= growth[2 * (a * (2 * maxIndex + 1) + outer[row * (rank - 1) + a]) * (assets + 1) + k];
    scales[k] = scale;
  }
}

const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  // prettier-ignore
  stepBack({ halves, permutation, maxIndex }, { taps, firsts, weights, padded }, values, means) {
    const centre = maxIndex + taps;
    for (let row = 0, start = 0; row < halves.length; start += 2 * halves[row++] + 1) {
      const half = halves[row], middle = start + half;
      for (let j = firsts[maxIndex - half], end = firsts[maxIndex + half] + taps; j < end; j++) {
        const from = 2 * (middle + Math.max(-half, Math.min(half, j)));
        padded[2 * (centre + j)] = values[from];
        padded[2 * (centre + j) + 1] = values[from + 1];
      }
      for (let j = -half, w = (maxIndex - half) * taps; j <= half; j++) {
        let one = 0, other = 0;
        for (let k = 0, x = 2 * (centre + firsts[maxIndex + j]); k < taps; k += 5, x += 10, w += 5) {
          const a = weights[w], b = weights[w + 1], c = weights[w + 2], d = weights[w + 3], e = weights[w + 4];
          one += a * padded[x] + b * padded[x + 2] + c * padded[x + 4] + (d * padded[x + 6] + e * padded[x + 8]);
          other += a * padded[x + 1] + b * padded[x + 3] + c * padded[x + 5] + (d * padded[x + 7] + e * padded[x + 9]);
        }
        means[2 * permutation[middle + j]] = one;
        means[2 * permutation[middle + j] + 1] = other;
      }
    }
  },

  // prettier-ignore
  stepForward({ halves, permutation, maxIndex }, { taps, firsts, weights, padded }, chances, moved) {
    const centre = maxIndex + taps;
    for (let row = 0, start = 0; row < halves.length; start += 2 * halves[row++] + 1) {
      const half = halves[row], middle = start + half;
      const low = Math.min(-half, firsts[maxIndex - half]), end = Math.max(half + 1, firsts[maxIndex + half] + taps);
      for (let copy = 0; copy < 2; copy++) {
        for (let j = low; j < end; j++) padded[centre + j] = 0;
        for (let j = -half, w = (maxIndex - half) * taps; j <= half; j++) {
          const chance = chances[2 * permutation[middle + j] + copy];
          for (let k = 0, x = centre + firsts[maxIndex + j]; k < taps; k++) padded[x + k] += weights[w++] * chance;
        }
        for (let j = low; j < -half; j++) padded[centre - half] += padded[centre + j];
        for (let j = half + 1; j < end; j++) padded[centre + half] += padded[centre + j];
        for (let j = -half; j <= half; j++) moved[2 * (middle + j) + copy] = padded[centre + j];
      }
    }
  },

  // prettier-ignore
  exerciseBall(ball, payoff, values, marks) {
    const { halves, rank, maxIndex } = ball, { assets: d, growth, terms, scales } = payoff;
    const sign = terms[2 * d + 1], strike = terms[2 * d + 2], extra = terms[2 * d + 3];
    const bytes = marks && bytesOf(marks).fill(0);
    for (let row = 0, node = 0; row < halves.length; row++) {
      scaleRow(ball, payoff, row);
      for (let j = maxIndex - halves[row]; j <= maxIndex + halves[row]; j++, node++) {
        const along = 2 * ((rank - 1) * (2 * maxIndex + 1) + j) * (d + 1);
        for (let copy = 0; copy < 2; copy++) {
          const cash = scales[2 * d + copy] * growth[along + 2 * d + copy];
          let lead = -Infinity;
          for (let i = 0; i < d; i++) {
            const value = scales[2 * i + copy] * growth[along + 2 * i + copy] + terms[d + 1 + i] * cash;
            if (value > lead) lead = value;
          }
          const paid = sign * lead - strike * cash, held = values[2 * node + copy];
          if (!(paid > held && paid > 0)) continue;
          values[2 * node + copy] = paid + extra * (paid - held);
          if (bytes) bytes[node] |= 1 << copy;
        }
      }
    }
  },

  // prettier-ignore
  stopPaths(ball, payoff, marks, { fields, nodes, sums }) {
    const { halves, outer, rank, maxIndex } = ball, { assets: d, growth, terms, scales } = payoff;
    const bytes = bytesOf(marks);
    for (let row = 0, node = 0; row < halves.length; row++) {
      scaleRow(ball, payoff, row);
      for (let j = maxIndex - halves[row]; j <= maxIndex + halves[row]; j++, node++) {
        const along = 2 * ((rank - 1) * (2 * maxIndex + 1) + j) * (d + 1);
        for (let copy = 0; copy < 2; copy++) {
          if (!(bytes[node] & (1 << copy))) continue;
          const cash = scales[2 * d + copy] * growth[along + 2 * d + copy];
          let leader = 0, lead = -Infinity, received = 0;
          for (let i = 0; i < d; i++) {
            const leg = scales[2 * i + copy] * growth[along + 2 * i + copy], value = leg + terms[d + 1 + i] * cash;
            if (!(value > lead)) continue;
            leader = i;
            lead = value;
            received = leg;
          }
          const own = 2 * leader * (1 + rank + fields.length) + copy, chance = fields[0][2 * node + copy];
          sums[own] += chance * cash;
          for (let a = 0; a < rank; a++)
            sums[own + 2 * (1 + a)] += chance * received * nodes[a < rank - 1 ? outer[row * (rank - 1) + a] : j];
          for (let f = 0; f < fields.length; f++) {
            sums[own + 2 * (1 + rank + f)] += fields[f][2 * node + copy] * received;
            fields[f][2 * node + copy] *= -terms[2 * d + 3];
          }
        }
      }
    }
  },
};

const simdLoops = onAnyModule<Loops>(FURTHER_LOOPS, (wasm, floats) => {
  const alongRows =
    (loop: typeof wasm.stepBack): Loops["stepBack"] =>
    ({ size, maxIndex, halves, permutation }, { taps, firsts, weights, padded }, from, to) => {
      const band = [taps, firsts.address, at(weights), at(padded)];
      loop(halves.length, size, maxIndex, halves.address, permutation.address, ...band, at(from), at(to));
    };
  const paying = ({ rank, maxIndex, halves, outer }: Ball, { assets, growth, terms, scales }: Payoff) => [
    ...[halves.length, rank, maxIndex, halves.address, outer.address],
    ...[assets, at(growth), at(terms), at(scales)],
  ];
  return {
    floats,
    stepBack: alongRows(wasm.stepBack),
    stepForward: alongRows(wasm.stepForward),
    exerciseBall: (ball, payoff, values, marks) =>
      wasm.exerciseBall(...paying(ball, payoff), at(values), marks ? at(marks) : 0),
    stopPaths(ball, payoff, marks, { fields, addresses, nodes, sums }) {
      addresses.set(fields.map((field) => at(field)));
      wasm.stopPaths(...paying(ball, payoff), at(marks), at(nodes), fields.length, addresses.address, at(sums));
    },
  };
});

/** With room for so many numbers. */
export function loopsFor(room: number): Loops {
  return simdLoops(room) ?? PLAIN_LOOPS;
}
