// Prices by textbook methods that share no code and no discretisation with the product. They take a trade with a list
// for every per-asset term, as `spelledOut` gives it.
import erfc from "@stdlib/math-base-special-erfc";

export const normal = (x) => erfc(-x / Math.SQRT2) / 2;

export function spelledOut(trade) {
  const d = trade.spots.length;
  const list = (value) => (Array.isArray(value) ? value : new Array(d).fill(value));
  const { correlation = 0 } = trade;
  return {
    ...trade,
    weights: list(trade.weights ?? 1 / d),
    vols: list(trade.vols),
    dividends: list(trade.dividends ?? 0),
    correlation: Array.isArray(correlation)
      ? correlation
      : trade.spots.map((_, i) => trade.spots.map((_, j) => (i === j ? 1 : correlation))),
  };
}

export function notionalOf(trade) {
  const { spots, weights } = spelledOut(trade);
  return spots.reduce((total, spot, i) => total + Math.abs(weights[i]) * spot, 0);
}

/** E max(a·X + b, 0), X lognormal with mean 1 and log standard deviation s. */
function black(a, b, s) {
  if (s === 0 || a * b >= 0) return Math.max(a + b, 0);
  const d1 = Math.log(-a / b) / s + s / 2;
  const sign = Math.sign(a);
  return a * normal(sign * d1) + b * normal(sign * (d1 - s));
}

export function blackScholes({ type, spots, strike, maturity, rate, vols, dividends = 0 }) {
  const sign = type === "call" ? 1 : -1;
  const [spot, vol, dividend] = [spots, vols, dividends].map((term) => [term].flat()[0]);
  const asset = sign * spot * Math.exp(-dividend * maturity);
  return black(asset, -sign * strike * Math.exp(-rate * maturity), vol * Math.sqrt(maturity));
}

/** The one lognormal asset that a geometric basket is. */
export function asOneAsset(input) {
  const { spots, weights, vols, correlation, dividends, ...rest } = spelledOut(input);
  const sum = (term) => spots.reduce((total, _, i) => total + term(i), 0);
  const variance = sum((i) => sum((j) => weights[i] * weights[j] * vols[i] * vols[j] * correlation[i][j]));
  const growth = sum((i) => weights[i] * (rest.rate - dividends[i] - vols[i] ** 2 / 2)) + variance / 2;
  const spot = spots.reduce((product, s, i) => product * s ** weights[i], 1);
  return { ...rest, payoff: "basket", spots: [spot], vols: Math.sqrt(variance), dividends: rest.rate - growth };
}

/** Lower triangular loadings on independent normals, per square root of a year. */
export function loadings({ vols, correlation }) {
  const lower = vols.map(() => vols.map(() => 0));
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = correlation[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * lower[j][k];
      row[j] = i === j ? Math.sqrt(Math.max(0, rest)) : lower[j][j] > 1e-7 ? rest / lower[j][j] : 0;
    }
  });
  return lower.map((row, i) => row.map((x) => x * vols[i]));
}

/** A European: Black's formula in the last asset, and the trapezoidal rule with spacing h in all the others. */
export function europeanByConditioning(input, h) {
  const trade = spelledOut(input);
  const { spots, weights, dividends, vols, maturity: T } = trade;
  const d = spots.length;
  const sign = trade.type === "call" ? 1 : -1;
  const rows = loadings(trade).map((row) => row.map((x) => x * Math.sqrt(T)));
  const own = rows[d - 1][d - 1];
  const cash = -sign * trade.strike * Math.exp(-trade.rate * T);
  const reach = Math.ceil((8 + Math.max(...vols) * Math.sqrt(T)) / h);
  const nodes = Array.from({ length: 2 * reach + 1 }, (_, k) => (k - reach) * h);
  const chances = nodes.map((z) => (h * Math.exp(-(z ** 2) / 2)) / Math.sqrt(2 * Math.PI));
  const growth = rows.slice(1).map((_, axis) => rows.map((row) => nodes.map((z) => Math.exp(row[axis] * z))));
  const mean = Math.exp(own ** 2 / 2);
  const integrate = (axis, values) => {
    if (axis === d - 1) {
      let others = cash;
      for (let i = 0; i < d - 1; i++) others += values[i];
      return black(values[d - 1] * mean, others, own);
    }
    const moved = values.slice();
    let total = 0;
    for (let k = 0; k < nodes.length; k++) {
      for (let i = 0; i < d; i++) moved[i] = values[i] * growth[axis][i][k];
      total += chances[k] * integrate(axis + 1, moved);
    }
    return total;
  };
  return integrate(
    0,
    spots.map((spot, i) => sign * weights[i] * spot * Math.exp(-(dividends[i] + vols[i] ** 2 / 2) * T)),
  );
}

/**
 * One or two assets with any exercise, on a trinomial lattice in Cholesky coordinates. A Bermudan's times must fall on
 * steps. The error is of order 1/steps, and erratic with one asset.
 */
export function lattice(input, steps) {
  const trade = spelledOut(input);
  const { spots, weights, dividends, vols, maturity: T, rate } = trade;
  const sign = trade.type === "call" ? 1 : -1;
  const rows = loadings(trade);
  const h = Math.sqrt((3 * T) / steps);
  /** The nodes that matter at a step lie this many from the centre, or fewer. */
  const reachAt = (step) =>
    Math.min(step, 3 + Math.ceil((6.5 + Math.max(...vols) * Math.sqrt(T)) * Math.sqrt(step / 3)));
  const middle = reachAt(steps) + 1;
  const n = 2 * middle + 1;
  const isPlane = spots.length === 2;
  const along = (loading) => Float64Array.from({ length: n }, (_, k) => Math.exp(loading * h * (k - middle)));
  // One asset lies along a single row. Of two, the first changes only from row to row.
  const [first, second, across] = [rows[0][0], rows[1]?.[0] ?? 0, rows.at(-1).at(-1)].map(along);
  const dates = new Set((trade.exerciseTimes ?? []).map((time) => Math.round((time / T) * steps)));
  let [later, now] = [0, 1].map(() => Array.from({ length: isPlane ? n : 1 }, () => new Float64Array(n)));
  const mixed = new Float64Array(n);
  for (let step = steps; step >= 0; step--) {
    const t = (T * step) / steps;
    const [a, b] = spots.map((spot, i) => sign * weights[i] * spot * Math.exp(-(dividends[i] + vols[i] ** 2 / 2) * t));
    const mayExercise = step === steps || trade.exercise === "american" || dates.has(step);
    const cash = mayExercise ? -sign * trade.strike * Math.exp(-rate * t) : -Infinity;
    const reach = reachAt(step);
    if (!isPlane) stepRow(later[0], now[0], middle - reach, middle + reach, cash, a, across);
    for (let i = middle - reach; isPlane && i <= middle + reach; i++) {
      const half = Math.min(reach, Math.ceil(Math.sqrt((reach + 3) ** 2 - (i - middle) ** 2)));
      mixRows(later[i - 1], later[i], later[i + 1], mixed, middle - half - 1, middle + half + 1);
      stepRow(mixed, now[i], middle - half, middle + half, cash + a * first[i], b * second[i], across);
    }
    [later, now] = [now, later];
  }
  return later[isPlane ? middle : 0][middle];
}

function mixRows(below, row, above, out, low, high) {
  for (let j = low; j <= high; j++) out[j] = (below[j] + 4 * row[j] + above[j]) * (1 / 6);
}

/** The mean over a step along the row, or fixed + moving × growth if exercise pays that much more. */
function stepRow(row, out, low, high, fixed, moving, growth) {
  for (let j = low; j <= high; j++) {
    const held = (row[j - 1] + 4 * row[j] + row[j + 1]) * (1 / 6);
    const exercised = fixed + moving * growth[j];
    out[j] = exercised > held ? exercised : held;
  }
}

/** The lattice at `steps` and at a quarter of them, extrapolated, with a third of their difference as its own error. */
export function extrapolatedLattice(trade, steps) {
  const [coarse, fine] = [lattice(trade, steps / 4), lattice(trade, steps)];
  return { price: fine + (fine - coarse) / 3, error: Math.abs(fine - coarse) / 3 };
}
