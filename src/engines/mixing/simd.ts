// The loops of ./loops.ts in WebAssembly SIMD.
import { LANES } from "../paths/loops.js";
import { bindPaths } from "../paths/simd.js";
import { FURTHER_LOOPS } from "../simd/further-loops.js";
import { at, onOwnModule } from "../simd/module.js";
import type { MixingLoops } from "./loops.js";

type Name = keyof Parameters<typeof bindPaths>[0] | "hestonSteps" | "drawLaw";

// prettier-ignore
export const withSimdMixing = onOwnModule<Name, MixingLoops>(FURTHER_LOOPS, (wasm, floats) => ({
  ...bindPaths(wasm, floats),
  hestonSteps: (numbers, shocks, { own, others }, d, asset, swap, { deviations, excesses, totals }) =>
    wasm.hestonSteps(
      deviations.length / LANES, d, swap, at(numbers), at(shocks), at(own, asset * LANES), at(others, asset * LANES),
      at(deviations), at(excesses), at(totals),
    ),
  drawLaw: ({ tracks, addresses, assets, rest, leads, direction, apart, factor, logs, lifts, martingales }, normals) =>
    wasm.drawLaw(
      tracks.length, tracks[0].deviations.length, addresses.address, at(assets), at(rest), at(leads), at(direction),
      apart, at(factor), at(logs), at(lifts), at(martingales), at(normals),
    ),
}));
