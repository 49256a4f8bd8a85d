// The block Jacobi preconditioner of pole − step·A. In a wavelet basis the diagonal is the level scaling of Hilber,
// Kehtari, Schwab and Winter (2010, §4.6), with the coefficients' local weights in it (Hilber, Matache and Schwab 2004,
// §4.3.2). A coarse wavelet spans too much of a degenerate coefficient for one weight to stand for it, so along the axis
// of such a coefficient the coarse levels keep their couplings, as small blocks.
import type { Complex } from "../../math/complex.js";

/** The imaginary part is empty if the pole is real. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The entries of A among some positions, row by row. */
export interface DiagonalBlock {
  readonly positions: Int32Array;
  readonly entries: Float64Array;
}

export interface DiagonalPart {
  /** It counts at the positions that are in no block. */
  readonly diagonal: Float64Array;
  readonly blocks: readonly DiagonalBlock[];
}

/** The LU factors of a block. The block is near a positive definite one, so no pivots are sought. */
class BlockLU {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly line: ComplexVector;

  constructor(private readonly block: DiagonalBlock) {
    const n = block.positions.length;
    [this.re, this.im] = [new Float64Array(n * n), new Float64Array(n * n)];
    this.line = { re: new Float64Array(n), im: new Float64Array(n) };
  }

  /** The diagonal is left inverted. */
  factor(pole: Complex, step: number): void {
    const { re, im } = this;
    const n = this.block.positions.length;
    for (let at = 0; at < n * n; at++) re[at] = -step * this.block.entries[at];
    im.fill(0);
    for (let at = 0; at < n * n; at += n + 1) [re[at], im[at]] = [re[at] + pole.re, pole.im];
    for (let k = 0; k < n; k++) {
      const pivot = k * n + k;
      const square = re[pivot] ** 2 + im[pivot] ** 2;
      re[pivot] /= square;
      im[pivot] /= -square;
      for (let below = pivot + n; below < n * n; below += n) {
        const a = re[below] * re[pivot] - im[below] * im[pivot];
        const b = re[below] * im[pivot] + im[below] * re[pivot];
        re[below] = a;
        im[below] = b;
        for (let j = 1; j < n - k; j++) {
          re[below + j] -= a * re[pivot + j] - b * im[pivot + j];
          im[below + j] -= a * im[pivot + j] + b * re[pivot + j];
        }
      }
    }
  }

  divide(vector: ComplexVector): void {
    const { re, im } = this;
    const { re: xr, im: xi } = this.line;
    const { positions } = this.block;
    const n = positions.length;
    const isComplex = vector.im.length > 0;
    for (let i = 0; i < n; i++) {
      let a = vector.re[positions[i]];
      let b = isComplex ? vector.im[positions[i]] : 0;
      for (let j = 0, at = i * n; j < i; j++, at++) {
        a -= re[at] * xr[j] - im[at] * xi[j];
        b -= re[at] * xi[j] + im[at] * xr[j];
      }
      xr[i] = a;
      xi[i] = b;
    }
    for (let i = n - 1; i >= 0; i--) {
      let a = xr[i];
      let b = xi[i];
      for (let j = i + 1, at = i * n + j; j < n; j++, at++) {
        a -= re[at] * xr[j] - im[at] * xi[j];
        b -= re[at] * xi[j] + im[at] * xr[j];
      }
      vector.re[positions[i]] = xr[i] = a * re[i * n + i] - b * im[i * n + i];
      xi[i] = a * im[i * n + i] + b * re[i * n + i];
      if (isComplex) vector.im[positions[i]] = xi[i];
    }
  }
}

export class BlockJacobi {
  private readonly blocks: BlockLU[];
  /** The positions that are in no block. */
  private readonly alone: Int32Array;
  private readonly diagonal: Float64Array;
  private pole: Complex = { re: NaN, im: 0 };
  private step = 0;

  constructor({ diagonal, blocks }: DiagonalPart) {
    const isInBlock = new Uint8Array(diagonal.length);
    for (const { positions } of blocks) for (const position of positions) isInBlock[position] = 1;
    this.alone = Int32Array.from(diagonal.keys()).filter((position) => !isInBlock[position]);
    // A growing mode must not cancel the pole.
    this.diagonal = diagonal.map((entry) => Math.min(0, entry));
    this.blocks = blocks.map((block) => new BlockLU(block));
  }

  prepare(pole: Complex, step: number): void {
    if (pole.re === this.pole.re && pole.im === this.pole.im && step === this.step) return;
    [this.pole, this.step] = [pole, step];
    for (const block of this.blocks) block.factor(pole, step);
  }

  divide(vector: ComplexVector): void {
    const { alone, diagonal, step } = this;
    const { re, im } = vector;
    const { re: a, im: b } = this.pole;
    for (let k = 0; k < alone.length; k++) {
      const n = alone[k];
      const d = a - step * diagonal[n];
      if (b === 0) re[n] /= d;
      else {
        const inverse = 1 / (d * d + b * b);
        const real = (re[n] * d + im[n] * b) * inverse;
        im[n] = (im[n] * d - re[n] * b) * inverse;
        re[n] = real;
      }
    }
    for (const block of this.blocks) block.divide(vector);
  }
}
