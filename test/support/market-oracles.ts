// The market that a trade's terms describe, written from the definitions and sharing no code with the product. Tables
// must be rows of numbers in order of time, in years.
import { spelledOut } from "./oracles.js";
import { seeds } from "./trades.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const entry = (term, i) => (Array.isArray(term) ? term[i] : term);
const column = (table, i) => table?.map((row) => [row[0], row[row.length > 2 ? i + 1 : 1]]);

/** value^power × time, from rows of a time and a value: linear between them from 0, and past the last its value holds. */
function accumulating(rows, power = 1) {
  const knots = [[0, 0], ...rows.map(([time, value]) => [time, value ** power * time])];
  return (t) => {
    const k = knots.findIndex(([time]) => time > t);
    if (k < 0) return rows.at(-1)[1] ** power * t;
    const [[from, low], [to, high]] = [knots[k - 1], knots[k]];
    return low + ((high - low) * (t - from)) / (to - from);
  };
}

export const zeroRates = ({ rate, rateCurve, discountCurve }) =>
  discountCurve?.map(([time, factor]) => [time, -Math.log(factor) / time]) ?? rateCurve ?? [[1, rate]];

/** Of asset i's own currency, times time. */
const ownRate = (trade, i) =>
  accumulating(trade.assetRates === undefined ? zeroRates(trade) : [[1, entry(trade.assetRates, i)]]);

export function zeroYields(trade, i) {
  const implied = ([time, forward]) => [time, (ownRate(trade, i)(time) - Math.log(forward / trade.spots[i])) / time];
  const flat = [[1, entry(trade.dividends ?? 0, i)]];
  return column(trade.forwardCurve, i)?.map(implied) ?? column(trade.dividendCurve, i) ?? flat;
}

/** Under Heston it is the mean of the variance, which is all there is to it if ξ = 0. */
function totalVariance(trade, i) {
  if (trade.model !== "heston") return accumulating(column(trade.volCurve, i) ?? [[1, entry(trade.vols, i)]], 2);
  const [v0, kappa, theta] = [trade.v0, trade.kappa, trade.theta].map((term) => entry(term, i));
  return (t) => theta * t - ((v0 - theta) * Math.expm1(-kappa * t)) / kappa;
}

/**
 * At time t asset i is `risky` × exp(x − variance/2) + `escrow`, with x normal and of mean 0. Under `spot` dividends x
 * also jumps, as the price falls by `drop`. `isCum` asks for the instant before the dividends of that time, and `breaks`
 * are the times up to the maturity at which anything jumps.
 */
export function marketOf(trade) {
  const { spots, maturity, fundingSpread = 0, dividendModel = "escrowed" } = trade;
  const { correlation } = spelledOut(trade);
  const rate = accumulating(zeroRates(trade));
  const logGrowths = spots.map((_, i) => {
    const [own, paid] = [ownRate(trade, i), accumulating(zeroYields(trade, i))];
    return (t) => own(t) - paid(t);
  });
  const variances = spots.map((_, i) => totalVariance(trade, i));
  /** ∫ σᵢσⱼ dt, or without j ∫ σᵢ dt. */
  const volIntegral = (t, i, j?) => {
    const ends = [0, ...(trade.volCurve ?? []).map(([time]) => time).filter((time) => time < t), t];
    const gain = (asset, k) => Math.max(0, variances[asset](ends[k + 1]) - variances[asset](ends[k]));
    return sum(ends.slice(1).map((to, k) => Math.sqrt(gain(i, k) * (j === undefined ? to - ends[k] : gain(j, k)))));
  };
  const schedules = spots.map((_, i) => (column(trade.cashDividends, i) ?? []).filter(([u]) => u > 0 && u <= maturity));
  const worth = (i, counts) => sum(schedules[i].map(([u, D]) => (counts(u) ? D * Math.exp(-logGrowths[i](u)) : 0)));
  const isPaid = (u, t, isCum) => (isCum ? u < t : u <= t);
  const isEscrowed = dividendModel === "escrowed";
  const tables = ["rateCurve", "discountCurve", "dividendCurve", "forwardCurve", "volCurve", "cashDividends"];
  const times = tables.flatMap((name) => trade[name] ?? []).map(([time]) => time);
  return {
    breaks: times.filter((time) => time > 0 && time <= maturity),
    discount: (t, _isCum?) => Math.exp(-rate(t) - fundingSpread * t),
    covariance: (i, j, t) => (i === j ? variances[i](t) : correlation[i][j] * volIntegral(t, i, j)),
    risky(i, t, isCum = false) {
      const quanto = trade.fxVols ? entry(trade.fxVols, i) * entry(trade.fxCorrelation, i) * volIntegral(t, i) : 0;
      return (spots[i] - worth(i, (u) => isEscrowed || isPaid(u, t, isCum))) * Math.exp(logGrowths[i](t) - quanto);
    },
    escrow: (i, t, isCum = false) =>
      isEscrowed ? worth(i, (u) => !isPaid(u, t, isCum)) * Math.exp(logGrowths[i](t)) : 0,
    drop: (i, t) => (dividendModel === "spot" ? sum(schedules[i].map(([u, D]) => (u === t ? D : 0))) : 0),
  };
}

/** What multiplies exp(x) in an asset's price. */
export const median = (market, i, t, isCum = false) =>
  market.risky(i, t, isCum) * Math.exp(-market.covariance(i, i, t) / 2);

/** Takes x just before an ex-time to x just after it. A price that falls to 0 has x = −∞. */
export function fallOf(market, i, t) {
  const [before, after, drop] = [median(market, i, t, true), median(market, i, t), market.drop(i, t)];
  return drop ? (x) => Math.log(Math.max(0, before * Math.exp(x) - drop) / after) : (x) => x;
}

/** The trade on a flat market that has the same discounting and the same law at maturity. */
export function flatTrade(trade) {
  const { rateCurve, discountCurve, dividendCurve, forwardCurve, volCurve, cashDividends, ...rest } = trade;
  const { dividendModel, assetRates, fxVols, fxCorrelation, fundingSpread, ...contract } = rest;
  const [market, T, assets] = [marketOf(trade), trade.maturity, seeds(trade.spots.length)];
  const rate = -Math.log(market.discount(T)) / T;
  const dividends = assets.map((i) => rate - Math.log(market.risky(i, T) / trade.spots[i]) / T);
  if (!volCurve) return { ...contract, rate, dividends };
  const vols = assets.map((i) => Math.sqrt(market.covariance(i, i, T) / T));
  const correlation = assets.map((i) => assets.map((j) => market.covariance(i, j, T) / (T * vols[i] * vols[j])));
  return { ...contract, rate, dividends, vols, correlation };
}

/** A geometric basket as a trade on one asset, and that asset's market. Dividends must be proportional. */
export function geometricAsOne(trade) {
  const [market, { weights }] = [marketOf(trade), spelledOut(trade)];
  const variance = (t) => sum(weights.flatMap((a, i) => weights.map((b, j) => a * b * market.covariance(i, j, t))));
  const risky = (_, t, isCum) =>
    weights.reduce((product, w, i) => product * median(market, i, t, isCum) ** w, Math.exp(variance(t) / 2));
  return [
    { ...trade, payoff: "basket", spots: [risky(0, 0, false)], weights: [1] },
    { ...market, risky, covariance: (_i, _j, t) => variance(t) },
  ];
}

/** A basket struck at 0 in units of its last asset, and the others' market in those units. Dividends as above. */
export function inUnitsOfLast(trade) {
  const [market, last] = [marketOf(trade), trade.spots.length - 1];
  const { covariance: c, risky, discount } = market;
  return [
    { ...trade, spots: trade.spots.slice(0, -1), weights: trade.weights.slice(0, -1), strike: -trade.weights[last] },
    {
      ...market,
      discount: (t, isCum) => discount(t) * risky(last, t, isCum),
      risky: (i, t, isCum) => risky(i, t, isCum) / risky(last, t, isCum),
      covariance: (i, j, t) => c(i, j, t) - c(i, last, t) - c(j, last, t) + c(last, last, t),
    },
  ];
}
