// The derivatives of a price by the legs of the assets, packed as one list so that grids can be summed.
import type { Matrix } from "../../math/vectors.js";
import type { LegSensitivities } from "../../models/sensitivities.js";

const SCALARS = 3;

/** What a job is charged for returning sensitivities. It is high, so that the work limit also bounds their memory. */
export function packingCost(legs: number): number {
  return 100 * legs * legs;
}

/** Accumulates one job's sensitivities. */
export class SensitivityTotals {
  price = 0;
  byRate = 0;
  /** 1 if the holder exercises today. Its other numbers are then those of waiting, continued smoothly. */
  exercised = 0;
  readonly first: Float64Array;
  readonly byYields: Float64Array;
  /** Lower triangles, row after row. */
  readonly second: Float64Array;
  readonly byCovariance: Float64Array;

  /** @param isEuropean then `byCovariance` equals `second`, and is left empty */
  constructor(assets: number, isEuropean: boolean) {
    this.first = new Float64Array(assets);
    this.byYields = new Float64Array(assets);
    this.second = new Float64Array((assets * (assets + 1)) / 2);
    this.byCovariance = new Float64Array(isEuropean ? 0 : this.second.length);
  }

  /** Adds the curvature weight × v vᵀ that the value has where the holder stops at `time`. */
  addCurvature(weight: number, v: Float64Array, time: number): void {
    addOuterProduct(this.second, weight, v, this.first.length);
    if (this.byCovariance.length > 0) addOuterProduct(this.byCovariance, weight * time, v, this.first.length);
  }

  pack(): number[] {
    return [this.price, this.byRate, this.exercised].concat(
      ...[this.first, this.byYields, this.second, this.byCovariance].map((part) => Array.from(part)),
    );
  }
}

export function addOuterProduct(triangle: Float64Array, weight: number, v: Float64Array, size: number): void {
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0, scaled = weight * v[i]; j <= i; j++) triangle[at++] += scaled * v[j];
  }
}

/** The lower triangle of a symmetric matrix, row after row. */
export function packTriangle(size: number, entry: (i: number, j: number) => number): number[] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, (_, j) => entry(i, j))).flat();
}

/** The symmetric matrix whose lower triangle starts at `start`. */
export function unpackTriangle(packed: Float64Array, start: number, size: number): Matrix {
  const places = Array.from({ length: size }, (_, i) => i);
  return places.map((i) =>
    places.map((j) => packed[start + (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)]),
  );
}

/** vᵀ M v for the symmetric M with this lower triangle. */
export function quadraticForm(triangle: Float64Array, v: Float64Array): number {
  let total = 0;
  for (let i = 0, at = 0; at < triangle.length; i++) {
    for (let j = 0; j <= i; j++) total += (j < i ? 2 : 1) * triangle[at++] * v[i] * v[j];
  }
  return total;
}

/**
 * The weighted sum of packed lists. Whether to exercise today is a vote: near the boundary the grids differ, and
 * combining their jumps would throw the sum far outside both answers. `rest` is what a subclass packed after these.
 */
export function combineSensitivities(
  packed: readonly (readonly number[])[],
  weights: readonly number[],
  assets: number,
): LegSensitivities & { readonly rest: Float64Array } {
  const total = new Float64Array(packed[0].length);
  packed.forEach((values, k) => {
    for (let i = 0; i < total.length; i++) total[i] += weights[k] * values[i];
  });
  const [start, triangle] = [SCALARS + 2 * assets, (assets * (assets + 1)) / 2];
  const second = unpackTriangle(total, start, assets);
  return {
    price: total[0],
    byRate: total[1],
    isExercised: 2 * packed.filter((values) => values[2] > 0).length > packed.length,
    first: Array.from(total.subarray(SCALARS, SCALARS + assets)),
    byYields: Array.from(total.subarray(SCALARS + assets, SCALARS + 2 * assets)),
    second,
    byCovariance: start + triangle < total.length ? unpackTriangle(total, start + triangle, assets) : second,
    rest: total.subarray(start + 2 * triangle),
  };
}
