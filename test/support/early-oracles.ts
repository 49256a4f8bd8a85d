// Early exercise on one asset, to about 1e-8, with no grid in the asset. Both methods take a put with one boundary.
import { blackScholes, normal, spelledOut } from "./oracles.js";

/** The tanh-sinh rule on [0, 1], as pairs of a node and its weight. It does not mind singular ends. */
function tanhSinh(half) {
  return Array.from({ length: 2 * half + 1 }, (_, k) => {
    const t = (3 * (k - half)) / half;
    const s = (Math.PI / 2) * Math.sinh(t);
    return [1 / (1 + Math.exp(-2 * s)), ((3 / half) * (Math.PI / 4) * Math.cosh(t)) / Math.cosh(s) ** 2];
  });
}

/** The polynomial through `values` at the points (1 − cos(πk/n))/2 of [0, 1], by the barycentric formula. */
function chebyshev(values) {
  const n = values.length - 1;
  const nodes = values.map((_, k) => (1 - Math.cos((Math.PI * k) / n)) / 2);
  return (x) => {
    let [above, below] = [0, 0];
    for (let k = 0; k <= n; k++) {
      if (x === nodes[k]) return values[k];
      const weight = ((k % 2 ? -1 : 1) * (k % n ? 1 : 0.5)) / (x - nodes[k]);
      above += weight * values[k];
      below += weight;
    }
    return above / below;
  };
}

/** The put that a one-asset trade is worth as much as (McDonald and Schroder 1998). */
function asPut(trade) {
  const { type, spots, weights, strike, rate, dividends, vols, maturity, exerciseTimes } = spelledOut(trade);
  const [spot, dividend, rest] = [spots[0] * weights[0], dividends[0], { vol: vols[0], maturity, exerciseTimes }];
  return type === "put"
    ? { ...rest, spot, strike, r: rate, q: dividend }
    : { ...rest, spot: strike, strike: spot, r: dividend, q: rate };
}

const european = ({ spot, strike, r, q, vol, maturity }) =>
  blackScholes({ type: "put", spots: spot, strike, rate: r, dividends: q, vols: vol, maturity });

/** The integral equation of the boundary, by the fixed point of Andersen, Lake and Offengenden (2016). It needs r > 0. */
function americanPut(put, n) {
  const { spot, strike, r, q, vol, maturity } = put;
  const d = (sign, time, ratio) =>
    (Math.log(ratio) + (r - q + (sign * vol * vol) / 2) * time) / (vol * Math.sqrt(time));
  const rule = tanhSinh(2 * n);
  const limit = strike * (q > r ? r / q : 1);
  const times = Array.from({ length: n + 1 }, (_, k) => maturity * ((1 - Math.cos((Math.PI * k) / n)) / 2) ** 2);
  let boundary = () => limit;
  for (let iteration = 0; iteration < 3 * n; iteration++) {
    const before = boundary;
    const squares = times.map((time) => {
      if (time === 0) return 0;
      const level = before(time);
      let [above, below] = [-1, 1].map((sign) => normal(d(sign, time, level / strike)));
      for (const [x, weight] of rule) {
        const [left, ratio] = [time * (1 - x), level / before(time * (1 - x))];
        above += weight * time * r * Math.exp(r * left) * normal(d(-1, time * x, ratio));
        below += weight * time * q * Math.exp(q * left) * normal(d(1, time * x, ratio));
      }
      return Math.log((strike * Math.exp((q - r) * time) * above) / below / limit) ** 2;
    });
    const square = chebyshev(squares);
    boundary = (time) => limit * Math.exp(-Math.sqrt(Math.max(0, square(Math.sqrt(time / maturity)))));
  }
  if (spot <= boundary(maturity)) return strike - spot;
  return tanhSinh(8 * n).reduce((total, [x, weight]) => {
    const [t, ratio] = [maturity * x, spot / boundary(maturity * (1 - x))];
    const gain =
      r * strike * Math.exp(-r * t) * normal(-d(-1, t, ratio)) - q * spot * Math.exp(-q * t) * normal(-d(1, t, ratio));
    return total + weight * maturity * gain;
  }, european(put));
}

/**
 * Backward induction. Below each date's boundary the integral over the next step is in closed form, and above it, where
 * the value is smooth, it is by Simpson's rule. It needs r > 0, and times that ascend to the maturity.
 */
function bermudanPut({ spot, strike, r, q, vol, maturity, exerciseTimes }, n) {
  const times = [0, ...exerciseTimes];
  const top = Math.log(Math.max(spot, strike)) + 8 * vol * Math.sqrt(maturity) + Math.abs(r - q) * maturity;
  let next = { edge: Math.log(strike), h: 0, values: [] };
  for (let k = times.length - 2; ; k--) {
    const [dt, { edge, h, values }] = [times[k + 1] - times[k], next];
    const [drift, s] = [(r - q - vol ** 2 / 2) * dt, vol * Math.sqrt(dt)];
    const waiting = (x) => {
      const z = (edge - x - drift) / s;
      let held = 0;
      for (let j = 0; j < values.length; j++) {
        const u = z + (j * h) / s;
        if (u * u < 80) held += (j === 0 ? 1 : j % 2 ? 4 : 2) * values[j] * Math.exp((-u * u) / 2);
      }
      const cash = strike * normal(z) + (held * h) / (3 * s * Math.sqrt(2 * Math.PI));
      return Math.exp(-r * dt) * cash - Math.exp(x - q * dt) * normal(z - s);
    };
    if (k === 0) return waiting(Math.log(spot));
    let [low, high] = [Math.log(strike) - 30, Math.log(strike)];
    while (high - low > 1e-11) {
      const middle = (low + high) / 2;
      if (waiting(middle) < strike - Math.exp(middle)) low = middle;
      else high = middle;
    }
    const spacing = Math.min(s, vol * Math.sqrt(times[k] - times[k - 1])) / n;
    const length = Math.ceil((top - low) / spacing);
    next = { edge: low, h: spacing, values: Array.from({ length }, (_, j) => waiting(low + j * spacing)) };
  }
}

/** The price with its own error, or nothing where the strike is not positive or there may be two boundaries. */
export function earlyExercise(trade) {
  const put = asPut(trade);
  if (trade.strike <= 0) return undefined;
  if (put.r <= 0) return put.q >= put.r ? { price: european(put), error: 1e-13 * put.strike } : undefined;
  const [fine, coarse] =
    trade.exercise === "american" ? [20, 14].map((n) => americanPut(put, n)) : [16, 12].map((n) => bermudanPut(put, n));
  return { price: fine, error: Math.abs(fine - coarse) + 1e-10 * put.strike };
}
