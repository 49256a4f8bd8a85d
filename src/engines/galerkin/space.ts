// A sparse tensor product of wavelet spaces (Hilber, Kehtari, Schwab and Winter 2010, (4.16)), on any downward-closed
// set of levels (Griebel and Hullmann 2012, (21)). Coefficients are stored block by block, the first axis fastest.
import { sum } from "../../math/vectors.js";
import type { Wavelets } from "./wavelets.js";

/** A level for each axis. It names the tensor product of those levels' wavelets. */
export type Block = readonly number[];

/**
 * The blocks whose norms sum to at most `budget`. Norms of l give the regular sparse grid, of l/depth Griebel and
 * Hullmann's anisotropic (20), and of 0 the full grid.
 *
 * @param norms for each axis and level: 0 for level 0, and never falling
 */
export function blocksWithin(norms: readonly (readonly number[])[], budget: number): Block[] {
  if (norms.length === 0) return [[]];
  return norms[0].flatMap((norm, level) =>
    norm > budget + 1e-9 ? [] : blocksWithin(norms.slice(1), budget - norm).map((rest) => [level, ...rest]),
  );
}

/** The wavelets of a block on each axis. `sizes` has, for each axis, the functions up to and including each level. */
export function shapeOf(sizes: readonly (readonly number[])[], block: Block): number[] {
  return block.map((level, axis) => sizes[axis][level] - (sizes[axis][level - 1] ?? 0));
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a * b, 1);
}

/** The fibres (or poles) along one axis that end at one level: lines of coefficients with the other indices fixed. */
export interface Fibres {
  readonly top: number;
  /** Their positions, line after line. */
  readonly positions: Int32Array;
}

export class SparseSpace {
  readonly size: number;
  /** For each axis, the wavelet that each coefficient has on it. */
  readonly indices: Int32Array[];
  /** For each axis. */
  readonly fibres: Fibres[][];

  constructor(
    readonly bases: readonly Wavelets[],
    readonly blocks: readonly Block[],
  ) {
    const sizes = bases.map((basis) => basis.sizes);
    const placed = new Map<string, { start: number; shape: number[] }>();
    let size = 0;
    for (const block of blocks) {
      const shape = shapeOf(sizes, block);
      placed.set(block.join(), { start: size, shape });
      size += product(shape);
    }
    this.size = size;
    this.indices = bases.map(() => new Int32Array(size));
    this.fibres = bases.map((_, axis) => {
      const byTop = sizes[axis].map((): number[] => []);
      for (const block of blocks.filter((levels) => levels[axis] === 0)) {
        const chain = sizes[axis].flatMap((_, l) => placed.get(block.map((k, a) => (a === axis ? l : k)).join()) ?? []);
        const positions = byTop[chain.length - 1];
        const stride = product(chain[0].shape.slice(0, axis));
        const count = stride * product(chain[0].shape.slice(axis + 1));
        for (let line = 0; line < count; line++) {
          const inner = line % stride;
          let index = 0;
          for (const { start, shape } of chain) {
            for (let k = 0; k < shape[axis]; k++) {
              const position = start + (line - inner) * shape[axis] + k * stride + inner;
              positions.push(position);
              this.indices[axis][position] = index++;
            }
          }
        }
      }
      return byTop.flatMap((positions, top) =>
        positions.length ? { top, positions: Int32Array.from(positions) } : [],
      );
    });
  }

  /** The coefficients of a product of one function on each axis. An axis without one counts as all ones. */
  tensor(factors: readonly (ArrayLike<number> | undefined)[]): Float64Array {
    const result = new Float64Array(this.size).fill(1);
    factors.forEach((factor, axis) => {
      const indices = this.indices[axis];
      if (factor) for (let n = 0; n < result.length; n++) result[n] *= factor[indices[n]];
    });
    return result;
  }

  /** The sum of the entries in each block. */
  byBlock(entries: Float64Array): number[] {
    const sizes = this.bases.map((basis) => basis.sizes);
    let end = 0;
    return this.blocks.map((block) => sum(entries.subarray(end, (end += product(shapeOf(sizes, block))))));
  }

  /** A function of the space along the first axis, through a point. */
  along(u: Float64Array, point: readonly number[]): (z: number) => number {
    const [first] = this.bases;
    const others = this.tensor(this.bases.map((basis, axis) => (axis ? basis.at(point[axis]) : undefined)));
    const splines = first.levels[first.top];
    const [line, scratch] = [new Float64Array(splines.size), new Float64Array(splines.degree + 1)];
    for (let n = 0; n < u.length; n++) line[this.indices[0][n]] += others[n] * u[n];
    first.toSplines(line);
    return (z) => splines.valueAt(line, z, scratch);
  }

  /** The functional that gives the value at a point. */
  probe(point: readonly number[]): Float64Array {
    return this.tensor(this.bases.map((basis, axis) => basis.at(point[axis])));
  }
}
