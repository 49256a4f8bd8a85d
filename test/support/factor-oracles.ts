// One-asset prices under volatility models and FX, and of barriers and compounds, by transforms, closed forms and
// lattices. None shares code or a discretisation with the product. Every term of the trades is one number, but `spots`
// and the terms of the two rates.
import { blackScholes, normal } from "./oracles.js";

const sign = (type) => (type === "call" ? 1 : -1);

// Complex numbers, as [real, imaginary].
const add = (...terms) => terms.reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
const scale = (k, a) => [k * a[0], k * a[1]];
const sub = (a, b) => [a[0] - b[0], a[1] - b[1]];
const mul = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const div = (a, b) => scale(1 / (b[0] ** 2 + b[1] ** 2), mul(a, [b[0], -b[1]]));
const exp = (a) => scale(Math.exp(a[0]), [Math.cos(a[1]), Math.sin(a[1])]);
const log = (a) => [Math.log(Math.hypot(a[0], a[1])), Math.atan2(a[1], a[0])];
const sqrt = (a) => exp(scale(0.5, log(a)));
const ONE = [1, 0];

/** B′ = ξ²B²/2 − βB + (z² − z)/2 from B(0) = 0, and its integral, in the form whose logarithm has no branch to cross. */
function riccati(z, kappa, xi, rho, time) {
  const beta = sub([kappa, 0], scale(rho * xi, z));
  const source = sub(mul(z, z), z);
  const d = sqrt(sub(mul(beta, beta), scale(xi * xi, source)));
  const limit = div(source, add(beta, d));
  const g = div(scale(xi * xi, limit), add(beta, d));
  const decay = exp(scale(-time, d));
  const rest = sub(ONE, mul(g, decay));
  const integral = sub(scale(time, limit), scale(2 / (xi * xi), log(div(rest, sub(ONE, g)))));
  return { value: div(mul(limit, sub(ONE, decay)), rest), integral, d, g, limit };
}

/** log E (S/F)^z at maturity, for ξ > 0. */
const LOG_MOMENTS = {
  heston({ v0, kappa, theta, xi, rho, maturity }, z) {
    const { value, integral } = riccati(z, kappa, xi, rho, maturity);
    return add(scale(v0, value), scale(kappa * theta, integral));
  },

  // It is A + By + Cy². C is Heston's with 2κ and 2ξ, B follows from a linear equation, and A is an integral of both.
  schobelzhu({ y0, kappa, theta, xi, rho, maturity }, z) {
    const { value, integral, d, g, limit } = riccati(z, 2 * kappa, 2 * xi, rho, maturity);
    const linear = (time) => {
      const half = exp(scale(-time / 2, d));
      const rise = sub(ONE, half);
      return scale(4 * kappa * theta, div(mul(limit, mul(rise, rise)), mul(d, sub(ONE, mul(g, mul(half, half))))));
    };
    const rate = (time) => {
      const b = linear(time);
      return add(scale(kappa * theta, b), scale((xi * xi) / 2, mul(b, b)));
    };
    const edges = [0];
    while (edges.at(-1) < maturity) edges.push(Math.min(maturity, 2 * edges.at(-1) + 2 / Math.hypot(...d)));
    const rest = add(...gaussPoints(edges).map(([time, weight]) => scale(weight, rate(time))));
    return add(scale(y0 * y0, value), scale(y0, linear(maturity)), scale(xi * xi, integral), rest);
  },
};

// prettier-ignore
const GAUSS = [[0.1834346424956498, 0.362683783378362], [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745], [0.9602898564975363, 0.1012285362903763]];

/** Eight Gauss–Legendre points, with their weights, between each two edges. */
function gaussPoints(edges) {
  return edges.slice(1).flatMap((to, k) => {
    const [middle, half] = [(to + edges[k]) / 2, (to - edges[k]) / 2];
    return GAUSS.flatMap(([x, weight]) => [-x, x].map((at) => [middle + half * at, half * weight]));
  });
}

const integrate = (f, edges) => gaussPoints(edges).reduce((total, [x, weight]) => total + weight * f(x), 0);
const evenly = (from, to, pieces) => Array.from({ length: pieces + 1 }, (_, k) => from + ((to - from) * k) / pieces);

/** (1/π) ∫₀^∞ Re (F/K)^z E (S/F)^z kernel(z) du along z = ½ + iu. Stein–Stein is Schöbel–Zhu at ρ = 0 only. */
function invert(trade, logForward, kernel) {
  const logMoment = LOG_MOMENTS[trade.model === "heston" ? "heston" : "schobelzhu"];
  const exponent = (u) => add(logMoment(trade, [0.5, u]), scale(logForward, [0.5, u]));
  const integrand = (u) => mul(exp(exponent(u)), kernel([0.5, u]));
  let total = 0;
  for (let u = 0; u < 1e7;) {
    const change = Math.hypot(...sub(exponent(u + 0.01), exponent(u))) / 0.01;
    const step = Math.min(0.25 + u / 2, 2 / change);
    total += integrate((x) => integrand(x)[0], [u, u + step]);
    u += step;
    if (Math.hypot(...integrand(u)) * Math.min(u, 10 / change) < 1e-12) break;
  }
  return total / Math.PI;
}

/** A European under Heston or Schöbel–Zhu, by Lewis's (2001) formula. */
export function fourier(trade) {
  const { type, spots, strike, maturity, rate, dividends = 0 } = trade;
  const forward = spots[0] * Math.exp((rate - dividends) * maturity);
  const smaller = strike * invert(trade, Math.log(forward / strike), (z) => div(ONE, mul(z, sub(ONE, z))));
  return Math.exp(-rate * maturity) * ((type === "call" ? forward : strike) - smaller);
}

/** The knock-out from the values of the payoff where it is alive, by reflecting the spot in the barrier. */
function reflect(trade, power, above) {
  const { type, spots, strike, barrier, barrierType } = trade;
  const alive = barrierType.startsWith("down") ? [barrier, Infinity] : [0, barrier];
  const [low, high] = type === "call" ? [Math.max(strike, alive[0]), alive[1]] : [alive[0], Math.min(strike, alive[1])];
  const value = (spot) => (low < high ? sign(type) * (above(spot, low) - above(spot, high)) : 0);
  return value(spots[0]) - (barrier / spots[0]) ** power * value(barrier ** 2 / spots[0]);
}

/** A European barrier option under Black–Scholes. */
export function blackScholesBarrier(trade) {
  const { strike, maturity, rate, dividends = 0, vols } = trade;
  const s = vols * Math.sqrt(maturity);
  const power = (2 * (rate - dividends)) / vols ** 2 - 1;
  // The reflected term is a huge power times a tiny tail, so the tails are taken on the side of the barrier.
  const side = trade.barrierType.startsWith("down") ? 1 : -1;
  const above = (spot, level) => {
    const d1 = (Math.log(spot / level) + (rate - dividends) * maturity) / s + s / 2;
    const [asset, cash] = [spot * Math.exp(-dividends * maturity), strike * Math.exp(-rate * maturity)];
    return side * (asset * normal(side * d1) - cash * normal(side * (d1 - s)));
  };
  const out = reflect(trade, power, above);
  return trade.barrierType.endsWith("out") ? out : blackScholes(trade) - out;
}

/** A barrier option under a volatility model with ρ = 0 and rate = dividends, where reflection still holds. */
export function symmetricBarrier(trade) {
  const { strike, maturity, rate } = trade;
  const above = (spot, level) => {
    if (level === 0 || level === Infinity) return level === 0 ? spot - strike : 0;
    const kernel = (z) => add(div([level, 0], sub(ONE, z)), div([strike, 0], z));
    return spot - invert(trade, Math.log(spot / level), kernel);
  };
  const out = Math.exp(-rate * maturity) * reflect(trade, -1, above);
  return trade.barrierType.endsWith("out") ? out : fourier(trade) - out;
}

/** A compound under Black–Scholes: the outer payoff of Black's formula, integrated on each side of its kink. */
export function blackScholesCompound(trade) {
  const { spots, strike, maturity, rate, dividends = 0, vols, outerType, outerStrike, outerMaturity: first } = trade;
  const [s, mean] = [vols * Math.sqrt(first), (rate - dividends - vols ** 2 / 2) * first];
  const inner = (z) => blackScholes({ ...trade, spots: spots[0] * Math.exp(mean + s * z), maturity: maturity - first });
  let [low, high] = [-9, 9 + s];
  const ends = [low, high];
  for (let k = 0; k < 60; k++) {
    const middle = (low + high) / 2;
    if (sign(trade.type) * (inner(middle) - outerStrike) > 0) high = middle;
    else low = middle;
  }
  const atStrike = Math.max(ends[0], Math.min(ends[1], (Math.log(strike / spots[0]) - mean) / s));
  const edges = [...evenly(...ends, 300), low, atStrike].sort((a, b) => a - b);
  const paid = (z) => Math.max(0, sign(outerType) * (inner(z) - outerStrike)) * Math.exp((-z * z) / 2);
  return (Math.exp(-rate * first) * integrate(paid, edges)) / Math.sqrt(2 * Math.PI);
}

/** A European under `fx`: Black's formula between the two currencies' bonds, with the forward's variance. */
export function fxEuropean(trade) {
  const { maturity, rateKappa, rateTheta, rateVols, vols, correlation = 0 } = trade;
  const duration = (k, time) => (rateKappa[k] === 0 ? time : -Math.expm1(-rateKappa[k] * time) / rateKappa[k]);
  const overLife = (f) => integrate(f, evenly(0, maturity, 50));
  const [rate, dividends] = [trade.rate, trade.foreignRate].map((today, k) => {
    const mean = rateTheta[k] * maturity + (today - rateTheta[k]) * duration(k, maturity);
    return (mean - overLife((t) => (rateVols[k] * duration(k, t)) ** 2) / 2) / maturity;
  });
  const rho = (i, j) => (i === j ? 1 : (correlation[i]?.[j] ?? correlation));
  const variance = overLife((t) => {
    const loads = [vols, rateVols[0] * duration(0, t), -rateVols[1] * duration(1, t)];
    return loads.reduce((total, a, i) => loads.reduce((sum, b, j) => sum + a * rho(i, j) * b, total), 0);
  });
  return blackScholes({ ...trade, rate, dividends, vols: Math.sqrt(variance / maturity) });
}

/**
 * A knock-out with any exercise under Black–Scholes, on a trinomial lattice with a row of nodes on the barrier and
 * `rows` from there to the spot. A Bermudan's times must be multiples of a twentieth of the maturity.
 */
export function barrierLattice(trade, rows) {
  const { spots, strike, maturity, rate, dividends = 0, vols, barrier, exercise, exerciseTimes = [] } = trade;
  const h = Math.log(spots[0] / barrier) / rows;
  const steps = 20 * Math.ceil((3 * vols ** 2 * maturity) / (20 * h * h));
  const k = maturity / steps;
  const drift = ((rate - dividends - vols ** 2 / 2) * k) / h;
  const spread = (vols ** 2 * k) / (h * h) + drift ** 2;
  const n = rows + Math.ceil((7 * vols * Math.sqrt(maturity) + Math.abs(rate - dividends) * maturity) / Math.abs(h));
  const paid = Float64Array.from({ length: n }, (_, j) =>
    Math.max(0, sign(trade.type) * (barrier * Math.exp(j * h) - strike)),
  );
  const dates = new Set(exerciseTimes.map((time) => Math.round(time / k)));
  const discount = Math.exp(-rate * k);
  const u = paid.slice();
  if (exercise !== "american") u[0] = 0;
  for (let step = steps - 1; step >= 0; step--) {
    const mayExercise = exercise === "american" || dates.has(step);
    for (let j = 1, before = u[0]; j < n - 1; j++) {
      const held = u[j] + (spread * (u[j + 1] - 2 * u[j] + before) + drift * (u[j + 1] - before)) / 2;
      before = u[j];
      u[j] = mayExercise ? Math.max(discount * held, paid[j]) : discount * held;
    }
  }
  return u[rows];
}
