// The loops of ./loops.ts in WebAssembly SIMD. A problem's arrays last for all its jobs, so they have a memory of their own.
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, type Binding, onOwnModule } from "../simd/module.js";
import type { Floats } from "../simd/floats.js";
import { LANES, type Loops } from "./loops.js";

type Name = Exclude<keyof Loops, "floats" | "draw" | "add"> | "drawNumbers" | "addArrays";

const orNone = (array?: Floats) => (array ? at(array) : 0);

// prettier-ignore
export const bindPaths: Binding<Name, Loops> = (wasm, floats) => ({
  floats,
  draw: ({ order, normalCount, words, directions, seeds, quantiles }, turn, numbers) =>
    wasm.drawNumbers(
      order.length, order.address, normalCount, words.length / LANES, words.address, directions.address, turn,
      seeds.address, at(quantiles), at(numbers),
    ),
  bridge: (d, nodes, weights, normals, first, path, out) =>
    wasm.bridge(d * LANES, nodes.length / 3, nodes.address, at(weights), at(normals, first), at(path), at(out)),
  dotLanes: (direction, block, out) => wasm.dotLanes(direction.length, at(direction), at(block), at(out)),
  hestonWalk: ({ d, numbers, shocks, prices, variances, apart, starts, states, logs, lifts, gathered }) =>
    wasm.hestonWalk(
      d, gathered.length / LANES, at(numbers), at(shocks), at(prices), at(variances), at(apart), at(starts), at(states),
      at(logs), at(lifts), at(gathered),
    ),
  correlate: (d, kept, matrix, normals, scales, out) =>
    wasm.correlate(d, scales.length, kept, at(matrix), at(normals), at(scales), at(out)),
  mergeRows: (width, ends, values, out) => wasm.mergeRows(width, ends.length, ends.address, at(values), at(out)),
  pickLane: (block, lane, times, added, out) => wasm.pickLane(out.length, at(block, lane), times, at(added), at(out)),
  add: (a, b, out) => wasm.addArrays(out.length, at(a), at(b), at(out)),
  accumulate: (d, scales, moves, drifts, out) =>
    wasm.accumulate(d, moves.length, at(scales), at(moves), at(drifts), at(out)),
  edges: (d, sign, rows, levels, logs, lifts, out) =>
    wasm.edges(d, rows.length, sign, rows.address, at(levels), at(logs), at(lifts), at(out)),
  walk: (own, moves, lifts) =>
    wasm.walk(
      own.n, own.d, own.steps, own.shifts.length, own.addresses.address, own.assets.address, at(own.starts),
      at(own.drifts), at(own.lengths), own.isSeen.address, at(own.shifts), at(own.states), at(own.logs),
      orNone(own.deviations), Number(own.isBrownian), at(moves), at(lifts),
    ),
  crossings: ({ shifts, logs }, isCounted, entries, levels, out) =>
    wasm.crossings(entries.length, shifts.length / LANES, Number(isCounted), at(logs), entries.address, at(levels), at(out)),
  extremesOf: (d, sign, slots, block, out) => wasm.extremesOf(d, out.length, sign, slots.address, at(block), at(out)),
  gather: ({ n, shifts }, values, columns, first, second, sign, offsets, out) =>
    wasm.gather(
      n, columns.length, shifts.length, out.length, columns.address, at(values, first), at(values, second), sign,
      at(offsets), at(out),
    ),
});

export const withSimdLoops = onOwnModule(FURTHER_LOOPS, bindPaths);
