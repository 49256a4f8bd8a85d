// Quotes made from an independent price, by bisection on Black and Scholes's formula.
import { blackScholes } from "./oracles.js";

export function impliedVol(option, price) {
  let [low, high] = [1e-4, 4];
  while (high - low > 1e-13) {
    const vols = (low + high) / 2;
    if (blackScholes({ ...option, vols }) > price) high = vols;
    else low = vols;
  }
  return low;
}

/** A grid with a row for each expiry. `terms` are a flat market and a model. */
export function surfaceOf(terms, oracle, expiries, strikes) {
  const { spots, rate, dividends = 0 } = terms;
  const volAt = (maturity, strike) => {
    const option = { type: strike < spots[0] ? "put" : "call", spots, strike, maturity, rate, dividends };
    return impliedVol(option, oracle({ ...terms, ...option }));
  };
  return [["expiry", ...strikes], ...expiries.map((time) => [time, ...strikes.map((strike) => volAt(time, strike))])];
}
