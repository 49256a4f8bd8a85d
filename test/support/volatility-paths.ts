// A Heston basket by Monte Carlo: Euler steps with full truncation (Lord, Koekkoek and van Dijk 2010) in antithetic
// pairs. The control is the same basket with steady volatilities on the same paths, priced by conditioning.
import { europeanByConditioning, loadings, spelledOut } from "./oracles.js";
import { seeded } from "./trades.js";

/** Every model term must be a list. The error is four standard errors, and leaves out the steps' bias. */
export function hestonByPaths(input, { pairs, steps, seed = 1 }) {
  const { v0, kappa, theta, xi, rho, maturity, rate, strike } = input;
  const vols = v0.map((v, i) =>
    Math.sqrt(theta[i] - ((v - theta[i]) * Math.expm1(-kappa[i] * maturity)) / (kappa[i] * maturity)),
  );
  const steady = spelledOut({ ...input, vols });
  const { spots, weights, dividends, correlation } = steady;
  const d = spots.length;
  const mixing = loadings({ vols: spots.map(() => 1), correlation });
  const dt = maturity / steps;
  const { next } = seeded(seed);
  const payoff = (logs) => {
    const basket = spots.reduce(
      (total, spot, i) => total + weights[i] * spot * Math.exp(logs[i] + (rate - dividends[i]) * maturity),
      0,
    );
    return Math.exp(-rate * maturity) * Math.max(0, (input.type === "call" ? 1 : -1) * (basket - strike));
  };
  const [shared, own, dw, dz] = [0, 0, 0, 0].map(() => new Float64Array(d));
  let [total, squares] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const paths = [1, -1].map((sign) => ({ sign, logs: new Float64Array(d), variances: Float64Array.from(v0) }));
    const walk = new Float64Array(d);
    for (let step = 0; step < steps; step++) {
      for (let i = 0; i < d; i++) {
        const radius = Math.sqrt(-2 * dt * Math.log(next()));
        const angle = 2 * Math.PI * next();
        shared[i] = radius * Math.cos(angle);
        own[i] = radius * Math.sin(angle);
      }
      for (let i = 0; i < d; i++) {
        dw[i] = 0;
        for (let j = 0; j <= i; j++) dw[i] += mixing[i][j] * shared[j];
        dz[i] = rho[i] * dw[i] + Math.sqrt(1 - rho[i] ** 2) * own[i];
        walk[i] += dw[i];
      }
      for (const { sign, logs, variances } of paths) {
        for (let i = 0; i < d; i++) {
          const v = Math.max(0, variances[i]);
          logs[i] += sign * Math.sqrt(v) * dw[i] - (v * dt) / 2;
          variances[i] += kappa[i] * (theta[i] - v) * dt + sign * xi[i] * Math.sqrt(v) * dz[i];
        }
      }
    }
    let gap = 0;
    for (const { sign, logs } of paths) {
      gap += (payoff(logs) - payoff(walk.map((w, i) => sign * vols[i] * w - (vols[i] ** 2 * maturity) / 2))) / 2;
    }
    total += gap;
    squares += gap * gap;
  }
  const mean = total / pairs;
  return {
    price: europeanByConditioning(steady, 0.1) + mean,
    error: 4 * Math.sqrt((squares / pairs - mean ** 2) / pairs),
  };
}
