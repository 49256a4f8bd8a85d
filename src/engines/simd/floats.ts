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

export function floatsOf(allocator: Allocator, values: ArrayLike<number>): Floats {
  const floats = allocator.floats(values.length);
  floats.set(values);
  return floats;
}

/** As `Floats`, for whole numbers. */
export interface Words extends Int32Array {
  readonly address: number;
}

/** Zeros. */
export function emptyWords(allocator: Allocator, length: number): Words {
  const { buffer, byteOffset, address } = allocator.floats(Math.ceil(length / 2));
  return Object.assign(new Int32Array(buffer, byteOffset, length), { address });
}

export function wordsOf(allocator: Allocator, values: ArrayLike<number>): Words {
  const words = emptyWords(allocator, values.length);
  words.set(values);
  return words;
}
