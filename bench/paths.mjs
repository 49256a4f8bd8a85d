// The paths engine on one thread: notes to a tolerance, trades on smiles, Greeks against the series', and time and memory against the number of dates.
// Run it alone with `node bench/paths.mjs` after `npm run build:library`.
import { greeks, price } from "../lib/index.js";
import { milliseconds, share, timed } from "./support/timing.mjs";

const PHOENIX = {
  ...{ type: "note", spots: [100, 100, 100], vols: [0.25, 0.3, 0.35], correlation: 0.5, dividends: 0.02, rate: 0.03 },
  ...{ maturity: 3, observationTimes: "quarterly", autocallBarrier: 1, coupon: 0.025, couponBarrier: 0.7 },
  ...{ memory: true, knockIn: 0.6, barrierTimes: "maturity", method: "paths" },
};
const FIVE = { ...PHOENIX, spots: [100, 100, 100, 100, 100], vols: [0.2, 0.25, 0.3, 0.35, 0.4] };

const BASKET = { type: "put", strike: 100, maturity: 1, rate: 0.03, correlation: 0.5, method: "paths" };

/** Made-up skews. */
function smiles(assets) {
  const quotes = (asset) =>
    [0.25, 0.5, 1, 2].flatMap((expiry) =>
      [50, 60, 70, 80, 90, 100, 110, 125, 150].map((strike) => {
        const x = Math.log(strike / 100);
        return [asset, expiry, strike, 0.2 + 0.02 * (asset % 5) - 0.15 * x + 0.05 * x * x];
      }),
    );
  const spots = Array(assets).fill(100);
  return { spots, volSurface: [["asset", "expiry", "strike", "vol"], ...spots.flatMap((_, i) => quotes(i + 1))] };
}

function row(trade) {
  const { result, ms } = timed(() => price(trade));
  const [error, paths] = [share(result.error, result.notional), result.steps.at(-1).points];
  return { price: result.price.toFixed(4), error, converged: result.converged, paths, ms: milliseconds(ms) };
}

console.table({
  "phoenix-five to 5e-4 (target 1 s)": row({ ...FIVE, tolerance: 5e-4 }),
  "phoenix to 1e-4": row({ ...PHOENIX, tolerance: 1e-4 }),
  "a phoenix on five smiles": row({ ...PHOENIX, ...smiles(5), vols: undefined, maturity: 2 }),
  "an Asian basket on five smiles": row({ ...BASKET, ...smiles(5), averageTimes: "monthly" }),
  "a European basket on ten smiles": row({ ...BASKET, ...smiles(10) }),
});

// Like for like: each method's price to 1e-4, and then all its Greeks.
const [series, simulated] = ["spectral", "paths"].map((method) =>
  timed(() => greeks({ ...PHOENIX, method, tolerance: 1e-4 })),
);
console.table({
  "phoenix to 1e-4 with all its Greeks (target 30 times)": {
    "spectral ms": milliseconds(series.ms),
    "paths ms": milliseconds(simulated.ms),
    times: Math.round(simulated.ms / series.ms),
    "paths' greeksError": simulated.result.greeksError.toFixed(3),
  },
});

const byDates = [12, 48, 192, 768].map((dates) => {
  const barrierTimes = Array.from({ length: dates }, (_, k) => (3 * (k + 1)) / dates);
  const { paths, ms } = row({ ...PHOENIX, barrierTimes, level: 2 });
  const megabytes = Math.round(process.memoryUsage().rss / 2 ** 20);
  return { dates, paths, ms, "ns a path and date": Math.round((1e6 * ms) / paths / dates), "process MB": megabytes };
});
console.table(byDates);
