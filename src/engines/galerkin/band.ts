// Square band matrices.

export class Band {
  private readonly values: Float64Array;

  /** @param bandwidth how far from the diagonal entries may lie */
  constructor(
    readonly size: number,
    readonly bandwidth: number,
  ) {
    this.values = new Float64Array(size * (2 * bandwidth + 1));
  }

  /** Entry (i, j) is at this position plus j. */
  private row(i: number): number {
    return 2 * this.bandwidth * i + this.bandwidth;
  }

  get(i: number, j: number): number {
    return this.values[this.row(i) + j];
  }

  /** Entries outside the matrix belong to functions that a boundary condition removed, and are dropped. */
  add(i: number, j: number, value: number): void {
    if (i >= 0 && j >= 0 && i < this.size && j < this.size) this.values[this.row(i) + j] += value;
  }

  /** out += this · u, or the same with the transpose. */
  addProduct(u: Float64Array, out: Float64Array, isTransposed: boolean): void {
    const { values, size, bandwidth } = this;
    for (let i = 0; i < size; i++) {
      const row = this.row(i);
      const last = Math.min(size - 1, i + bandwidth);
      let total = 0;
      if (isTransposed) for (let j = Math.max(0, i - bandwidth); j <= last; j++) out[j] += values[row + j] * u[i];
      else for (let j = Math.max(0, i - bandwidth); j <= last; j++) total += values[row + j] * u[j];
      out[i] += total;
    }
  }

  /** The upper triangular R with RᵀR equal to this matrix. */
  cholesky(): Band {
    const { size, bandwidth } = this;
    const root = new Band(size, bandwidth);
    for (let i = 0; i < size; i++) {
      for (let j = i; j <= Math.min(size - 1, i + bandwidth); j++) {
        let rest = this.get(i, j);
        for (let k = Math.max(0, j - bandwidth); k < i; k++) rest -= root.get(k, i) * root.get(k, j);
        root.add(i, j, j === i ? Math.sqrt(rest) : rest / root.get(i, i));
      }
    }
    return root;
  }

  /** u ← R⁻¹u, for an upper triangular matrix. */
  divide(u: Float64Array): void {
    const { values, size, bandwidth } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = this.row(i);
      let rest = u[i];
      for (let j = Math.min(size - 1, i + bandwidth); j > i; j--) rest -= values[row + j] * u[j];
      u[i] = rest / values[row + i];
    }
  }

  /** u ← R⁻ᵀu, for an upper triangular matrix. */
  divideTransposed(u: Float64Array): void {
    const { values, size, bandwidth } = this;
    for (let i = 0; i < size; i++) {
      const row = this.row(i);
      const solved = (u[i] /= values[row + i]);
      for (let j = Math.min(size - 1, i + bandwidth); j > i; j--) u[j] -= values[row + j] * solved;
    }
  }
}
