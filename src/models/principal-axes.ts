// The principal axes of a trade's covariance, and the Greeks of the approximations that drop some of them.
import { keepingFactors, spectrum, type Spectrum } from "../covariance/factor.js";
import { combine, dot, sum, symmetricProducts, transpose } from "../math/vectors.js";
import { lawOf, type ResolvedTrade } from "./resolved-trade.js";
import type { LegSensitivities } from "./sensitivities.js";

/** Eigenvalues closer than this share of the largest are equal, and smaller ones are 0. */
const SAME = 1e-9;
const NONE = 1e-14;

const keptSpectrum = keepingFactors(spectrum);

/** The spectrum of the covariance times the maturity. */
export function principalAxes(trade: ResolvedTrade): Spectrum {
  const [{ vols, correlation }, { maturity }] = [lawOf(trade), trade.product];
  const { values, vectors } = keptSpectrum(correlation.map((row, i) => row.map((rho, j) => rho * (vols[i] * vols[j]))));
  return { values: values.map((value) => (value > NONE * values[0] ? value * maturity : 0)), vectors };
}

/** One term of an expansion, times its coefficient. */
export interface SubProblem {
  /** The dropped principal axes that return in it. */
  readonly returning: readonly number[];
  /** By the assets, with its own covariance and yields held to be independent. */
  readonly found: LegSensitivities;
}

/**
 * What changes when the assets' covariance does, and as time passes. A sub-problem's covariance is a sum over some
 * principal axes, which turn with the covariance: by first-order perturbation, entry (k, l) of a change, in those axes,
 * reaches it with the factor λₖ/(λₖ − λₗ) if only k is among them. Between equal eigenvalues the axes are not defined
 * and there is no derivative; the factor is then ½, which holds them still.
 */
export function expansionDerivatives(
  trade: ResolvedTrade,
  terms: readonly SubProblem[],
): { byCovariance: number[][]; theta: number } {
  const [{ rate, yields, vols }, { maturity }, { rank = 0 }] = [lawOf(trade), trade.product, trade.settings];
  const { values, vectors } = principalAxes(trade);
  const axes = vectors.map((vector) => Float64Array.from(vector));
  const inAxes = axes.map(() => new Float64Array(axes.length));
  const byYields = new Float64Array(axes.length);
  let theta = 0;
  for (const { returning, found } of terms) {
    const own = new Set([...values.slice(0, rank).keys(), ...returning]);
    found.byYields.forEach((y, i) => (byYields[i] += y));
    theta +=
      rate * (found.price - sum(found.first)) +
      sum(found.first.map((first, i) => first * (yields[i] + vols[i] ** 2 / 2)));
    for (const k of own) {
      const axis = axes[k];
      const curvature = found.second.map((row, i) => dot(row, axis) + found.first[i] * axis[i]);
      theta -= (values[k] * dot(curvature, axis)) / (2 * maturity);
      // Variance that an axis takes up is taken out of the yields.
      const image = found.byCovariance.map((row, i) => dot(row, axis) - found.byYields[i] * axis[i]);
      axes.forEach((other, l) => {
        const gap = values[k] - values[l];
        const change = dot(other, image) * (own.has(l) || Math.abs(gap) <= SAME * values[0] ? 0.5 : values[k] / gap);
        inAxes[k][l] += change;
        inAxes[l][k] += change;
      });
    }
  }
  const rows = transpose(axes);
  const turned = symmetricProducts(
    rows,
    rows.map((row) => combine(inAxes, row)),
  );
  return { theta, byCovariance: turned.map((row, i) => Array.from(row, (h, j) => h + (i === j ? byYields[i] : 0))) };
}
