// The ADI loops in WebAssembly SIMD.
import { at, onModule } from "../simd/module.js";
import type { Loops } from "./loops.js";

// prettier-ignore
export const simdLoops = onModule<Loops>((wasm, floats) => ({
  floats,
  applyPrice: ({ n, lines, differences: { first, second }, diffusion, drift }, diagonal, u, times, plus, out) =>
    wasm.applyPrice(
      n, lines, at(first.down), at(first.up), at(second.down), at(second.up), at(diffusion), at(drift),
      at(diagonal), at(u), times, plus, at(out),
    ),
  applyFactor: (factor, { n, lines, differences }, mixing, u, times, timesMixed, out) =>
    wasm.applyFactor(
      factor.n, factor.stride, at(factor.down), at(factor.up), n, lines, at(differences.across),
      at(mixing), at(u), times, timesMixed, at(out),
    ),
  applyCross: ({ strides, weights }, n, u, times, out) =>
    wasm.applyCross(strides[0], strides[1], at(weights), weights.length, n, at(u), times, at(out)),
  factorPrice: ({ n, lines, way, held, back, forth, diffusion, drift, growth, scale, behind, ahead }, alpha, damping) =>
    wasm.factorPrice(
      n, lines, way, held, at(back.first), at(back.second), at(forth.first), at(forth.second),
      at(diffusion), at(drift), at(growth), at(scale), at(behind), at(ahead), alpha, damping ? at(damping) : 0,
    ),
  eliminatePrice: ({ n, lines, way, scale, behind }, r, y) =>
    wasm.eliminatePrice(n, lines, way, at(scale), at(behind), at(r), at(y)),
  substitutePrice: ({ n, lines, way, ahead }, x) => wasm.substitutePrice(n, lines, way, at(ahead), at(x)),
  substituteAbove: ({ n, lines, way, held, scale, behind, ahead }, x, u, obstacle, force) =>
    wasm.substituteAbove(n, lines, way, held, at(scale), at(behind), at(ahead), at(x), at(u), at(obstacle), at(force)),
  solveFactor: ({ n, scale, behind, ahead, farBehind, farAhead }, x, stride) =>
    wasm.solveFactor(n, at(scale), at(behind), at(ahead), farBehind, farAhead, at(x), x.length, stride),
  project: (x, u, obstacle, force) => wasm.project(x.length, at(x), at(u), at(obstacle), at(force)),
  addForce: (r, force, carried, x) => wasm.addForce(x.length, at(r), at(force), carried, at(x)),
  addTo: (u, change) => wasm.addTo(u.length, at(u), at(change)),
}));
