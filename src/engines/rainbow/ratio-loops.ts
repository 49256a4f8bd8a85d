// One step of the log-ratio lattice, with its two copies side by side: entry p of copy c is at 2p + c.
// simd/assembly/rainbow.ts takes both at once, with the same operations in the same order.
import { type Allocator, type Floats, plainFloats, type Words } from "../simd/floats.js";
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, onAnyModule } from "../simd/module.js";

/** The common axis has at least this many nodes on either side that are always updated. */
export const LEAST_HALF = 3;

export interface RatioStep {
  /** Nodes on the common axis run from −maxIndex to maxIndex. */
  readonly maxIndex: number;
  /** As in `Nodes`. */
  readonly distances: Floats;
  readonly neighbours: Words;
  /** Of each direction, and then of staying. */
  readonly chances: Floats;
  /** The factors of the asset's leg and of the strike's, from a node of the ratios, and from one of the common axis by copy. */
  readonly byNode: Floats;
  readonly along: Floats;
  /**
   * Their factors from time. Then the chance of a move along the common axis, the squared distance within which nodes of
   * the ratios are updated, that at which their rows end, and a row's nodes to a standard deviation.
   */
  readonly terms: Floats;
  /** Room for a row, with a spare entry on either side that lets a lone node take the same path. */
  readonly mixed: Floats;
}

export interface RatioLoops extends Allocator {
  stepRatios(step: RatioStep, later: Floats, earlier: Floats): void;
}

const PLAIN_LOOPS: RatioLoops = {
  floats: plainFloats,

  // prettier-ignore
  stepRatios({ maxIndex, distances, neighbours, chances, byNode, along, terms, mixed }, later, earlier) {
    const width = 2 * maxIndex + 1, directions = chances.length - 1;
    const sideways = terms[2], limit = terms[3], reach = terms[4], perDeviation = terms[5];
    for (let node = 0; node < distances.length && distances[node] < limit + 1; node++) {
      const room = Math.sqrt(Math.max(0, reach - distances[node]));
      const half = Math.max(0, Math.min(maxIndex - 1, Math.max(LEAST_HALF, Math.ceil(room * perDeviation))));
      const low = 2 * Math.max(0, maxIndex - half - 1), high = 2 * Math.min(width - 1, maxIndex + half + 1) + 1;
      const own = 2 * node * width, link = node * directions;
      // Directions are taken four at a time, after the odd pair if there is one.
      let m = directions % 4;
      const stay = chances[directions], up = m && chances[0], down = m && chances[1];
      const above = 2 * neighbours[link] * width, below = 2 * neighbours[link + 1] * width;
      for (let j = low; j <= high; j++) mixed[j + 2] = stay * later[own + j] + up * later[above + j] + down * later[below + j];
      for (; m < directions; m += 4) {
        const p = chances[m], q = chances[m + 1], r = chances[m + 2], s = chances[m + 3];
        const a = 2 * neighbours[link + m] * width, b = 2 * neighbours[link + m + 1] * width;
        const c = 2 * neighbours[link + m + 2] * width, d = 2 * neighbours[link + m + 3] * width;
        for (let j = low; j <= high; j++) mixed[j + 2] += p * later[a + j] + q * later[b + j] + (r * later[c + j] + s * later[d + j]);
      }
      const received = terms[0] * byNode[2 * node], given = terms[1] * byNode[2 * node + 1];
      for (let j = 2 * (maxIndex - half); j <= 2 * (maxIndex + half) + 1; j++) {
        const held = mixed[j + 2] + sideways * (mixed[j] + mixed[j + 4] - 2 * mixed[j + 2]);
        const payoff = received * along[j] - given * along[2 * width + j];
        earlier[own + j] = payoff > held ? payoff : held;
      }
    }
  },
};

const simdLoops = onAnyModule<RatioLoops>(FURTHER_LOOPS, (wasm, floats) => ({
  floats,
  stepRatios({ maxIndex, distances, neighbours, chances, byNode, along, terms, mixed }, later, earlier) {
    const nodes = [distances.length, chances.length - 1, maxIndex, LEAST_HALF, at(distances), neighbours.address];
    wasm.stepRatios(...nodes, at(chances), at(byNode), at(along), at(terms), at(mixed), at(later), at(earlier));
  },
}));

/** With room for so many numbers. */
export function ratioLoopsFor(room: number): RatioLoops {
  return simdLoops(room) ?? PLAIN_LOOPS;
}
