import { spelledOut } from "./oracles.js";
import { expectClose } from "./pricing.js";
import { seeds } from "./trades.js";

/** Every Greek of `valueOf` by central differences. Spots move by `step` of themselves, the rest by `step`/2. */
export function differences(valueOf, input, step) {
  // The two halves of gamma and of cega ask for the same trades.
  const known = new Map();
  const value = (moved) => {
    const key = JSON.stringify(moved);
    if (!known.has(key)) known.set(key, valueOf(moved));
    return known.get(key);
  };
  const trade = spelledOut(input);
  const assets = seeds(trade.spots.length);
  const bump = (term, i, by, from = trade) => ({ ...from, [term]: from[term].map((x, k) => (k === i ? x + by : x)) });
  const slope = (moved, h) => (value(moved(h)) - value(moved(-h))) / (2 * h);
  const h = assets.map((i) => step * trade.spots[i]);
  const delta = (i, from) => slope((by) => bump("spots", i, by, from), h[i]);
  const correlated = (i, j) => (by) => ({
    ...trade,
    correlation: trade.correlation.map((row, a) =>
      row.map((x, b) => (a + b === i + j && a * b === i * j ? x + by : x)),
    ),
  });
  const aged = (by) => ({
    ...trade,
    maturity: trade.maturity - by,
    exerciseTimes: trade.exerciseTimes?.map((t) => t - by),
  });
  return {
    delta: assets.map((i) => delta(i, trade)),
    gamma: assets.map((i) =>
      assets.map((j) => (delta(i, bump("spots", j, h[j])) - delta(i, bump("spots", j, -h[j]))) / (2 * h[j])),
    ),
    vega: assets.map((i) => slope((by) => bump("vols", i, by), step / 2)),
    cega: assets.map((i) => assets.map((j) => (i === j ? 0 : slope(correlated(i, j), step / 2)))),
    theta: slope(aged, (step * trade.maturity) / 2),
    rho: slope((by) => ({ ...trade, rate: trade.rate + by }), step / 10),
  };
}

export function expectGreeks(found, expected, share) {
  for (const [name, values] of Object.entries(expected))
    expectClose(found[name], values, share, name === "gamma" ? 1e-4 : 0.1);
}
