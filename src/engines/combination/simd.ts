// The sweep's loops in WebAssembly SIMD, on arrays inside its memory.
import { remembered } from "../../math/remembered.js";
import { type Floats, type Loops, withAddress } from "./loops.js";

/** The bytes of assembly/loops.ts, which the bundler or the test runner puts here: see scripts/assembly.mjs. */
declare const SIMD_LOOPS: readonly number[] | undefined;

/** The memory never grows, as that would detach the arrays in it. Pages that are never used cost nothing. */
const PAGES = 256;
const PAGE_BYTES = 65536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** The loops may stray one number past either end of an array. */
const GAP = 2;

type Exports = Record<Exclude<keyof Loops, "floats">, (...values: number[]) => number>;

interface SimdLoops extends Loops {
  /** Takes back every array. */
  clear(): Loops;
}

const at = (array: Floats, index = 0): number => array.address + BYTES * index;

function instantiate(bytes: readonly number[]): SimdLoops {
  const module = new WebAssembly.Module(Uint8Array.from(bytes));
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const { explicit, mix, addRows, eliminate, lastFree, substitute } = exports as Exports;
  const { buffer } = memory;
  let used = GAP;
  return {
    clear() {
      new Float64Array(buffer, 0, used).fill(0);
      used = GAP;
      return this;
    },
    floats(length) {
      const address = BYTES * used;
      used += length + (length % 2) + GAP;
      return withAddress(new Float64Array(buffer, address, length), address);
    },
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
  };
}

const instance = remembered((): SimdLoops | undefined => {
  try {
    return typeof SIMD_LOOPS === "undefined" ? undefined : instantiate(SIMD_LOOPS);
  } catch {
    // The host has no WebAssembly or no SIMD, or its policy forbids compiling, or it has no memory to spare.
    return undefined;
  }
});

/**
 * The loops, with room for so many numbers, if this host can run them and they have that room. All the arrays that they
 * gave out before are taken back.
 */
export function simdLoops(room: number): Loops | undefined {
  return BYTES * room <= PAGES * PAGE_BYTES ? instance()?.clear() : undefined;
}
