// The WebAssembly module that holds every engine's SIMD loops, and the memory that they take turns to use.
import { attached, remembered } from "../../math/remembered.js";
import { type Allocator, type Floats, withAddress } from "./floats.js";

/** The bytes of assembly/, which the bundler or the test runner puts here: see scripts/assembly.mjs. */
declare const SIMD_LOOPS: readonly number[] | undefined;

/** The memory never grows, as that would detach the arrays in it. Pages that are never used cost nothing. */
const PAGES = 256;
const PAGE_BYTES = 65536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** The loops may stray a pair of numbers past either end of an array. */
const GAP = 2;

/** The module's side of some loops, which takes addresses and counts for arrays. */
type Exports<Loops> = Record<Exclude<keyof Loops, "floats">, (...values: number[]) => number>;

interface Module extends Allocator {
  readonly exports: object;
  /** Takes back every array. */
  clear(): void;
  usedBytes(): number;
}

/** The address of an entry. */
export const at = (array: Floats, index = 0): number => array.address + BYTES * index;

const compiled = attached((bytes: readonly number[]) => new WebAssembly.Module(Uint8Array.from(bytes)));

function instantiate(bytes: readonly number[], pages: number): Module {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled(bytes), { env: { memory } });
  const { buffer } = memory;
  let used = GAP;
  return {
    exports,
    clear() {
      new Float64Array(buffer, 0, used).fill(0);
      used = GAP;
    },
    usedBytes: () => BYTES * used,
    floats(length) {
      const address = BYTES * used;
      const end = used + length + (length % 2) + GAP;
      if (BYTES * end > buffer.byteLength) throw new RangeError("The module's memory is full.");
      used = end;
      return withAddress(new Float64Array(buffer, address, length), address);
    },
  };
}

function start(pages: number): Module | undefined {
  try {
    return typeof SIMD_LOOPS === "undefined" ? undefined : instantiate(SIMD_LOOPS, pages);
  } catch {
    // The host has no WebAssembly or no SIMD, or its policy forbids compiling, or it has no memory to spare.
    return undefined;
  }
}

const instance = remembered(start);

/**
 * Makes the function that gives an engine its loops with room for so many numbers, if this host can run them and the
 * memory has that room. An array takes up to 3 more than its length. Each call takes back all the arrays that were
 * given out before, to any engine.
 */
export function onModule<Loops extends Allocator>(
  bind: (exports: Exports<Loops>, floats: Allocator["floats"]) => Loops,
): (room: number) => Loops | undefined {
  let loops: Loops | undefined;
  return (room) => {
    const module = BYTES * room <= PAGES * PAGE_BYTES ? instance(PAGES) : undefined;
    if (!module) return undefined;
    module.clear();
    return (loops ??= bind(module.exports as Exports<Loops>, module.floats));
  };
}

/** As `onModule`, but what is too large for that memory gets one of its own size, which lasts as long as its loops. */
export function onAnyModule<Loops extends Allocator>(
  bind: (exports: Exports<Loops>, floats: Allocator["floats"]) => Loops,
): (room: number) => Loops | undefined {
  const shared = onModule(bind);
  return (room) => {
    const pages = Math.ceil((BYTES * room) / PAGE_BYTES);
    if (pages <= PAGES) return shared(room);
    const module = start(pages);
    return module && bind(module.exports as Exports<Loops>, module.floats);
  };
}

/** A second memory, for arrays that outlive a job. It is cleared for a newcomer once this much is taken. */
const OWN = { pages: 1024, keptBytes: 8e6 };
let clearings = 0;

/** Makes an engine's loops from the module's side of them. */
export type Binding<Name extends string, Loops> = (
  exports: Record<Name, (...values: number[]) => number>,
  floats: Allocator["floats"],
) => Loops;

/**
 * Makes the function that builds something on an engine's loops, in the second memory. That gives nothing if this host
 * cannot run them, or the arrays do not fit. What is built must be built again once it is no longer `isWhole`.
 */
export function onOwnModule<Name extends string, Loops>(
  bind: Binding<Name, Loops>,
): <Built>(build: (loops: Loops) => Built) => { built: Built; isWhole(): boolean } | undefined {
  let loops: Loops | undefined;
  return (build) => {
    const module = instance(OWN.pages);
    if (!module) return undefined;
    loops ??= bind(module.exports as Parameters<typeof bind>[0], module.floats);
    if (module.usedBytes() > OWN.keptBytes) {
      module.clear();
      clearings++;
    }
    const born = clearings;
    try {
      return { built: build(loops), isWhole: () => clearings === born };
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  };
}
