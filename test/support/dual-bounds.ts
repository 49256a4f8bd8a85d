// Monte Carlo bounds on an American put on a basket with one correlation for every pair and no dividends. A
// one-dimensional stand-in for the basket gives an exercise rule, which gives a lower bound, and a hedge, whose gains
// are a martingale and give Rogers's (2002) upper bound. Both bounds hold however poor the stand-in is.
import { spelledOut } from "./oracles.js";
import { seeded } from "./trades.js";

const NODES = 401;

/** The values of waiting, in today's money, at each date, on a grid in the log of the discounted basket. */
function standIn({ strike, rate, maturity }, basket, vol, dates) {
  const h = (12 * vol * Math.sqrt(maturity)) / (NODES - 1);
  const levels = Float64Array.from({ length: NODES }, (_, j) => basket * Math.exp((j - (NODES - 1) / 2) * h));
  const substeps = Math.ceil((3 * vol ** 2 * maturity) / dates / h ** 2);
  const down = (vol ** 2 * maturity) / dates / substeps / h ** 2 / (1 + Math.exp(-h));
  const waiting = [];
  let values = levels.map(() => 0);
  for (let date = dates; date > 0; date--) {
    values = values.map((value, j) =>
      Math.max(value, strike * Math.exp((-rate * maturity * date) / dates) - levels[j]),
    );
    for (let k = 0; k < substeps; k++) {
      values = values.map((v, j, u) =>
        j % (NODES - 1) ? v + down * (u[j - 1] - v + Math.exp(-h) * (u[j + 1] - v)) : v,
      );
    }
    waiting[date - 1] = values;
  }
  return (date, level) => {
    const x = Math.log(level / basket) / h + (NODES - 1) / 2;
    const j = Math.max(1, Math.min(NODES - 2, Math.round(x)));
    const u = waiting[date];
    const [first, second] = [(u[j + 1] - u[j - 1]) / 2, u[j + 1] - 2 * u[j] + u[j - 1]];
    const slope = (first + (x - j) * second) / h;
    const value = u[j] + (x - j) * first + ((x - j) ** 2 * second) / 2;
    return { value, delta: slope / level, gamma: (second / h ** 2 - slope) / level ** 2 };
  };
}

function summary(samples) {
  const mean = samples.reduce((a, b) => a + b) / samples.length;
  const variance = samples.reduce((total, x) => total + (x - mean) ** 2, 0) / (samples.length - 1);
  return { mean, standardError: Math.sqrt(variance / samples.length) };
}

/** The upper bound includes the most that exercising between the dates could add. */
export function americanPutBounds(input, { dates, paths, seed }) {
  const trade = spelledOut(input);
  const { vols, strike, rate, maturity } = trade;
  const rho = input.correlation;
  const dt = maturity / dates;
  const start = trade.spots.map((spot, i) => trade.weights[i] * spot);
  const total = (holdings) => holdings.reduce((a, b) => a + b);
  // Of the basket over one step, by the series of exp(ρσᵢσⱼ dt) − 1 to its second term.
  const variance = (holdings) => {
    let [first, second, own] = [0, 0, 0];
    holdings.forEach((x, i) => {
      const v = vols[i] ** 2 * dt;
      first += x * Math.sqrt(v);
      second += x * v;
      own += x * x * (v * (1 - rho) + (v * v * (1 - rho * rho)) / 2);
    });
    return rho * first ** 2 + (rho * second) ** 2 / 2 + own;
  };
  const waiting = standIn(trade, total(start), Math.sqrt(variance(start) / dt) / total(start), dates);
  const { normal } = seeded(seed);
  const [lower, upper] = [[], []];
  for (let path = 0; path < paths; path++) {
    const holdings = [...start];
    let [gains, best, stopped] = [0, 0, undefined];
    for (let date = 0; ; date++) {
      const basket = total(holdings);
      const exercised = Math.max(0, strike * Math.exp(-rate * date * dt) - basket);
      const { value, delta, gamma } = date < dates ? waiting(date, basket) : { value: -1 };
      if (exercised > 0 || date === dates) {
        best = Math.max(best, exercised - gains);
        if (exercised >= value) stopped ??= exercised - gains;
      }
      if (date === dates) break;
      const [expected, common] = [variance(holdings), Math.sqrt(rho) * normal()];
      vols.forEach((vol, i) => {
        holdings[i] *= Math.exp(vol * Math.sqrt(dt) * (common + Math.sqrt(1 - rho) * normal()) - (vol * vol * dt) / 2);
      });
      const move = total(holdings) - basket;
      gains += delta * move + (gamma * (move * move - expected)) / 2;
    }
    lower.push(stopped);
    upper.push(best - strike * Math.expm1(-rate * dt));
  }
  return { lower: summary(lower), upper: summary(upper) };
}
