// A lattice's steps, in place on the nodes from `first` up to `end`. simd/assembly/trinomial.ts has them on pairs of
// numbers, with the same operations in the same order.
import { type Allocator, type Floats, plainFloats } from "../simd/floats.js";
import { FIRST_LOOPS } from "../simd/first-loops.js";
import { at, onModule } from "../simd/module.js";

export interface Loops extends Allocator {
  diffuseLattice(values: Floats, first: number, end: number, stay: number, chance: number): void;
  /**
   * Weighs the four nodes from 1 + `back` below each, and then exercises for perPrice × price + cash if that pays more.
   * @param weights from the lowest node up, and then `perPrice` and `cash`
   */
  exerciseLattice(values: Floats, prices: Floats, first: number, end: number, back: number, weights: Floats): void;
}

const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  diffuseLattice(values, first, end, stay, chance) {
    for (let j = first, below = values[j - 1], own = values[j]; j < end; j++) {
      const above = values[j + 1];
      values[j] = stay * own + chance * (below + above);
      below = own;
      own = above;
    }
  },

  // prettier-ignore
  exerciseLattice(values, prices, first, end, back, weights) {
    const down = weights[0], stay = weights[1], up = weights[2], far = weights[3], perPrice = weights[4], cash = weights[5];
    let below = values[first - 1 - back], own = values[first - back], above = values[first + 1 - back];
    for (let j = first; j < end; j++) {
      const beyond = values[j + 2 - back];
      const held = down * below + stay * own + (up * above + far * beyond);
      const taken = perPrice * prices[j] + cash;
      values[j] = taken < held ? held : taken;
      below = own;
      own = above;
      above = beyond;
    }
  },
};

const simdLoops = onModule<Loops>(FIRST_LOOPS, (wasm, floats) => ({
  floats,
  diffuseLattice: (values, first, end, stay, chance) => wasm.diffuseLattice(at(values), first, end, stay, chance),
  exerciseLattice: (values, prices, first, end, back, weights) =>
    wasm.exerciseLattice(at(values), at(prices), first, end, back, at(weights)),
}));

/** With room for so many numbers. */
export function loopsFor(room: number): Loops {
  return simdLoops(room) ?? PLAIN_LOOPS;
}
