// The loops of ./loops.ts in WebAssembly SIMD. A problem's arrays last for all its jobs, so they have a memory of their own.
import { at, onOwnModule } from "../simd/module.js";
import type { Floats } from "../simd/floats.js";
import type { Loops } from "./loops.js";

type Name = Exclude<keyof Loops, "floats" | "draw" | "dot" | "add"> | "drawNumbers" | "dotProduct" | "addArrays";

const orNone = (array?: Floats) => (array ? at(array) : 0);

// prettier-ignore
export const withSimdLoops = onOwnModule<Name, Loops>((wasm, floats) => ({
  floats,
  draw: ({ order, normalCount, words, directions, quantiles }, turn, counter, key, numbers) =>
    wasm.drawNumbers(
      order.length, order.address, normalCount, words.length, words.address, directions.address + 4 * turn,
      at(quantiles), counter, key, at(numbers),
    ),
  bridge: (d, nodes, weights, normals, first, path, out) =>
    wasm.bridge(d, nodes.length / 3, nodes.address, at(weights), at(normals, first), at(path), at(out)),
  dot: (a, b) => wasm.dotProduct(a.length, at(a), at(b)),
  correlate: (d, times, start, matrix, normals, scales, out) =>
    wasm.correlate(d, scales.length, times, at(start), at(matrix), at(normals), at(scales), at(out)),
  addPairs: (d, values, out) => wasm.addPairs(d, out.length, at(values), at(out)),
  add: (a, b, out) => wasm.addArrays(out.length, at(a), at(b), at(out)),
  accumulate: (d, scales, moves, drifts, out) =>
    wasm.accumulate(d, moves.length, at(scales), at(moves), at(drifts), at(out)),
  edges: (d, sign, rows, levels, logs, lifts, out) =>
    wasm.edges(d, rows.length, sign, rows.address, at(levels), at(logs), at(lifts), at(out)),
  walk: (own, prices, lifts, centre, half) =>
    wasm.walk(
      own.n, own.d, own.steps, own.addresses.address, own.assets.address, at(own.starts), at(own.drifts),
      at(own.lengths), own.isSeen.address, at(own.states), at(own.logs), at(own.lifts), orNone(own.deviations),
      at(prices), at(lifts), centre, half,
    ),
  gather: (n, columns, values, offsets, out) =>
    wasm.gather(n, columns.length, out.length, columns.address, at(values), at(offsets), at(out)),
}));
