// A lattice has no axis in a direction that carries no risk, and so no derivative there. For the Greeks such a
// direction gets a little risk, which vanishes with the spacing.
import { spectrum } from "../../covariance/factor.js";
import { gram } from "../../math/vectors.js";
import { assetLoadings, type Rainbow } from "./rainbow.js";

/** @param spacing in standard deviations */
export function fullRank(rainbow: Rainbow, spacing: number): Rainbow {
  const covariance = gram(assetLoadings(rainbow));
  const { values, vectors } = spectrum(covariance);
  const least = Math.max(...covariance.map((row, i) => row[i])) * (spacing / Math.max(2, covariance.length)) ** 2;
  const axes = vectors.map((vector, k) =>
    Float64Array.from([...vector, 0], (x) => x * Math.sqrt(Math.max(values[k], least))),
  );
  return { ...rainbow, axes };
}
