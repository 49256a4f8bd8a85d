// The derivatives of an average's conditional value, or of a digital's. At a root z of f = Σ uᵢ, the legs along the
// first axis, with loadings bᵢ and k = φ(z)/|f′|:
//
//              aᵢ ∂P/∂aᵢ         aᵢ aⱼ ∂²P/∂aᵢ∂aⱼ
//   vanilla    aᵢ × its chance   k uᵢ uⱼ
//   digital    k uᵢ              k uᵢ uⱼ (z + f″/f′ − bᵢ − bⱼ) / f′
//
// Both curvatures are (u vᵀ + v uᵀ)/2 for some v, so they are summed over the fixings without a matrix of all the legs.
import { density } from "../../math/normal.js";
import { addScaled, dot } from "../../math/vectors.js";
import type { AverageSensitivities } from "../../models/average-greeks.js";
import type { AverageSum } from "../../models/average-sum.js";
import { unpackTriangle } from "../lognormal/leg-sensitivities.js";
import { type ConditionalChance, conditionalOf, ConditionalValue } from "./conditional.js";
import type { Integrand } from "./integrands.js";

const [PRICE, BY_CASH, FIRST] = [0, 1, 2];
const triangleSize = (size: number): number => (size * (size + 1)) / 2;

/** Where the parts of `AverageSensitivities` lie in a job's values. */
function layoutOf({ amounts, average: { width, bySpots } }: AverageSum) {
  const legs = amounts.length - 1;
  const fixingAt = (k: number): number => FIRST + legs + k * triangleSize(width);
  const spotsAt = fixingAt(legs / width);
  return { legs, fixings: legs / width, fixingAt, spotsAt, size: spotsAt + triangleSize(bySpots.length) };
}

function addSymmetricProduct(totals: Float64Array, at: number, u: Float64Array, v: Float64Array): void {
  for (let i = 0; i < u.length; i++) for (let j = 0; j <= i; j++) totals[at++] += (u[i] * v[j] + u[j] * v[i]) / 2;
}

export class AverageIntegrand implements Integrand {
  private readonly conditional: ConditionalValue | ConditionalChance;
  private readonly layout: ReturnType<typeof layoutOf>;
  private readonly sums: Float64Array;
  /** Room for u and v: by leg, summed from a fixing on, and along the spots. */
  private readonly byLeg: Float64Array[];
  private readonly fromFixing: Float64Array[];
  private readonly bySpot: Float64Array[];

  constructor(private readonly legs: AverageSum) {
    const { average } = legs;
    const pair = (size: number) => [new Float64Array(size), new Float64Array(size)];
    this.conditional = conditionalOf(legs);
    this.layout = layoutOf(legs);
    this.sums = new Float64Array(this.layout.size);
    this.byLeg = pair(this.layout.legs);
    this.fromFixing = pair(average.width);
    this.bySpot = pair(average.bySpots.length);
  }

  begin(): void {
    this.conditional.region.restart();
    this.sums.fill(0);
  }

  add(values: Float64Array, weight: number): void {
    const { conditional, sums } = this;
    const { legs } = this.layout;
    sums[PRICE] += weight * conditional.at(values);
    if (conditional instanceof ConditionalValue) {
      for (let i = 0; i < legs; i++) sums[FIRST + i] += weight * values[i] * conditional.chances[i];
      sums[BY_CASH] += weight * conditional.chances[legs];
    }
    const { ends, endCount } = conditional.region;
    for (let k = 0; k < endCount; k++) if (Number.isFinite(ends[k])) this.addRoot(values, ends[k], weight);
  }

  private addRoot(values: Float64Array, z: number, weight: number): void {
    const { sums, byLeg, legs } = this;
    const [[u, v], [loadings]] = [byLeg, legs.axes];
    let slope = 0;
    let bend = 0;
    for (let i = 0; i < u.length; i++) {
      u[i] = values[i] * Math.exp(loadings[i] * (z - loadings[i] / 2));
      slope += u[i] * loadings[i];
      bend += u[i] * loadings[i] ** 2;
    }
    if (slope === 0) return;
    const scale = (weight * (legs.payout ?? 1) * density(z)) / Math.abs(slope);
    if (legs.payout === undefined) for (let i = 0; i < u.length; i++) v[i] = scale * u[i];
    else {
      sums[BY_CASH] += scale;
      for (let i = 0; i < u.length; i++) {
        sums[FIRST + i] += scale * u[i];
        v[i] = (scale * u[i] * (z + bend / slope - 2 * loadings[i])) / slope;
      }
    }
    this.addCurvature(u, v);
  }

  private addCurvature(u: Float64Array, v: Float64Array): void {
    const { sums, layout } = this;
    const { width, bySpots } = this.legs.average;
    const [laterU, laterV] = this.fromFixing;
    laterU.fill(0);
    laterV.fill(0);
    for (let k = layout.fixings - 1; k >= 0; k--) {
      for (let i = 0; i < width; i++) {
        laterU[i] += u[k * width + i];
        laterV[i] += v[k * width + i];
      }
      addSymmetricProduct(sums, layout.fixingAt(k), laterU, laterV);
    }
    const [spotU, spotV] = this.bySpot;
    for (let i = 0; i < bySpots.length; i++) {
      spotU[i] = dot(bySpots[i], u);
      spotV[i] = dot(bySpots[i], v);
    }
    addSymmetricProduct(sums, layout.spotsAt, spotU, spotV);
  }

  addControls(slopes: Float64Array, changes: Float64Array, toPrice: number): void {
    this.sums[PRICE] += dot(slopes, changes) + toPrice;
    for (let i = 0; i < this.layout.legs; i++) this.sums[FIRST + i] += slopes[i] * changes[i];
  }

  totals(): number[] {
    return Array.from(this.sums);
  }
}

/** The weighted sum of jobs' totals. */
export function combineAverages(
  packed: readonly (readonly number[])[],
  weights: readonly number[],
  sum: AverageSum,
): AverageSensitivities {
  const { legs, fixings, fixingAt, spotsAt, size } = layoutOf(sum);
  const total = new Float64Array(size);
  packed.forEach((values, k) => addScaled(total, weights[k], values));
  return {
    price: total[PRICE],
    byCash: total[BY_CASH],
    first: Array.from(total.subarray(FIRST, FIRST + legs)),
    fromFixing: Array.from({ length: fixings }, (_, k) => unpackTriangle(total, fixingAt(k), sum.average.width)),
    bySpots: unpackTriangle(total, spotsAt, sum.average.bySpots.length),
  };
}
