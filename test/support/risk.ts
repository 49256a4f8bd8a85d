// What the tests of src/risk share: a pool that works in this thread, and Black and Scholes' formula.
import erfc from "@stdlib/math-base-special-erfc";
import { runHere } from "../../src/pricing/run.js";
import { load, start } from "../../src/pricing/tasks.js";

const run = (task) => load(task.kind).then(() => runHere(start(task)));

export const here = {
  pool: {
    run,
    price: (input) => run({ kind: "price", input }),
    greeks: (input) => run({ kind: "greeks", input }),
  },
};

/** A `terms…` argument that names each of an object's terms. Lists go in as rows. */
export function items(terms) {
  const range = (value) => (!Array.isArray(value) ? [[value]] : Array.isArray(value[0]) ? value : [value]);
  return Object.entries(terms).flatMap(([name, value]) => (value === undefined ? [] : [[[name]], range(value)]));
}

const cdf = (x) => erfc(-x / Math.SQRT2) / 2;

export function closedForm({ type, spots: spot, strike, maturity, rate, vols: vol, dividends = 0 }) {
  const sign = type === "call" ? 1 : -1;
  const spread = vol * Math.sqrt(maturity);
  const [asset, cash] = [spot * Math.exp(-dividends * maturity), strike * Math.exp(-rate * maturity)];
  const d1 = Math.log(asset / cash) / spread + spread / 2;
  const density = Math.exp((-d1 * d1) / 2) / Math.sqrt(2 * Math.PI);
  return {
    price: sign * (asset * cdf(sign * d1) - cash * cdf(sign * (d1 - spread))),
    delta: (sign * asset * cdf(sign * d1)) / spot,
    gamma: (asset * density) / (spot * spot * spread),
    vega: asset * density * Math.sqrt(maturity),
    rho: sign * maturity * cash * cdf(sign * (d1 - spread)),
  };
}

/** The right to give the second asset for the first (Margrabe 1978). */
export function exchangePrice({ spots, vols: [a, b], correlation, maturity }) {
  const vol = Math.sqrt(a * a + b * b - 2 * correlation * a * b);
  return closedForm({ type: "call", spots: spots[0], strike: spots[1], maturity, rate: 0, vols: vol }).price;
}

export const ONE = { type: "put", spots: 100, strike: 100, maturity: 1, rate: 0.05, vols: 0.2 };
export const EXCHANGE = {
  ...{ type: "call", spots: [100, 95], weights: [1, -1], strike: 0, maturity: 1, rate: 0.03 },
  ...{ vols: [0.3, 0.2], correlation: 0.4, tolerance: 1e-9 },
};
