// The arrays that an engine's inner loops work on, whether those run in JavaScript or in WebAssembly.

/** An array from an `Allocator`. WebAssembly can reach no other. */
export interface Floats extends Float64Array {
  /** Its `byteOffset`, which is slow to ask for. */
  readonly address: number;
}

export interface Allocator {
  /** Zeros. */
  floats(length: number): Floats;
}

export function withAddress(array: Float64Array, address: number): Floats {
  const floats = array as Float64Array & { address: number };
  floats.address = address;
  return floats;
}

/** For the loops in JavaScript, which need no address. */
export const plainFloats = (length: number): Floats => withAddress(new Float64Array(length), 0);
