// The sweep's loops in WebAssembly SIMD.
import { FIRST_LOOPS } from "../simd/first-loops.js";
import { at, onModule } from "../simd/module.js";
import type { Loops } from "./loops.js";

export const simdLoops = onModule<Loops>(
  FIRST_LOOPS,
  ({ explicit, mix, addRows, eliminate, lastFree, substitute }, floats) => ({
    floats,
    explicit: ({ down, up }, beta, w, force, share) =>
      explicit(up.length, at(down), at(up), beta, at(w), at(force), share, w.length),
    mix: (matrix, n, from, to, length) => mix(at(matrix), n, at(from), at(to), length, from.length),
    addRows: (out, cash, rows, amounts, first) =>
      addRows(out.length, at(out), cash, at(rows), at(amounts, first), rows.length / out.length),
    eliminate: ({ scale, behind, r, y }, w, force, offset, share, paid) =>
      eliminate(r.length, at(scale), at(behind), at(r), at(y), at(w, offset), at(force, offset), share, at(paid)),
    lastFree: ({ scale, y }, paid) => lastFree(y.length, at(scale), at(y), at(paid)),
    substitute: ({ ahead, r, y }, edge, w, force, offset) =>
      substitute(r.length, at(ahead), at(r), at(y), edge, at(w, offset), at(force, offset)) !== 0,
  }),
);
