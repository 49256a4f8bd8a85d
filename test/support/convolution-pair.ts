// Two assets on any market, with any exercise, by Gaussian convolution from date to date. Each period has a grid of its
// own on which its steps are independent and equal. The grid is turned, so that the trapezoidal rule's errors along a
// kink cancel. Both assets must keep moving, and neither be likely to fall to 0.
import { mayExercise, periodsOf, towardsAmerican } from "./market-dates.js";
import { fallOf, marketOf, median } from "./market-oracles.js";
import { normal, spelledOut } from "./oracles.js";
import { seeds } from "./trades.js";

const ASSETS = [0, 1];
/** In deviations: of the grid, and of one step. */
const [REACH, STEP_REACH] = [5.2, 5.5];
/** The least deviation, in cells, of a Gaussian that the trapezoidal rule integrates to 1e-9. */
const NARROW = 1.05;
/** The width of the filter on a kink, in cells. */
const FILTER = 0.55;
/** From an axis of the grid to the normal of the line on which the assets tie. Its tangent is far from any fraction. */
const TURN = Math.atan((3 - Math.sqrt(5)) / 2);

/** x = axes × node. A step of the period has a deviation of `s` cells along each axis. */
function gridOf(market, { from, to, times }, fineness) {
  const total = (i, j) => market.covariance(i, j, to);
  const step = (i, j) => (total(i, j) - market.covariance(i, j, from)) / times.length;
  const a = Math.sqrt(step(0, 0));
  const lower = [[a, 0], [step(0, 1) / a, Math.sqrt(step(1, 1) - (step(0, 1) / a) ** 2)]]; // prettier-ignore
  const angle = TURN - Math.atan2(-lower[1][1], a - lower[1][0]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = lower.map(([p, q]) => [p * cos - q * sin, p * sin + q * cos]);
  const det = lower[0][0] * lower[1][1];
  const inverse = [[turned[1][1] / det, -turned[0][1] / det], [-turned[1][0] / det, turned[0][0] / det]]; // prettier-ignore
  // Falls by fixed amounts spread x further than its variance does.
  const paid = (i) => market.breaks.reduce((s, t) => s + (t < to ? market.drop(i, t) / market.risky(i, t) : 0), 0);
  const reach = (REACH + Math.sqrt(Math.max(total(0, 0), total(1, 1)))) * (1 + Math.max(paid(0), paid(1)));
  const spreads = inverse.map(([p, q]) =>
    Math.sqrt(p * p * total(0, 0) + 2 * p * q * total(0, 1) + q * q * total(1, 1)),
  );
  const s = Math.max(NARROW, fineness / Math.sqrt(spreads[0] * spreads[1]));
  return {
    s,
    axes: turned.map((row) => row.map((x) => x / s)),
    inverse: inverse.map((row) => row.map((x) => x * s)),
    halves: spreads.map((spread) => Math.ceil(reach * spread * s) + 4),
  };
}

/** Normal weights of the nodes from `first` on, seen from a place. */
function weigh(weights, first, place, s) {
  let [weight, ratio] = [Math.exp(-(((first - place) / s) ** 2) / 2), Math.exp((place - first - 0.5) / s ** 2)];
  const decay = Math.exp(-1 / s ** 2);
  let total = 0;
  for (let k = 0; k < weights.length; k++, weight *= ratio, ratio *= decay) total += weights[k] = weight;
  for (let k = 0; k < weights.length; k++) weights[k] /= total;
  return weights;
}

/** Convolves each row, whose end values hold beyond it, and writes it as a column. */
function convolveRows(source, target, rows, length, kernel) {
  const reach = kernel.length >> 1;
  const line = new Float64Array(length + 2 * reach);
  for (let i = 0; i < rows; i++) {
    line.fill(source[i * length], 0, reach).fill(source[(i + 1) * length - 1], reach + length);
    line.set(source.subarray(i * length, (i + 1) * length), reach);
    for (let j = 0; j < length; j++) {
      let total = kernel[reach] * line[j + reach];
      for (let k = 0; k < reach; k++) total += kernel[k] * (line[j + k] + line[j + 2 * reach - k]);
      target[j * rows + i] = total;
    }
  }
}

/** Replaces nodal values by their means after a normal step with a deviation of s cells. */
function smooth(values, scratch, halves, s) {
  const [rows, width] = halves.map((half) => 2 * half + 1);
  const reach = Math.ceil(STEP_REACH * s);
  const kernel = weigh(new Float64Array(2 * reach + 1), -reach, 0, s);
  convolveRows(values, scratch, rows, width, kernel);
  convolveRows(scratch, values, width, rows, kernel);
}

/** The mean of nodal values one step on, from any x. Most of a wide step is taken on the grid, where it costs less. */
function meanFrom(values, scratch, { s: whole, inverse, halves }) {
  const s = whole > Math.SQRT2 * NARROW ? NARROW : whole;
  if (s < whole) smooth(values, scratch, halves, Math.sqrt(whole ** 2 - s ** 2));
  const reach = Math.ceil(STEP_REACH * s);
  const [down, across] = ASSETS.map(() => new Float64Array(2 * reach + 1));
  const width = 2 * halves[1] + 1;
  const within = (place, half) => Math.max(reach - half, Math.min(half - reach, place)) + half;
  return (x, y) => {
    const p = within(inverse[0][0] * x + inverse[0][1] * y, halves[0]);
    const q = within(inverse[1][0] * x + inverse[1][1] * y, halves[1]);
    const [top, left] = [Math.round(p) - reach, Math.round(q) - reach];
    weigh(down, top, p, s);
    weigh(across, left, q, s);
    let total = 0;
    for (let i = 0; i < down.length; i++) {
      let row = 0;
      for (let j = 0, at = (top + i) * width + left; j < across.length; j++) row += across[j] * values[at + j];
      total += down[i] * row;
    }
    return total;
  };
}

/**
 * Raises `values` to `others`. Their kink is filtered to fourth order across its normal, so that plain sums integrate
 * it wherever it falls between the nodes.
 */
function raiseSmoothly(values, others, width) {
  const gains = others.map((other, n) => other - values[n]);
  for (let n = 0; n < values.length; n++) {
    const down = gains[n + width] - gains[n - width], across = gains[n + 1] - gains[n - 1]; // prettier-ignore
    const span = (FILTER * Math.sqrt(down * down + across * across)) / 2;
    const z = gains[n] / span;
    if (Math.abs(z) < 5) values[n] += span * (z * normal(z) + Math.exp((-z * z) / 2) / Math.sqrt(8 * Math.PI));
    else if (gains[n] > 0) values[n] = others[n];
  }
  return values;
}

/** The discounted gain from exercise at a time, given exp(x) of each asset. With a `width` its own kink is filtered. */
function gainsAt(trade, market, t, isCum, [first, second], width?) {
  const { payoff = "basket", strike } = trade;
  const [isGeometric, side] = [payoff === "geometric", { best: 1, worst: -1 }[payoff] ?? 0];
  const [v, w] = spelledOut({ ...(side && { weights: 1 }), ...trade }).weights;
  const [[a, b], [c, d]] = ASSETS.map((i) => [median(market, i, t, isCum), market.escrow(i, t, isCum)]);
  const scale = (trade.type === "call" ? 1 : -1) * market.discount(t, isCum);
  if (side && width) {
    const holdings = [first.map((e) => side * v * (a * e + b)), second.map((e) => side * w * (c * e + d))];
    return raiseSmoothly(holdings[0], holdings[1], width).map((leader) => scale * (side * leader - strike));
  }
  const gains = new Float64Array(first.length);
  for (let n = 0; n < gains.length; n++) {
    const p = a * first[n] + b, q = c * second[n] + d; // prettier-ignore
    const level = side ? side * Math.max(side * v * p, side * w * q) : isGeometric ? p ** v * q ** w : v * p + w * q;
    gains[n] = scale * (level - strike);
  }
  return gains;
}

/** @param fineness the fewest nodes to a deviation of x */
function induction(trade, market, periods, fineness) {
  const isAmerican = trade.exercise === "american";
  let waiting = (_x, _y) => 0;
  for (const period of periods.toReversed()) {
    const { to, times } = period;
    const grid = gridOf(market, period, fineness);
    const { s, axes, halves } = grid;
    const [rows, width] = halves.map((half) => 2 * half + 1);
    const [values, scratch, ...exps] = seeds(6).map(() => new Float64Array(rows * width));
    const [before, after] = [exps.slice(0, 2), exps.slice(2)];
    const falls = ASSETS.map((i) => fallOf(market, i, to));
    for (let n = 0; n < values.length; n++) {
      const p = Math.floor(n / width) - halves[0], q = (n % width) - halves[1]; // prettier-ignore
      const x = axes[0][0] * p + axes[0][1] * q, y = axes[1][0] * p + axes[1][1] * q; // prettier-ignore
      const u = Math.max(-30, falls[0](x)), v = Math.max(-30, falls[1](y)); // prettier-ignore
      before[0][n] = Math.exp(x);
      before[1][n] = Math.exp(y);
      after[0][n] = Math.exp(u);
      after[1][n] = Math.exp(v);
      values[n] = waiting(u, v);
    }
    // An American's gain over waiting one step is small and far from linear, and is left unfiltered.
    const raise = (gains) => {
      for (let n = 0; n < values.length; n++) if (gains[n] > values[n]) values[n] = gains[n];
    };
    const [ex, cum] = [
      gainsAt(trade, market, to, false, after, width),
      gainsAt(trade, market, to, true, before, width),
    ];
    if (isAmerican && to < trade.maturity) raise(gainsAt(trade, market, to, false, after));
    else if (mayExercise(trade, to)) raiseSmoothly(values, ex, width);
    if (isAmerican && cum.some((gain, n) => gain > ex[n] + 1e-9)) raiseSmoothly(values, cum, width);
    for (const time of times.slice(0, -1).reverse()) {
      smooth(values, scratch, halves, s);
      raise(gainsAt(trade, market, time, true, before));
    }
    waiting = meanFrom(values, scratch, grid);
  }
  return Math.max(waiting(0, 0), mayExercise(trade, 0) ? gainsAt(trade, market, 0, false, [[1], [1]])[0] : 0);
}

/** The price, with its own error. `scale` is the notional. */
export function convolvedPair(trade, scale, market = marketOf(trade)) {
  const value = (split, fineness) => induction(trade, market, periodsOf(trade, market, 12, split), fineness);
  if (trade.exercise !== "american") {
    const [fine, coarse] = [value(1, 15), value(1, 9)];
    return { price: fine, error: Math.abs(fine - coarse) + 5e-7 * scale };
  }
  const hasRidge = trade.payoff === (trade.type === "call" ? "worst" : "best");
  const bermudans = [1, 2, 4, 8].map((split) => value(split, 7));
  const { price, error } = towardsAmerican(bermudans, hasRidge ? 0.5 : 1);
  return { price, error: 1.5 * error + 3e-6 * scale };
}
