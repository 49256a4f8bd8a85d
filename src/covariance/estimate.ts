// The covariance of log returns: the sample's, or exponentially weighted as in RiskMetrics (J.P. Morgan, 1996).
import type { Matrix } from "../trade/trade.js";

/** Each asset's log returns, from rows of prices. */
function logReturns(prices: Matrix): Float64Array[] {
  const later = prices.slice(1);
  return prices[0].map((_, j) => Float64Array.from(later, (row, t) => Math.log(row[j] / prices[t][j])));
}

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
 * @param prices a row for each date and a column for each asset; three rows or more
 */
export function sampleCovariance(prices: Matrix, periodsPerYear: number): number[][] {
  const count = prices.length - 1;
  const centred = logReturns(prices).map((returns) => {
    const mean = returns.reduce((sum, x) => sum + x, 0) / count;
    return returns.map((x) => x - mean);
  });
  return gram(centred, periodsPerYear / (count - 1));
}

/**
 * About zero, a year. Each return weighs `decay` times the next one, and the weights sum to 1.
 * @param prices oldest first
 */
export function weightedCovariance(prices: Matrix, periodsPerYear: number, decay: number): number[][] {
  const count = prices.length - 1;
  const weights = Array.from({ length: count }, (_, t) => decay ** (count - 1 - t));
  const scaled = logReturns(prices).map((returns) => returns.map((x, t) => x * Math.sqrt(weights[t])));
  return gram(scaled, periodsPerYear / weights.reduce((sum, weight) => sum + weight, 0));
}
