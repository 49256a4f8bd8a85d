// Best-of and worst-of prices by methods that share no code with the product, and seeded random trades for them.
import { loadings, normal, spelledOut } from "./oracles.js";
import { randomTrade, seeded } from "./trades.js";

const bell = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** Gauss's five-point rule on (−1, 1), as pairs of a node and its weight. */
export const FIVE_POINTS = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((way) => {
    const node = Math.sqrt(5 + 2 * way * Math.sqrt(10 / 7)) / 3;
    return [-node, node].map((x) => [x, (322 - 13 * way * Math.sqrt(70)) / 900]);
  }),
];

/** By that rule on equal panels, with about this many points in all. */
function integral(f, from, to, points) {
  const panels = Math.ceil(points / 5);
  const half = (to - from) / (2 * panels);
  let total = 0;
  for (let k = 0; k < panels; k++) {
    for (const [x, weight] of FIVE_POINTS) total += weight * f(from + half * (2 * k + 1 + x));
  }
  return total * half;
}

function parts(input) {
  const trade = spelledOut({ weights: 1, ...input });
  return {
    ...trade,
    holdings: trade.spots.map((spot, i) => spot * trade.weights[i]),
    side: trade.payoff === "best" ? 1 : -1,
    sign: trade.type === "call" ? 1 : -1,
  };
}

/** Sheppard's integral over the angle of the correlation. */
function bivariate(a, b, rho) {
  const f = (angle) => Math.exp(-(a * a + b * b - 2 * a * b * Math.sin(angle)) / (2 * Math.cos(angle) ** 2));
  return normal(a) * normal(b) + integral(f, 0, Math.asin(rho), 4000) / (2 * Math.PI);
}

/** Stulz (1982): a European on two assets. */
export function stulz(input) {
  const { holdings, vols, correlation, dividends, strike, rate, maturity: T, side, sign } = parts(input);
  const rho = correlation[0][1];
  const s = vols.map((vol) => vol * Math.sqrt(T));
  const apart = Math.sqrt(s[0] ** 2 + s[1] ** 2 - 2 * rho * s[0] * s[1]);
  const forwards = holdings.map((holding, i) => holding * Math.exp(-dividends[i] * T));
  const cash = strike * Math.exp(-rate * T);
  const d2 = forwards.map((forward, i) => Math.log(forward / cash) / s[i] - s[i] / 2);
  const assets = forwards.map((forward, i) => {
    const leads = Math.log(forward / forwards[1 - i]) / apart + apart / 2;
    return forward * bivariate(sign * (d2[i] + s[i]), side * leads, (sign * side * (s[i] - rho * s[1 - i])) / apart);
  });
  const strikeLeads = bivariate(-side * d2[0], -side * d2[1], rho);
  return sign * (assets[0] + assets[1] - cash * (side === sign ? 1 - strikeLeads : strikeLeads));
}

/**
 * A European on assets that are independent given some factors: `exposures[i]` are asset i's correlations with them.
 * The price is the integral, over levels past the strike, of the chance that the leader is past that level.
 */
export function factorIntegral(input, exposures, h = 0.2, points = 600) {
  const { holdings, vols, dividends, strike, rate, maturity: T, side, sign } = parts(input);
  const s = vols.map((vol) => vol * Math.sqrt(T));
  const own = exposures.map((row, i) => s[i] * Math.sqrt(1 - row.reduce((total, x) => total + x * x, 0)));
  const cash = Math.log(strike) - rate * T;
  const given = (means) => {
    const low = (side > 0 ? Math.max : Math.min)(...means.map((mean, i) => mean - 8 * own[i]));
    const high = (side > 0 ? Math.max : Math.min)(...means.map((mean, i) => mean + own[i] * (8 + own[i])));
    const past = (x) => {
      const allBehind = means.reduce((chance, mean, i) => chance * normal((side * (x - mean)) / own[i]), 1);
      return Math.exp(x) * (side === sign ? 1 - allBehind : allBehind);
    };
    const [from, to] = sign > 0 ? [Math.max(cash, low), high] : [low, Math.min(cash, high)];
    const sure = Math.max(0, sign * (Math.exp(sign > 0 ? low : high) - Math.exp(cash)));
    return sure + (to > from ? integral(past, from, to, points) : 0);
  };
  const reach = Math.ceil((8 + Math.max(...s)) / h);
  const over = (factor, means) => {
    if (factor === exposures[0].length) return given(means);
    let total = 0;
    for (let k = -reach; k <= reach; k++) {
      const moved = means.map((mean, i) => mean + s[i] * exposures[i][factor] * k * h);
      total += h * bell(k * h) * over(factor + 1, moved);
    }
    return total;
  };
  return over(
    0,
    holdings.map((holding, i) => Math.log(holding) - dividends[i] * T - s[i] ** 2 / 2),
  );
}

/** Averages max(gain, 0) over the cells where it bends, so that the error is steady wherever the bend falls in them. */
function smoothKink(values, gains, width) {
  for (let row = width; row < values.length - width; row += width) {
    for (let k = row + 1; k < row + width - 1; k++) {
      const [down, across] = [gains[k + width] - gains[k - width], gains[k + 1] - gains[k - 1]];
      const span = Math.sqrt(down * down + across * across) / 4;
      if (Math.abs(gains[k]) < span) values[k] += (span - Math.abs(gains[k])) ** 2 / (4 * span);
    }
  }
}

/**
 * Two assets with any exercise, on a trinomial tree in the log of their ratio, with their tie on its nodes, and in what
 * that leaves of the second. A Bermudan's times must fall on steps. The error is of order 1/steps.
 */
export function rainbowTree(input, steps) {
  const trade = parts(input);
  const { holdings, vols, dividends, strike, rate, maturity: T, side, sign } = trade;
  const [[a], [b, c]] = loadings(trade);
  const dt = T / steps;
  const apart = Math.hypot(a - b, c);
  const slope = (b * (a - b) - c * c) / apart ** 2;
  const rest = Math.sqrt(Math.max(0, vols[1] ** 2 - (slope * apart) ** 2));
  const drifts = vols.map((vol, i) => -dividends[i] - vol ** 2 / 2);
  const [start, drift] = [Math.log(holdings[0] / holdings[1]), drifts[0] - drifts[1]];
  const h = apart * Math.sqrt(3 * dt);
  const deviations = 5.5 + Math.max(apart, ...vols) * Math.sqrt(T);
  const spread = Math.ceil(deviations * Math.sqrt(steps / 3));
  const [across, reach] = [rest > 0 ? spread : 1, spread + Math.ceil((Math.abs(drift) * T) / h)];
  const [n, m, centre] = [2 * reach + 1, 2 * across + 1, Math.round(start / h)];
  const second = (apart ** 2 * dt + (drift * dt) ** 2) / h ** 2;
  const [up, down] = [(second + (drift * dt) / h) / 2, (second - (drift * dt) / h) / 2];
  const sideways = Float64Array.from({ length: m }, (_, j) => Math.exp(rest * Math.sqrt(3 * dt) * (j - across)));
  const dates = new Set((trade.exerciseTimes ?? []).map((time) => Math.round(time / dt)));
  const [u, v, gains] = [0, 1, 2].map(() => new Float64Array(n * m));
  for (let step = steps; step >= 0; step--) {
    const t = step * dt;
    const isOpen = step === steps || trade.exercise === "american" || dates.has(step);
    const cash = strike * Math.exp(-rate * t);
    // Rows further out cannot reach the four that are read at the end.
    const rows = Math.min(reach, step + 5);
    const [from, to] = [(reach - rows) * m, (reach + rows + 1) * m];
    for (let k = from; k < to; k++) {
      v[k] = k < m || k >= (n - 1) * m ? u[k] : u[k] + up * (u[k + m] - u[k]) + down * (u[k - m] - u[k]);
    }
    for (let i = reach - rows; i <= reach + rows; i++) {
      const ratio = (centre + i - reach) * h;
      const lead = side * ratio > 0 ? ratio : 0;
      const leader = holdings[1] * Math.exp(drifts[1] * t + slope * (ratio - start - drift * t) + lead);
      for (let j = 0, k = i * m; j < m; j++, k++) {
        const held = j > 0 && j < m - 1 ? (v[k - 1] + 4 * v[k] + v[k + 1]) * (1 / 6) : v[k];
        const gain = (gains[k] = sign * (leader * sideways[j] - cash) - held);
        u[k] = isOpen && gain > 0 ? held + gain : held;
      }
    }
    if (step === steps || (step > 0 && dates.has(step))) smoothKink(u, gains, m);
  }
  // A cubic through four nodes on the spots' side of the tie.
  const lowest = start >= 0 ? Math.max(0, Math.floor(start / h) - 1) : Math.min(-3, Math.floor(start / h) - 1);
  const knots = [0, 1, 2, 3].map((k) => lowest + k);
  const weight = (knot) =>
    knots.reduce((w, other) => (other === knot ? w : (w * (start / h - other)) / (knot - other)), 1);
  return knots.reduce((total, knot) => total + weight(knot) * u[(knot - centre + reach) * m + across], 0);
}

/** The tree extrapolated, with its own error from the same at half the steps. `steps` must be a multiple of 4. */
export function extrapolatedTree(trade, steps) {
  const [fine, middle, coarse] = [1, 2, 4].map((part) => rainbowTree(trade, steps / part));
  const price = 2 * fine - middle;
  return { price, error: Math.abs(price - (2 * middle - coarse)) + Math.abs(fine - coarse) / 30 };
}

/**
 * A European whose leader is near the strike, with many ties among spots and volatilities. Given a number of `factors`,
 * its correlation comes from that many, and `exposures` is what `factorIntegral` needs.
 */
export function randomRainbow(seed, assets, { factors = 0, mild = false } = {}) {
  const { between, next, normal: draw, pick } = seeded(seed + 7919);
  const base = randomTrade(seed, assets, { mild });
  const width = Math.min(0.6, 0.25 * Math.sqrt(base.maturity));
  const scatter = pick([0, 0.3, 1]) * width;
  const spots = base.spots.map(() => 100 * Math.exp(scatter * draw()));
  const payoff = pick(["best", "worst"]);
  const leader = payoff === "best" ? Math.max(...spots) : Math.min(...spots);
  const trade = {
    ...base,
    payoff,
    spots,
    weights: 1,
    vols: next() < 0.2 ? base.vols.map(() => base.vols[0]) : base.vols,
    strike: leader * Math.exp(width * draw() * (mild ? 0.7 : pick([0, 0.5, 1, 2]))),
  };
  if (factors === 0) return { trade };
  const [strongest, mixed] = [pick([0.6, 0.85, 0.97]), next() < 0.3];
  const exposures = spots.map(() => {
    const row = Array.from({ length: factors }, (_, k) => draw() + (k === 0 && !mixed ? 2 : 0));
    const length = between(0.6, 1) * strongest;
    return row.map((x) => (x * length) / Math.hypot(...row));
  });
  const correlation = exposures.map((a, i) =>
    exposures.map((b, j) => (i === j ? 1 : a.reduce((s, x, k) => s + x * b[k], 0))),
  );
  return { trade: { ...trade, correlation }, exposures };
}

/** The same with early exercise. A Bermudan's dates are multiples of a hundredth of its life, and may include today. */
export function randomEarlyRainbow(seed, assets, options = {}) {
  const { trade } = randomRainbow(seed, assets, options);
  const { next, pick } = seeded(seed + 104729);
  if (next() < 0.55) return { ...trade, exercise: "american" };
  const [chance, every] = [pick([0.03, 0.1, 0.5]), pick([0, 0, 25, 10, 2])];
  const hundredths = Array.from({ length: 101 }, (_, k) => k).filter(
    (k) => k === 100 || (every ? k > 0 && k % every === 0 : next() < chance),
  );
  return { ...trade, exercise: "bermudan", exerciseTimes: hundredths.map((k) => (k / 100) * trade.maturity) };
}

/** A European on assets that one normal drives, with these signed volatilities. */
export function rankOneIntegral(input, loads) {
  const { holdings, dividends, strike, rate, maturity: T, side, sign } = parts(input);
  const paid = (z) => {
    let lead = -Infinity;
    for (let i = 0; i < loads.length; i++) {
      const growth = loads[i] * Math.sqrt(T) * z - (dividends[i] + loads[i] ** 2 / 2) * T;
      lead = Math.max(lead, side * holdings[i] * Math.exp(growth));
    }
    return bell(z) * Math.max(0, sign * (side * lead - strike * Math.exp(-rate * T)));
  };
  return integral(paid, -8, 8, 30000);
}

export const KINDS = ["best", "worst"].flatMap((payoff) => ["call", "put"].map((type) => ({ type, payoff })));
