// European prices from the complex moments E Π Sᵢ^pᵢ, by Mellin inversion (Hurd and Zhou 2010 for two assets). It
// shares no code with the product. It covers `kou` and `blackscholes`, and `heston` and `schobelzhu` on independent
// assets; geometric payoffs on any number of assets, and baskets on one or two.
import { spelledOut } from "./oracles.js";

function add(...all) {
  const total = [0, 0];
  for (const term of all) {
    total[0] += term[0];
    total[1] += term[1];
  }
  return total;
}
const mul = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const by = (k, a) => [k * a[0], k * a[1]];
const div = (a, b) => by(1 / (b[0] ** 2 + b[1] ** 2), mul(a, [b[0], -b[1]]));
const exp = (a) => by(Math.exp(a[0]), [Math.cos(a[1]), Math.sin(a[1])]);
const log = (a) => [Math.log(a[0] ** 2 + a[1] ** 2) / 2, Math.atan2(a[1], a[0])];
const sqrt = (a) => exp(by(0.5, log(a)));
const ONE = [1, 0];

/** Stirling's series, twelve steps up. */
function logGamma(z) {
  const w = add(z, [12, 0]);
  const r = div(ONE, mul(w, w));
  const series = [-1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((s, c) => add(mul(s, r), [c, 0]), [0, 0]);
  let total = add(mul(add(w, [-0.5, 0]), log(w)), by(-1, w), [Math.log(2 * Math.PI) / 2, 0], div(series, w));
  for (let k = 0; k < 12; k++) total = add(total, by(-1, log(add(z, [k, 0]))));
  return total;
}

const entry = (term, i) => (Array.isArray(term) ? term[i] : term);

/** log E (Sᵢ/forward)^p under a volatility model, from its Riccati equations. */
function volatilityCumulant(trade, i, p) {
  const [kappa, theta, xi, rho] = ["kappa", "theta", "xi", "rho"].map((name) => entry(trade[name], i));
  const isHeston = trade.model === "heston";
  const c = by(0.5, mul(p, add(p, [-1, 0])));
  const beta = add([kappa, 0], by(-rho * xi, p));
  const d = sqrt(add(mul(beta, beta), by(-2 * xi * xi, c)));
  const time = isHeston ? trade.maturity / 2 : trade.maturity;
  const fall = exp(by(-time, d));
  // Hyperbolic functions of d · time, over its exponential.
  const [cosh, sinh] = [1, -1].map((sign) => by(0.5, add(ONE, by(sign, mul(fall, fall)))));
  const h = add(cosh, div(mul(beta, sinh), d));
  const level = add(by(time, add(beta, by(-1, d))), by(-1, log(h)));
  const square = div(mul(c, sinh), mul(d, h));
  if (isHeston) return add(by((2 * kappa * theta) / xi ** 2, level), by(2 * entry(trade.v0, i), square));
  const y = entry(trade.y0, i);
  const [rise, share] = [add(cosh, by(-1, fall)), div(c, mul(d, d))];
  const lag = div(add(sinh, div(by(2, mul(beta, rise)), d)), mul(d, h));
  const pulled = add(by(kappa * theta, add([time, 0], by(-1, lag))), by(2 * y, div(rise, h)));
  return add(by(0.5, level), by(kappa * theta, mul(share, pulled)), by(y * y, square));
}

const JUMP_SIZES = {
  jump: ["jumpUpProbability", "jumpUpRate", "jumpDownRate"],
  marketJump: ["marketJumpUpProbability", "marketJumpUpRate", "marketJumpDownRate"],
};

/** log E Π (Sᵢ/forwardᵢ)^pᵢ. */
function cumulant(trade, powers) {
  if (trade.kappa !== undefined) return add(...powers.map((p, i) => volatilityCumulant(trade, i, p)));
  const moment = (group, i, p) => {
    const [chance, up, down] = JUMP_SIZES[group].map((name) => entry(trade[name], i));
    return add(div([chance * up, 0], [up - p[0], -p[1]]), div([(1 - chance) * down, 0], [down + p[0], p[1]]));
  };
  const { vols, correlation, jumpIntensity, marketJumpIntensity } = trade;
  let [total, joint] = [[0, 0], ONE];
  powers.forEach((p, i) => {
    const compensator = (group) => by(1 - moment(group, i, ONE)[0], p);
    total = add(total, by(-(vols[i] ** 2) / 2, p));
    powers.forEach((q, j) => (total = add(total, by((correlation[i][j] * vols[i] * vols[j]) / 2, mul(p, q)))));
    if (jumpIntensity !== undefined) {
      total = add(total, by(entry(jumpIntensity, i), add(moment("jump", i, p), [-1, 0], compensator("jump"))));
    }
    if (marketJumpIntensity === undefined) return;
    total = add(total, by(marketJumpIntensity, compensator("marketJump")));
    joint = mul(joint, moment("marketJump", i, p));
  });
  return by(trade.maturity, add(total, by(marketJumpIntensity ?? 0, add(joint, [-1, 0]))));
}

/** log E Π legₖ^sₖ. A leg is a positive multiple of a product of powers of the assets over their forwards. */
function logMoment(trade, legs, exponents) {
  const powers = trade.spots.map((_, i) => add(...legs.map((leg, k) => by(leg.powers[i], exponents[k]))));
  return add(cumulant(trade, powers), ...legs.map((leg, k) => by(Math.log(Math.abs(leg.amount)), exponents[k])));
}

/** Σ f(k) over k ≥ from, or the other way, until the terms have died out. `f` gives a term and a bound on it. */
function series(from, direction, f, negligible) {
  let [total, largest] = [0, 0];
  for (let k = from, quiet = 0; quiet < 8; k += direction) {
    const [value, size] = f(k);
    total += value;
    largest = Math.max(largest, size);
    quiet = size > negligible ? 0 : quiet + 1;
  }
  return [total, largest];
}

/** By the number of other legs: the values on the contour, which are the same for every trade. */
const GAMMAS = [];

/** E (first − the others)⁺. The contour lies where every moment is finite, and the poles crossed give smaller cases. */
function excess(trade, [first, ...others]) {
  const mean = Math.exp(logMoment(trade, [first], [ONE])[0]);
  if (others.length === 0) return mean;
  const n = others.length;
  const [step, shift] = [n === 1 ? 0.1 : 0.11, -1 / (n + 1)];
  const gammas = (GAMMAS[n] ??= [new Map(), new Map()]);
  const gamma = (which, re, k) => gammas[which].get(k) ?? gammas[which].set(k, logGamma([re, k * step])).get(k);
  const term = (...ks) => {
    const s = ks.map((k) => [shift, k * step]);
    const together = ks.reduce((a, b) => a + b);
    const moment = logMoment(trade, [first, ...others], [add(ONE, ...s), ...s.map((one) => by(-1, one))]);
    const all = add(moment, ...ks.map((k) => gamma(0, shift, k)), by(-1, gamma(1, 2 + n * shift, together)));
    return [exp(all)[0] * (ks[0] === 0 ? 1 : 2), Math.exp(all[0])];
  };
  const negligible = 1e-13 * mean;
  const row = (k) => {
    const [up, down] = [1, -1].map((way) => series(Math.min(0, way), way, (l) => term(k, l), negligible));
    return [up[0] + down[0], Math.max(up[1], down[1])];
  };
  const integral = series(0, 1, n === 1 ? term : row, negligible)[0] * (step / (2 * Math.PI)) ** n;
  return n === 1 ? mean + integral : integral - mean + others.reduce((s, leg) => s + excess(trade, [first, leg]), 0);
}

/** Good to about 1e-7 of notional. */
export function mellinPrice(input) {
  const trade = spelledOut(input);
  const { spots, weights, dividends, rate, maturity } = trade;
  const forwards = spots.map((spot, i) => spot * Math.exp((rate - dividends[i]) * maturity));
  const assets =
    trade.payoff === "geometric"
      ? [{ amount: forwards.reduce((p, forward, i) => p * forward ** weights[i], 1), powers: weights }]
      : forwards.map((forward, i) => ({ amount: weights[i] * forward, powers: spots.map((_, j) => Number(i === j)) }));
  const legs = [...assets, { amount: -trade.strike, powers: spots.map(() => 0) }];
  const sign = trade.type === "call" ? 1 : -1;
  const [received, given] = [1, -1].map((side) => legs.filter(({ amount }) => side * sign * amount > 0));
  const worth = (some) => some.reduce((total, leg) => total + excess(trade, [leg]), 0);
  const value =
    received.length === 1
      ? excess(trade, [...received, ...given])
      : received.length && worth(received) - worth(given) + (given.length && excess(trade, [...given, ...received]));
  return Math.exp(-rate * maturity) * value;
}
