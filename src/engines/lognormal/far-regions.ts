// Parts of the kink that lie far out along the outer axes, as where one volatile leg can decide the exercise alone. A
// grid with no node there sees nothing of them: its surpluses are small, and so is its estimate of its error. They are
// found directly, as the points of the kink nearest the origin (Hasofer and Lind 1974).
import { cdf, density } from "../../math/normal.js";
import { addScaled, dot, norm, transpose } from "../../math/vectors.js";
import { prepaidForwards } from "../../models/lognormal-sum.js";
import type { Frame } from "./frame.js";

export interface FarRegion {
  /** Its nearest point, on the outer axes. */
  readonly point: Float64Array;
  readonly distance: number;
  /** A generous estimate of what it adds to the price. */
  readonly value: number;
  /** Whether the kink there runs almost along the first axis, so that integrating over that leaves it a kink. */
  readonly isSharp: boolean;
}

/** With flatter outer axes than this the kink is nearly a plane across the first axis, unless the assets hedge. */
const FLAT = 0.05;
/** Every grid reaches this far. */
const NEAR = 2;
const START_DISTANCE = 4;
const MOST_LEGS = 12;
const MOST_ITERATIONS = 60;
/** A search ends with a step this short. */
const SETTLED = 0.02;
/** The estimate takes the kink for a plane and the payoff for linear, and both may flatter. */
const SAFETY = 5;
/** The share of the gradient along the first axis below which a region is sharp. */
const SHARP = 0.15;

/** Follows the kink log(received) = log(given) from `z` to a point nearest the origin, and values what lies beyond. */
function descend(
  z: Float64Array,
  medians: Float64Array,
  rows: readonly Float64Array[],
  payout?: number,
): FarRegion | undefined {
  const gradient = new Float64Array(z.length);
  const values = new Float64Array(medians.length);
  for (let iteration = 1; ; iteration++) {
    let received = 0;
    let given = 0;
    for (let i = 0; i < values.length; i++) {
      values[i] = medians[i] * Math.exp(dot(rows[i], z));
      if (values[i] > 0) received += values[i];
      else given -= values[i];
    }
    gradient.fill(0);
    values.forEach((value, i) => addScaled(gradient, value / (value > 0 ? received : given), rows[i]));
    const [gap, steepness] = [Math.log(received / given), norm(gradient)];
    const along = (dot(gradient, z) - gap) / steepness;
    if (!Number.isFinite(along)) return undefined;
    // The tangent plane's nearest point, but never a leap.
    const target = Math.max(-10, Math.min(10, along)) / steepness;
    const step = z.map((now, j) => target * gradient[j] - now);
    if (iteration === MOST_ITERATIONS || dot(step, step) < SETTLED ** 2) {
      if (!(Math.abs(gap) < 0.3 * steepness)) return undefined;
      const [point, square] = [z.subarray(1), dot(z, z)];
      const value =
        payout === undefined
          ? (SAFETY * received * steepness * density(Math.sqrt(square))) / (1 + square)
          : SAFETY * payout * cdf(-Math.sqrt(square));
      return {
        point,
        distance: norm(point),
        value,
        isSharp: Math.abs(gradient[0]) < SHARP * steepness,
      };
    }
    // Where the kink is strongly curved, long steps would swing from side to side for ever.
    addScaled(z, Math.min(1 / 2, 3 / iteration), step);
  }
}

export function farRegions(frame: Frame): FarRegion[] {
  const assets = frame.amounts.subarray(0, -1);
  const isLongShort = assets.some((amount) => amount > 0) && assets.some((amount) => amount < 0);
  if (!(frame.slopes[0] > (isLongShort ? 0 : FLAT))) return [];
  const rows = transpose(frame.axes);
  const vols = rows.map((row) => norm(row));
  const medians = prepaidForwards(frame).map((value, i) => value * Math.exp(-(vols[i] ** 2) / 2));
  const swing = (i: number): number => Math.abs(medians[i]) * Math.expm1(START_DISTANCE * vols[i]);
  const legs = vols.map((_, i) => i).filter((i) => swing(i) > 0);
  const regions: FarRegion[] = [];
  legs.sort((a, b) => swing(b) - swing(a));
  // One asset's many fixings all lead to the same regions, so the one that swings most stands for them.
  const width = legs.length > MOST_LEGS && frame.average?.width;
  const starts = width ? legs.filter((i) => i === legs.find((j) => j % width === i % width)) : legs;
  for (const i of starts.slice(0, MOST_LEGS)) {
    for (const side of [1, -1]) {
      const z = rows[i].map((loading) => (side * START_DISTANCE * loading) / vols[i]);
      const found = descend(z, medians, rows, frame.payout);
      if (!found?.value || found.distance <= NEAR) continue;
      const isNew = regions.every((known) => dot(known.point, found.point) < 0.9 * known.distance * found.distance);
      if (isNew) regions.push(found);
    }
  }
  return regions;
}
