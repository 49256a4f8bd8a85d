// Asians and digitals by methods that share no code with the product. `averageTimes` must be a list of years.
import { equalAssets } from "./equal-assets.js";
import { geometricAsOne, marketOf, median } from "./market-oracles.js";
import { normal, spelledOut } from "./oracles.js";
import { seeds } from "./trades.js";

const REACH = 8;
const bell = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** What the contract pays on average if it is in the money by a·exp(s z) + b, for a standard normal z. */
function expected({ payout }, a, b, s) {
  if (a * b >= 0) return a + b > 0 ? (payout ?? a * Math.exp((s * s) / 2) + b) : 0;
  const [d, sign] = [Math.log(-a / b) / s, Math.sign(a)];
  if (payout) return payout * normal(sign * d);
  return a * Math.exp((s * s) / 2) * normal(sign * (d + s)) + b * normal(sign * d);
}

/** The average less the strike, for a call, is `known` + Σ amount × exp(x of the asset at the time). */
function termsOf(input) {
  const [trade, market] = input.payoff === "geometric" ? geometricAsOne(input) : [spelledOut(input), marketOf(input)];
  const { averageTimes = [trade.maturity], pastAverage = 0, weights, strike, type } = trade;
  const [sign, share] = [type === "call" ? 1 : -1, 1 / averageTimes.length];
  let known = -sign * strike;
  const terms = [];
  for (const time of averageTimes) {
    if (time < 0) known += sign * share * pastAverage;
    else {
      weights.forEach((weight, asset) => {
        const amount = sign * share * weight * median(market, asset, time);
        known += sign * share * weight * market.escrow(asset, time) + (time === 0 ? amount : 0);
        if (time > 0) terms.push({ asset, time, amount });
      });
    }
  }
  const covariance = (p, q) => market.covariance(p.asset, q.asset, Math.min(p.time, q.time));
  return { known, terms, covariance, discount: market.discount(trade.maturity) };
}

/**
 * One lognormal asset, or a geometric basket (Carverhill and Clewlow 1990). The sum of the fixings from k on, over the
 * asset's growth until k − 1, is eˣ (amount + the same from k + 1 on), so the density of its logarithm comes from one
 * convolution a fixing. The trapezoidal rule takes `fineness` nodes to a deviation of the narrower Gaussian beside it.
 */
export function asianByConvolution(trade, fineness = 2) {
  const { known, terms, covariance, discount } = termsOf(trade);
  const variances = terms.map((term) => covariance(term, term));
  const steps = variances.map((variance, k) => Math.sqrt(variance - (variances[k - 1] ?? 0)));
  let [sums, masses] = [[Math.abs(terms.at(-1).amount)], [1]];
  for (let k = terms.length - 1; k > 0; k--) {
    const [s, logs] = [steps[k], sums.map(Math.log)];
    const h = Math.min(s, steps[k - 1]) / fineness;
    const low = logs[0] - REACH * s;
    const next = new Float64Array(Math.ceil((logs.at(-1) + REACH * s - low) / h) + 1);
    logs.forEach((x, i) => {
      const [from, to] = [Math.max(0, Math.ceil((x - REACH * s - low) / h)), (x + REACH * s - low) / h];
      for (let j = from; j < to; j++) next[j] += (masses[i] * h * bell((low + j * h - x) / s)) / s;
    });
    const kept = seeds(next.length).filter((j) => next[j] > 1e-19);
    sums = kept.map((j) => Math.abs(terms[k - 1].amount) + Math.exp(low + j * h));
    masses = kept.map((j) => next[j]);
  }
  const sign = Math.sign(terms[0].amount);
  return discount * sums.reduce((total, x, i) => total + masses[i] * expected(trade, sign * x, known, steps[0]), 0);
}

/** A few assets and fixings: a closed form in the last asset's last move, and nodes h apart in all the other moves. */
export function averageByConditioning(trade, h) {
  const { known, terms, covariance, discount } = termsOf(trade);
  const rows = [];
  terms.forEach((term, i) => {
    const row = (rows[i] = []);
    for (let j = 0; j <= i; j++) {
      const left = row.reduce((rest, x, k) => rest - x * rows[j][k], covariance(term, terms[j]));
      row.push(j < i ? left / rows[j][j] : Math.sqrt(left));
    }
  });
  const z = [];
  const from = (i, fixed, room) => {
    const amount = terms[i].amount * Math.exp(seeds(i).reduce((x, k) => x + rows[i][k] * z[k], 0));
    if (i === terms.length - 1) return expected(trade, amount, fixed, rows[i][i]);
    let total = 0;
    for (let last = Math.floor(Math.sqrt(Math.max(0, room)) / h), n = -last; n <= last; n++) {
      const x = (z[i] = n * h);
      total += h * bell(x) * from(i + 1, fixed + amount * Math.exp(rows[i][i] * x), room - x * x);
    }
    return total;
  };
  return discount * from(0, known, REACH ** 2);
}

/** A digital on assets that are alike, as the slope of the vanilla by its strike. Their correlation must be above 0. */
export function alikeDigital({ payout, ...trade }, step) {
  const at = (k) => equalAssets({ ...trade, strike: trade.strike * (1 + k * step) }, 0.02);
  const slope = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step * trade.strike);
  return payout * (trade.type === "put" ? slope : -slope);
}

/**
 * A digital on the best or the worst of assets that are independent given some factors, with nodes h apart in those.
 * @param exposures each asset's correlation with each factor. Two assets need none.
 */
export function rainbowDigital(trade, exposures, h) {
  const { spots, strike, maturity, payout, payoff, type, weights = 1 } = trade;
  const market = marketOf(trade);
  const deviations = spots.map((_, i) => Math.sqrt(market.covariance(i, i, maturity)));
  if (!exposures) {
    const rho = market.covariance(0, 1, maturity) / (deviations[0] * deviations[1]);
    exposures = [[Math.sqrt(Math.abs(rho))], [Math.sign(rho) * Math.sqrt(Math.abs(rho))]];
  }
  const side = payoff === "best" ? 1 : -1;
  const limits = deviations.map(
    (s, i) => Math.log(strike / ((weights[i] ?? weights) * median(market, i, maturity))) / s,
  );
  const own = exposures.map((row) => Math.sqrt(1 - Math.hypot(...row) ** 2));
  const allTrail = (factor, rest) => {
    if (factor === exposures[0].length) return rest.reduce((chance, x, i) => chance * normal((side * x) / own[i]), 1);
    let total = 0;
    for (let x = -REACH; x <= REACH; x += h) {
      const moved = rest.map((limit, i) => limit - exposures[i][factor] * x);
      total += h * bell(x) * allTrail(factor + 1, moved);
    }
    return total;
  };
  const chance = allTrail(0, limits);
  return payout * market.discount(maturity) * (side === (type === "call" ? 1 : -1) ? 1 - chance : chance);
}
