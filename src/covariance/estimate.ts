// The covariance of log returns: the sample's, or exponentially weighted as in RiskMetrics (J.P. Morgan, 1996).
import type { Matrix } from "../math/vectors.js";

/** factor × the inner product of each pair of series. */
function gram(series: readonly Float64Array[], factor: number): number[][] {
  const matrix = series.map(() => new Array<number>(series.length).fill(0));
  series.forEach((x, i) => {
    for (let j = 0; j <= i; j++) {
      const y = series[j];
      let sum = 0;
      for (let t = 0; t < x.length; t++) sum += x[t] * y[t];
      matrix[i][j] = matrix[j][i] = factor * sum;
    }
  });
  return matrix;
}

/**
 * About the mean return, over n − 1, a year.
 * @param returns for each asset, two or more log returns
 */
export function sampleCovariance(returns: Matrix, periodsPerYear: number): number[][] {
  const count = returns[0].length;
  const centred = returns.map((own) => {
    const mean = own.reduce((sum, x) => sum + x, 0) / count;
    return Float64Array.from(own, (x) => x - mean);
  });
  return gram(centred, periodsPerYear / (count - 1));
}

/**
 * About zero, a year. Each return weighs `decay` times the next one, and the weights sum to 1.
 * @param returns for each asset, its log returns, oldest first
 */
export function weightedCovariance(returns: Matrix, periodsPerYear: number, decay: number): number[][] {
  const count = returns[0].length;
  const weights = Array.from({ length: count }, (_, t) => decay ** (count - 1 - t));
  const scaled = returns.map((own) => Float64Array.from(own, (x, t) => x * Math.sqrt(weights[t])));
  return gram(scaled, periodsPerYear / weights.reduce((sum, weight) => sum + weight, 0));
}
