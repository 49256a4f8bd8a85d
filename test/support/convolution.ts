// One asset on any market, with any exercise. From date to date the value is convolved with the exact Gaussian by the
// trapezoidal rule, which has no error to speak of but at a kink, and there the weights are corrected to eighth order.
// Values are discounted to today, and are functions of the x of `marketOf`.
import { mayExercise, periodsOf, rangesOf, STILL, towardsAmerican } from "./market-dates.js";
import { fallOf, marketOf, median } from "./market-oracles.js";
import { spelledOut } from "./oracles.js";
import { FIVE_POINTS } from "./rainbows.js";

/** The nodes around the cell from 0 to 1. */
const STENCIL = [-3, -2, -1, 0, 1, 2, 3, 4];

function lagrange(node, y) {
  let product = 1;
  for (let other = -3; other <= 4; other++) if (other !== node) product *= (y - other) / (node - other);
  return product;
}

const restOfCell = (node, from) =>
  FIVE_POINTS.reduce((s, [x, w]) => s + (w * (1 - from) * lagrange(node, from + ((1 - from) * (1 + x)) / 2)) / 2, 0);

/** Each node's weight in the integral over all later cells, less the weight that the plain rule gives it. */
const LATER_CELLS = STENCIL.map(
  (node) => STENCIL.reduce((s, other) => s + (other < node ? restOfCell(other, 0) : 0), 0) - Number(node > 0),
);

/** The greatest of some smooth functions at the nodes, altered near its kinks so that plain sums integrate it. */
function envelope(rows) {
  const [values, leaders] = [rows[0].slice(), new Int32Array(rows[0].length)];
  for (let m = 1; m < rows.length; m++) {
    for (let j = 0, row = rows[m]; j < values.length; j++) {
      if (row[j] <= values[j]) continue;
      values[j] = row[j];
      leaders[j] = m;
    }
  }
  for (let j = 3; j < values.length - 4; j++) {
    if (leaders[j] === leaders[j + 1]) continue;
    const gains = STENCIL.map((node) => rows[leaders[j + 1]][j + node] - rows[leaders[j]][j + node]);
    if (gains[4] - gains[3] < 1e-12 * Math.abs(values[j])) continue;
    let [low, high, below, above, root] = [0, 1, gains[3], gains[4], 0];
    for (let k = 0; k < 6 && above > below; k++) {
      root = low - (below * (high - low)) / (above - below);
      const gain = STENCIL.reduce((s, node, n) => s + gains[n] * lagrange(node, root), 0);
      if (gain < 0) [low, below] = [root, gain];
      else [high, above] = [root, gain];
    }
    STENCIL.forEach((node, n) => (values[j + node] += gains[n] * (LATER_CELLS[n] + restOfCell(node, root))));
  }
  return values;
}

/** The mean of nodal values after a normal step of deviation s. Off the grid the value is `outside`. */
function smoothed(values, { h, first }, s, outside) {
  const reach = Math.ceil((7 * s) / h + (s * s) / h);
  const weight = (cells) => (h / (s * Math.sqrt(2 * Math.PI))) * Math.exp(-(((cells * h) / s) ** 2) / 2);
  const decay = Math.exp(-((h / s) ** 2));
  const at = (x) => {
    const place = x / h - first;
    const last = Math.min(values.length - 1, Math.ceil(place) + reach);
    let total = outside;
    const start = Math.max(0, Math.floor(place) - reach);
    let [mass, ratio] = [weight(start - place), Math.exp((place - start - 0.5) * (h / s) ** 2)];
    for (let j = start; j <= last; j++, mass *= ratio, ratio *= decay) total += (values[j] - outside) * mass;
    return total;
  };
  const on = (grid) => {
    if (grid.h !== h || grid.first !== first || grid.count !== values.length) return undefined;
    const kernel = Float64Array.from({ length: reach + 1 }, (_, k) => weight(k));
    const [padded, means] = [new Float64Array(values.length + 2 * reach).fill(outside), new Float64Array(grid.count)];
    padded.set(values, reach);
    for (let j = 0; j < means.length; j++) {
      let total = kernel[0] * padded[j + reach];
      for (let k = 1; k <= reach; k++) total += kernel[k] * (padded[j + reach - k] + padded[j + reach + k]);
      means[j] = total;
    }
    return means;
  };
  return { at, on };
}

function gridOver([low, high], h) {
  const first = Math.floor(low / h);
  const xs = new Float64Array(Math.ceil(high / h) - first + 1).map((_, j) => (first + j) * h);
  return { h, first, count: xs.length, xs, exps: xs.map(Math.exp) };
}

/** @param fineness nodes to a step's deviation */
function induction(trade, market, periods, fineness) {
  const sign = trade.type === "call" ? 1 : -1;
  const [weight] = spelledOut(trade).weights;
  const exercised = (t, isCum) => {
    const scale = sign * market.discount(t, isCum);
    const slope = scale * weight * median(market, 0, t, isCum);
    const cash = scale * (weight * market.escrow(0, t, isCum) - trade.strike);
    const on = ({ exps }) => {
      const gains = new Float64Array(exps.length);
      for (let j = 0; j < gains.length; j++) gains[j] = slope * exps[j] + cash;
      return gains;
    };
    return { at: (x) => slope * Math.exp(x) + cash, on };
  };
  const ranges = rangesOf(market, periods);
  // The holder has the best of these. They pile up over a stretch with no variance.
  let choices = [{ at: () => 0 }];
  let finest = Infinity;
  const best = (x) => Math.max(...choices.map(({ at }) => at(x)));
  for (let k = periods.length - 1; k >= 0; k--) {
    const { from, to, times } = periods[k];
    const variance = market.covariance(0, 0, to) - market.covariance(0, 0, from);
    const s = Math.sqrt(variance / times.length);
    if (mayExercise(trade, to)) choices.push(exercised(to, false));
    if (market.drop(0, to)) {
      const fall = fallOf(market, 0, to);
      choices = choices.map(({ at }) => ({ at: (x) => at(fall(x)) }));
    }
    const usual = variance > STILL && gridOver(ranges[k], s / fineness);
    for (const time of times.toReversed()) {
      if (trade.exercise === "american") choices.push(exercised(time, true));
      if (!usual) continue;
      const isSharp = time === to && (finest < s || market.drop(0, to));
      const grid = isSharp ? gridOver(ranges[k], Math.min(finest, s) / fineness / (market.drop(0, to) ? 3 : 1)) : usual;
      const rows = choices.map(({ at, on }) => on?.(grid) ?? grid.xs.map(at));
      choices = [smoothed(envelope(rows), grid, s, best(-Infinity))];
      finest = s;
    }
  }
  if (mayExercise(trade, 0)) choices.push(exercised(0, false));
  return best(0);
}

/** The price, with its own error. */
export function convolved(trade, market = marketOf(trade)) {
  const floor = 2e-9 * Math.abs(spelledOut(trade).weights[0] * market.risky(0, 0) * market.discount(0));
  if (trade.exercise !== "american") {
    const [fine, coarse] = [8, 5].map((fineness) => induction(trade, market, periodsOf(trade, market), fineness));
    return { price: fine, error: 2 * Math.abs(fine - coarse) + floor };
  }
  const bermudans = [1, 2, 4, 8].map((split) => induction(trade, market, periodsOf(trade, market, 64, split), 1.6));
  const { price, error } = towardsAmerican(bermudans);
  return { price, error: error + 5 * floor };
}
