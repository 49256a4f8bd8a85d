// What a quadrature sums at its points: the conditional value, or that with its derivatives by the legs.
import { density } from "../../math/normal.js";
import { dot, largestMagnitude } from "../../math/vectors.js";
import { prepaidForwards, type LognormalSum } from "../../models/lognormal-sum.js";
import { SensitivityTotals } from "../lognormal/leg-sensitivities.js";
import { AverageIntegrand } from "./average-integrand.js";
import { type ConditionalChance, conditionalOf, ConditionalValue } from "./conditional.js";
import type { Controls } from "./controls.js";
import { GreekControls } from "./greek-controls.js";

export interface Integrand {
  /** Starts a job. Its bits must not depend on the jobs before it. */
  begin(): void;
  /** Adds a point at which the legs are worth `values`. */
  add(values: Float64Array, weight: number): void;
  /** Adds control variates, whose means are 0: Σ slopes[i] × changes[i], and one more for the price alone. */
  addControls(slopes: Float64Array, changes: Float64Array, toPrice: number): void;
  totals(): number[];
}

class PriceIntegrand implements Integrand {
  private readonly conditional: ConditionalValue | ConditionalChance;
  private total = 0;

  constructor(legs: LognormalSum) {
    this.conditional = conditionalOf(legs);
  }

  begin(): void {
    this.conditional.region.restart();
    this.total = 0;
  }

  add(values: Float64Array, weight: number): void {
    this.total += weight * this.conditional.at(values);
  }

  addControls(slopes: Float64Array, changes: Float64Array, toPrice: number): void {
    this.total += dot(slopes, changes) + toPrice;
  }

  totals(): number[] {
    return [this.total];
  }
}

/** How far a leg is scaled to difference the chances: a small share of how far the first axis moves the basket. */
function bumpFor(legs: LognormalSum): number {
  const [values, loadings] = [prepaidForwards(legs), legs.axes[0]];
  const move = Math.max(
    Math.abs(dot(values, loadings)),
    Math.abs(
      dot(
        values,
        loadings.map((b) => b * b),
      ),
    ),
  );
  return Math.min(0.01, Math.max(1e-7, (0.005 * move) / largestMagnitude(values.subarray(0, -1))));
}

/**
 * A leg's first derivative is its chance of delivery. The second derivatives come from the roots, each giving
 * φ(z) ∇f ∇fᵀ/|f′|.
 */
class SensitivityIntegrand implements Integrand {
  private readonly conditional: ConditionalValue;
  private readonly assets: number;
  private readonly scratch: Float64Array;
  private readonly bump: number;
  private sums: SensitivityTotals;
  private weight = 0;

  /**
   * @param turns whether roots may merge. There f′ is 0 and no rule can sum the roots' terms, so the chances are
   *   differenced instead.
   */
  constructor(
    private readonly legs: LognormalSum,
    private readonly turns: boolean,
    private readonly controls?: GreekControls,
  ) {
    this.conditional = new ConditionalValue(legs.axes[0], legs.amounts);
    this.assets = legs.amounts.length - 1;
    this.scratch = prepaidForwards(legs);
    this.bump = bumpFor(legs);
    this.sums = new SensitivityTotals(this.assets, true);
  }

  begin(): void {
    this.conditional.region.restart();
    this.sums = new SensitivityTotals(this.assets, true);
    this.weight = 0;
  }

  add(values: Float64Array, weight: number): void {
    const { conditional, assets, sums } = this;
    sums.price += weight * conditional.at(values);
    for (let i = 0; i < assets; i++) sums.first[i] += weight * values[i] * conditional.chances[i];
    sums.byRate -= weight * values[assets] * conditional.chances[assets];
    if (this.turns) this.addDifferences(values, weight);
    else this.addRoots(values, weight);
    this.controls?.subtract(sums, values, weight);
    this.weight += weight;
  }

  private addRoots(values: Float64Array, weight: number): void {
    const { scratch: atRoot, sums } = this;
    const { ends, endCount } = this.conditional.region;
    const loadings = this.legs.axes[0];
    for (let k = 0; k < endCount; k++) {
      const z = ends[k];
      if (!Number.isFinite(z)) continue;
      for (let i = 0; i < atRoot.length; i++) atRoot[i] = values[i] * Math.exp(loadings[i] * (z - loadings[i] / 2));
      const slope = Math.abs(dot(atRoot, loadings));
      if (slope > 0) sums.addCurvature((weight * density(z)) / slope, atRoot, 1);
    }
  }

  private addDifferences(values: Float64Array, weight: number): void {
    const { conditional, scratch: bumped, sums, bump } = this;
    bumped.set(values);
    for (let i = 0; i < this.assets; i++) {
      for (const side of [1, -1]) {
        bumped[i] = values[i] * (1 + side * bump);
        conditional.at(bumped);
        for (let j = 0; j <= i; j++)
          sums.second[(i * (i + 1)) / 2 + j] += (weight * side * values[j] * conditional.chances[j]) / (2 * bump);
      }
      bumped[i] = values[i];
    }
  }

  addControls(slopes: Float64Array, changes: Float64Array, toPrice: number): void {
    this.sums.price += dot(slopes, changes) + toPrice;
    for (let i = 0; i < this.assets; i++) this.sums.first[i] += slopes[i] * changes[i];
    this.controls?.restore(this.sums, this.weight);
  }

  totals(): number[] {
    this.sums.byYields.set(this.sums.first.map((value) => -value));
    return this.sums.pack();
  }
}

/** What a quadrature's jobs share. */
export interface Integration {
  readonly legs: LognormalSum;
  /** Present if the jobs return sensitivities, not only the price. */
  readonly sensitivities?: { readonly turns: boolean };
  /** Present for sampled points. */
  readonly controls?: Controls;
}

export function integrandOf({ legs, sensitivities, controls }: Integration): Integrand {
  if (!sensitivities) return new PriceIntegrand(legs);
  const { average } = legs;
  if (average) return new AverageIntegrand({ ...legs, average });
  const bends = sensitivities.turns ? undefined : controls?.bends;
  return new SensitivityIntegrand(legs, sensitivities.turns, bends && new GreekControls(legs, bends));
}

/** The operations that one point takes. */
export function pointCost({ legs, sensitivities }: Integration): number {
  const [price, count] = [new ConditionalValue(legs.axes[0], legs.amounts).cost, legs.amounts.length];
  if (!sensitivities) return price;
  if (legs.average) return price + count * (25 + 3 * legs.average.bySpots.length);
  return sensitivities.turns ? 2 * count * price : price + 15 * count + 0.4 * count ** 2;
}
