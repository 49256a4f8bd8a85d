// A lattice has no axis in a direction that carries no risk, and so no derivative there. For the Greeks such a
// direction gets a little risk, which vanishes with the spacing.
import { spectrum } from "../../covariance/factor.js";
import { gram, type Rainbow } from "./rainbow.js";

/** @param spacing in standard deviations */
export function fullRank(rainbow: Rainbow, spacing: number): Rainbow {
  const loadings = rainbow.legs.slice(0, -1).map((leg) => leg.loading);
  const covariance = gram(loadings);
  const { values, vectors } = spectrum(covariance);
  const least = Math.max(...covariance.map((row, i) => row[i])) * (spacing / Math.max(2, loadings.length)) ** 2;
  const legs = rainbow.legs.map((leg, i) => ({
    ...leg,
    loading: Float64Array.from(vectors, (vector, k) => (vector[i] ?? 0) * Math.sqrt(Math.max(values[k], least))),
  }));
  return { ...rainbow, legs };
}
