// The WebAssembly modules that hold the engines' SIMD loops, and the memory that they take turns to use.
import { attached, remembered } from "../../math/remembered.js";
import { type Allocator, type Floats, withAddress } from "./floats.js";

/** Gives a module's bytes, if the bundler or the test runner has put them in: see scripts/assembly.mjs. */
export type Code = () => readonly number[] | undefined;

/** The memory never grows, as that would detach the arrays in it. Pages that are never used cost nothing. */
const PAGES = 256;
const PAGE_BYTES = 65536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** The loops may stray a pair of numbers past either end of an array. */
const GAP = 2;

/** The module's side of some loops, which takes addresses and counts for arrays. */
type Exports<Loops> = Record<Exclude<keyof Loops, "floats">, (...values: number[]) => number>;

interface Arena extends Allocator {
  readonly memory: WebAssembly.Memory;
  /** Takes back every array. */
  clear(): void;
  usedBytes(): number;
}

type Module = Arena & { readonly exports: object };

/** The address of an entry. */
export const at = (array: Floats, index = 0): number => array.address + BYTES * index;

const compiled = attached((code: Code) => {
  const bytes = code();
  return bytes && new WebAssembly.Module(Uint8Array.from(bytes));
});

function arenaOf(pages: number): Arena {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { buffer } = memory;
  let used = GAP;
  return {
    memory,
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

function start(code: Code, makeArena: () => Arena): Module | undefined {
  try {
    const module = compiled(code);
    if (!module) return undefined;
    const arena = makeArena();
    return { ...arena, exports: new WebAssembly.Instance(module, { env: { memory: arena.memory } }).exports };
  } catch {
    // The host has no WebAssembly or no SIMD, or its policy forbids compiling, or it has no memory to spare.
    return undefined;
  }
}

const sharedArena = remembered(arenaOf);
const instances = attached((code: Code) => remembered((pages: number) => start(code, () => sharedArena(pages))));

/**
 * Makes the function that gives an engine its loops with room for so many numbers, if this host can run them and the
 * memory has that room. An array takes up to 3 more than its length. Each call takes back all the arrays that were
 * given out before, to any engine.
 */
export function onModule<Loops extends Allocator>(
  code: Code,
  bind: (exports: Exports<Loops>, floats: Allocator["floats"]) => Loops,
): (room: number) => Loops | undefined {
  let loops: Loops | undefined;
  return (room) => {
    const module = BYTES * room <= PAGES * PAGE_BYTES ? instances(code)(PAGES) : undefined;
    if (!module) return undefined;
    module.clear();
    return (loops ??= bind(module.exports as Exports<Loops>, module.floats));
  };
}

/** As `onModule`, but what is too large for that memory gets one of its own size, which lasts as long as its loops. */
export function onAnyModule<Loops extends Allocator>(
  code: Code,
  bind: (exports: Exports<Loops>, floats: Allocator["floats"]) => Loops,
): (room: number) => Loops | undefined {
  const shared = onModule(code, bind);
  return (room) => {
    const pages = Math.ceil((BYTES * room) / PAGE_BYTES);
    if (pages <= PAGES) return shared(room);
    const module = start(code, () => arenaOf(pages));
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
  code: Code,
  bind: Binding<Name, Loops>,
): <Built>(build: (loops: Loops) => Built) => { built: Built; isWhole(): boolean } | undefined {
  let loops: Loops | undefined;
  return (build) => {
    const module = instances(code)(OWN.pages);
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
