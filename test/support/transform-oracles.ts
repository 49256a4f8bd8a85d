// Prices under random volatilities and jumps that come from transforms, and need no paths.
import { price } from "../../src/library.js";
import { gaussLegendre } from "../../src/methods/gauss-legendre.js";
import { spelledOut } from "./oracles.js";

/**
 * log E exp(z Σ wᵢ log(Sᵢ/Fᵢ)) under Schöbel and Zhu's model with any correlation, at z = 1/2 + iu or 1. It is a quadratic
 * form in (y, 1), whose matrix solves A′ = Q + AD + DᵀA + 2AGA, with tr GA added in its corner. Runge and Kutta step it.
 */
function cumulant({ weights, correlation, y0, kappa, theta, xi, rho, maturity }, re, u) {
  const [d, n] = [weights.length, weights.length + 1];
  // A complex matrix is its real parts and then its imaginary ones.
  const matrix = () => new Float64Array(2 * n * n);
  const [q, drift, g, left, work] = [0, 0, 0, 0, 0].map(matrix);
  const im = n * n;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      const [both, own] = [(weights[i] * weights[j] * correlation[i][j]) / 2, i === j ? weights[i] / 2 : 0];
      const lever = xi[i] * rho[i] * correlation[i][j] * weights[j];
      [q[i * n + j], q[im + i * n + j]] = [both * (re * re - u * u) - own * re, both * 2 * re * u - own * u];
      [drift[i * n + j], drift[im + i * n + j]] = [lever * re - (i === j ? kappa[i] : 0), lever * u];
      g[i * n + j] = xi[i] * xi[j] * (i === j ? 1 : correlation[i][j] * rho[i] * rho[j]);
    }
    drift[i * n + d] = kappa[i] * theta[i];
  }
  const multiply = (a, b, out) => {
    out.fill(0);
    for (let i = 0; i < n; i++)
      for (let k = 0; k < d; k++)
        for (let j = 0; j < n; j++) {
          out[i * n + j] += a[i * n + k] * b[k * n + j] - a[im + i * n + k] * b[im + k * n + j];
          out[im + i * n + j] += a[i * n + k] * b[im + k * n + j] + a[im + i * n + k] * b[k * n + j];
        }
  };
  const slope = (a, out) => {
    multiply(g, a, work);
    const trace = [0, 0];
    for (let i = 0; i < d; i++) for (const part of [0, 1]) trace[part] += work[part * im + i * n + i];
    for (let at = 0; at < 2 * im; at++) work[at] += drift[at];
    multiply(a, work, left);
    for (let part = 0; part <= im; part += im)
      for (let i = 0; i < n; i++)
        for (let j = 0; j < n; j++) out[part + i * n + j] = q[part + i * n + j] + left[part + i * n + j] + left[part + j * n + i]; // prettier-ignore
    out[im - 1] += trace[0];
    out[2 * im - 1] += trace[1];
  };
  const steps = Math.ceil(24 + 6 * maturity * (Math.max(...kappa) + u * Math.max(...xi)));
  const [a, trial, rate, total] = [0, 0, 0, 0].map(matrix);
  for (let step = 0, h = maturity / steps; step < steps; step++) {
    trial.set(a);
    total.set(a);
    for (let stage = 0; stage < 4; stage++) {
      slope(trial, rate);
      for (let at = 0; at < 2 * im; at++) {
        total[at] += (h / (stage % 3 ? 3 : 6)) * rate[at];
        trial[at] = a[at] + (stage < 2 ? h / 2 : h) * rate[at];
      }
    }
    a.set(total);
  }
  const y = [...y0, 1];
  return [0, im].map((part) => y.reduce((all, yi, i) => all + y.reduce((row, yj, j) => row + yi * yj * a[part + i * n + j], 0), 0)); // prettier-ignore
}

/** A geometric basket under Schöbel and Zhu's model, by Lewis's (2001) formula. Every model term must be a list. */
export function correlatedGeometric(input) {
  const trade = spelledOut(input);
  const { type, spots, weights, dividends, strike, rate, maturity } = trade;
  const level = spots.reduce((all, spot, i) => all * (spot * Math.exp((rate - dividends[i]) * maturity)) ** weights[i], 1); // prettier-ignore
  const [step, sums] = [1 / 16, [0, 0]];
  for (let k = 0, size = 1; size > 1e-9; k++) {
    const u = Math.sinh(k * step) / 2;
    const [re, im] = cumulant(trade, 0.5, u);
    size = ((k > 0 ? 2 : 1) * Math.exp(re)) / (Math.PI * Math.cosh(k * step));
    sums[k % 2] += step * size * Math.cos(im + u * Math.log(level / strike));
  }
  const [discount, scale] = [Math.exp(-rate * maturity), Math.sqrt(level * strike)];
  const whole = type === "call" ? level * Math.exp(cumulant(trade, 1, 0)[0]) : strike;
  const error = Math.min(Math.abs(sums[0] - sums[1]), 1e-6) + 1e-7;
  return { price: discount * (whole - scale * (sums[0] + sums[1])), error: scale * error };
}

/** One asset of a trade whose terms are all lists. */
export function assetOf(trade, i) {
  const lists = ["dividends", "v0", "y0", "kappa", "theta", "xi", "rho"].filter((name) => trade[name]);
  const { type, model, strike, maturity, rate, spots } = trade;
  const own = Object.fromEntries(lists.map((name) => [name, trade[name][i]]));
  return { type, model, strike, maturity, rate, spots: [spots[i]], ...own };
}

/** The worst or the best of independent assets, from each one's digitals by Fourier inversion, summed over the levels. */
export function independentRainbow(trade, panels) {
  const { type, payoff, spots, strike, rate, maturity, payout } = trade;
  const discount = Math.exp(-rate * maturity);
  const isInMoney = (level) => {
    const digital = { type: payoff === "worst" ? "call" : "put", strike: level, payout: 1 };
    const all = spots.reduce(
      (total, _, i) => (total * price({ ...assetOf(trade, i), ...digital }).price) / discount,
      1,
    );
    return digital.type === type ? all : 1 - all;
  };
  if (payout) return payout * discount * isInMoney(strike);
  const { nodes, weights } = gaussLegendre(6);
  const scale = 0.1 * Math.sqrt(maturity);
  const width = Math.asinh((6 + panels / 2) / scale) / panels;
  let total = 0;
  for (let panel = 0; panel < panels; panel++) {
    nodes.forEach((node, n) => {
      const t = (panel + node) * width;
      const level = strike * Math.exp((type === "call" ? 1 : -1) * scale * Math.sinh(t));
      total += width * weights[n] * scale * Math.cosh(t) * level * isInMoney(level);
    });
  }
  return discount * total;
}

/**
 * An average of two fixings, the second at maturity, where increments are independent. Given the first, its put is half of
 * a European. That is summed over cells of the first's law, which come from digitals. Both are by Fourier inversion.
 */
export function twoFixings({ averageTimes: [first], method, tolerance, ...trade }, cells) {
  const { type, spots, strike, maturity, rate, dividends } = trade;
  const growth = (time) => Math.exp((rate - dividends[0]) * time);
  const levelAt = (cell) => 2 * strike * (cell / cells);
  const below = (cell) => price({ ...trade, type: "put", maturity: first, strike: levelAt(cell), payout: 1 }).price;
  const sums = [0, 0];
  const chances = Array.from({ length: cells + 1 }, (_, cell) => (cell > 0 ? below(cell) : 0));
  // Richardson's extrapolation from cells twice as wide.
  for (const width of [1, 2]) {
    for (let cell = 0; cell < cells; cell += width) {
      const spot = levelAt(cell + width / 2);
      const rest = { type: "put", spots: [spot], strike: 2 * strike - spot, maturity: maturity - first };
      sums[width - 1] += ((chances[cell + width] - chances[cell]) * price({ ...trade, ...rest }).price) / 2;
    }
  }
  const forward = Math.exp(-rate * maturity) * ((spots[0] * (growth(first) + growth(maturity))) / 2 - strike);
  return (4 * sums[0] - sums[1]) / 3 + (type === "call" ? forward : 0);
}
