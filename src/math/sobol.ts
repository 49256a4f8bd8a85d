// Sobol points with a random linear scramble and a digital shift (Matoušek 1998). Each scramble gives an unbiased
// estimate of an integral, so the spread over a few of them measures the error.
import { remembered } from "./remembered.js";
import { SOBOL_NUMBERS } from "./sobol-numbers.js";

const BITS = 32;
const CELL = 2 ** -BITS;

/** The middle of a word's cell of the unit interval. */
export function uniformOf(word: number): number {
  return ((word >>> 0) + 0.5) * CELL;
}

let entries: string[] | undefined;

/** The direction numbers of one dimension, counted from 0, by the recurrence of its primitive polynomial. */
const directionNumbers = remembered((dimension: number): readonly number[] => {
  if (dimension === 0) return Array.from({ length: BITS }, (_, k) => 1 << (BITS - 1 - k));
  entries ??= SOBOL_NUMBERS.trim().split(/\s+/);
  const [polynomial, ...initial] = entries[dimension - 1].split(",").map((digits) => parseInt(digits, 36));
  const degree = initial.length;
  const numbers = initial.map((m, k) => m << (BITS - 1 - k));
  for (let k = degree; k < BITS; k++) {
    let next = numbers[k - degree] >>> degree;
    for (let lag = 1; lag <= degree; lag++) if ((polynomial >> (degree - lag)) & 1) next ^= numbers[k - lag];
    numbers.push(next);
  }
  return numbers;
});

/** MurmurHash3's finaliser, a permutation of the 32-bit words. */
export function hashed(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** Random 32-bit words: a hashed Weyl sequence. */
function randomWords(seed: number): () => number {
  let state = hashed(seed + 1);
  return () => hashed((state = (state + 0x9e3779b9) | 0));
}

/** Points `first` to `end` − 1 of one scrambled sequence, in Gray-code order. */
export class SobolPoints {
  /** Scrambled direction numbers, all dimensions of bit 0 first. */
  readonly directions: Int32Array;
  readonly words: Int32Array;
  private index: number;

  constructor(dimensions: number, seed: number, first: number, end: number) {
    const bits = BITS - Math.clz32(end);
    const random = randomWords(seed);
    const gray = first ^ (first >>> 1);
    const columns = new Int32Array(BITS);
    this.directions = new Int32Array(bits * dimensions);
    this.words = new Int32Array(dimensions);
    this.index = first;
    for (let j = 0; j < dimensions; j++) {
      // A lower triangular matrix over GF(2): each digit is added to a random choice of the less significant ones.
      for (let digit = 0; digit < BITS; digit++) columns[digit] = (random() | (1 << (BITS - 1))) >>> digit;
      this.words[j] = random();
      const numbers = directionNumbers(j);
      for (let k = 0; k < bits; k++) {
        let scrambled = 0;
        for (let digit = 0; digit <= k; digit++) if (numbers[k] << digit < 0) scrambled ^= columns[digit];
        this.directions[k * dimensions + j] = scrambled;
        if ((gray >>> k) & 1) this.words[j] ^= scrambled;
      }
    }
  }

  /** Counts a point as taken. It returns the place of the directions that lead from its words to the next one's. */
  turn(): number {
    const index = ++this.index;
    return (BITS - 1 - Math.clz32(index & -index)) * this.words.length;
  }

  /** Writes the next point, strictly inside the unit cube. */
  next(point: Float64Array): void {
    const { words, directions } = this;
    const offset = this.turn();
    for (let j = 0; j < words.length; j++) {
      point[j] = uniformOf(words[j]);
      words[j] ^= directions[offset + j];
    }
  }
}
