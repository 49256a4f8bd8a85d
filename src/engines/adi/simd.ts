// The ADI loops in WebAssembly SIMD.
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, onModule } from "../simd/module.js";
import type { Loops } from "./loops.js";

// prettier-ignore
export const simdLoops = onModule<Loops>(FURTHER_LOOPS, (wasm, floats) => ({
  floats,
  applyOperator: ({ price, sides: [rows, planes], crossing }, u, times, timesMixed, plus, isAdded, out) => {
    const { n, differences: { first, second, across }, diffusion, drift, growth } = price;
    wasm.applyOperator(
      n, at(first.down), at(first.up), at(second.down), at(second.up), at(across),
      at(diffusion), at(drift), at(growth), at(crossing),
      rows.n, at(rows.down), at(rows.up), at(rows.across), at(rows.mixing),
      planes.n, at(planes.down), at(planes.up), at(planes.across), at(planes.mixing),
      at(u), times, timesMixed, plus, Number(isAdded), at(out),
    );
  },
  addBend: ({ stride, down, up, across }, u, times, out, mask) =>
    wasm.addBend(up.length, stride, at(down), at(up), at(across), u.length, at(u), times, mask ? at(mask) : 0, at(out)),
  factorPrice: ({ n, matrices, way, held, back, forth, diffusion, drift, growth, scale, behind, ahead }, alpha, damping) =>
    wasm.factorPrice(
      n, matrices, way, held, at(back.first), at(back.second), at(forth.first), at(forth.second),
      at(diffusion), at(drift), at(growth), at(scale), at(behind), at(ahead), alpha, damping ? at(damping) : 0,
    ),
  eliminatePrice: ({ n, lines, matrices, way, scale, behind }, r, y) =>
    wasm.eliminatePrice(n, lines, Number(matrices === 1), way, at(scale), at(behind), at(r), at(y)),
  substitutePrice: ({ n, lines, matrices, way, ahead }, x) =>
    wasm.substitutePrice(n, lines, Number(matrices === 1), way, at(ahead), at(x)),
  substituteAbove: ({ n, lines, way, held, scale, behind, ahead }, x, u, obstacle, force) =>
    wasm.substituteAbove(n, lines, way, held, at(scale), at(behind), at(ahead), at(x), at(u), at(obstacle), at(force)),
  solveFactor: ({ n, scale, behind, ahead, farBehind, farAhead }, x, stride) =>
    wasm.solveFactor(n, at(scale), at(behind), at(ahead), farBehind, farAhead, at(x), x.length, stride),
  project: (x, u, obstacle, force) => wasm.project(x.length, at(x), at(u), at(obstacle), at(force)),
  addForce: (r, force, carried, x) => wasm.addForce(x.length, at(r), at(force), carried, at(x)),
  addTo: (u, change) => wasm.addTo(u.length, at(u), at(change)),
}));
