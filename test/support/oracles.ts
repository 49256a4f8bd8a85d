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
  const integrate = (axis, values) => {
    if (axis === d - 1) {
      const others = values.slice(0, -1).reduce((a, b) => a + b, cash);
      return black(values[d - 1] * Math.exp(own ** 2 / 2), others, own);
    }
    let total = 0;
    for (let k = -reach; k <= reach; k++) {
      const moved = values.map((value, i) => value * Math.exp(rows[i][axis] * k * h));
      total += ((h * Math.exp(-((k * h) ** 2) / 2)) / Math.sqrt(2 * Math.PI)) * integrate(axis + 1, moved);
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
  const reach = Math.min(steps, Math.ceil(((6 + Math.max(...vols) * Math.sqrt(T)) * Math.sqrt(T)) / h));
  const n = 2 * reach + 1;
  const m = spots.length === 2 ? n : 1;
  const along = (loading, count) =>
    Float64Array.from({ length: count }, (_, k) => Math.exp(loading * h * (k - (count - 1) / 2)));
  const [first, second, across] = [along(rows[0][0], n), along(rows[1]?.[0] ?? 0, n), along(rows[1]?.[1] ?? 0, m)];
  const dates = new Set((trade.exerciseTimes ?? []).map((time) => Math.round((time / T) * steps)));
  const [u, v] = [new Float64Array(n * m), new Float64Array(n * m)];
  for (let step = steps; step >= 0; step--) {
    if (step < steps) {
      for (let k = 0; k < n * m; k++) v[k] = k >= m && k < n * m - m ? (u[k - m] + 4 * u[k] + u[k + m]) / 6 : u[k];
      u.set(v);
      for (let k = 0; m > 1 && k < n * m; k += m)
        for (let j = k + 1; j < k + m - 1; j++) u[j] = (v[j - 1] + 4 * v[j] + v[j + 1]) / 6;
    }
    if (step < steps && trade.exercise !== "american" && !dates.has(step)) continue;
    const t = (T * step) / steps;
    const [a, b = 0] = spots.map(
      (spot, i) => sign * weights[i] * spot * Math.exp(-(dividends[i] + vols[i] ** 2 / 2) * t),
    );
    const cash = -sign * trade.strike * Math.exp(-rate * t);
    for (let i = 0; i < n; i++) {
      const [fixed, moving] = [a * first[i] + cash, b * second[i]];
      for (let j = 0; j < m; j++) {
        const exercised = fixed + moving * across[j];
        if (exercised > u[i * m + j]) u[i * m + j] = exercised;
      }
    }
  }
  return u[(n * m - 1) / 2];
}

/** The lattice at `steps` and at a quarter of them, extrapolated, with a third of their difference as its own error. */
export function extrapolatedLattice(trade, steps) {
  const [coarse, fine] = [lattice(trade, steps / 4), lattice(trade, steps)];
  return { price: fine + (fine - coarse) / 3, error: Math.abs(fine - coarse) / 3 };
}
