// The paths engine on one thread: two notes to a tolerance, and time and memory against the number of dates.
// Run it alone with `node bench/paths.mjs` after `npm run build:library`.
import { price } from "../lib/index.js";
import { milliseconds, share, timed } from "./support/timing.mjs";

const PHOENIX = {
  ...{ type: "note", spots: [100, 100, 100], vols: [0.25, 0.3, 0.35], correlation: 0.5, dividends: 0.02, rate: 0.03 },
  ...{ maturity: 3, observationTimes: "quarterly", autocallBarrier: 1, coupon: 0.025, couponBarrier: 0.7 },
  ...{ memory: true, knockIn: 0.6, barrierTimes: "maturity", method: "paths" },
};
const FIVE = { ...PHOENIX, spots: [100, 100, 100, 100, 100], vols: [0.2, 0.25, 0.3, 0.35, 0.4] };

function row(trade) {
  const { result, ms } = timed(() => price(trade));
  const [error, paths] = [share(result.error, result.notional), result.steps.at(-1).points];
  return { price: result.price.toFixed(4), error, converged: result.converged, paths, ms: milliseconds(ms) };
}

console.table({
  "phoenix-five to 5e-4 (target 1 s)": row({ ...FIVE, tolerance: 5e-4 }),
  "phoenix to 1e-4": row({ ...PHOENIX, tolerance: 1e-4 }),
});

const byDates = [12, 48, 192, 768].map((dates) => {
  const barrierTimes = Array.from({ length: dates }, (_, k) => (3 * (k + 1)) / dates);
  const { paths, ms } = row({ ...PHOENIX, barrierTimes, level: 2 });
  const megabytes = Math.round(process.memoryUsage().rss / 2 ** 20);
  return { dates, paths, ms, "ns a path and date": Math.round((1e6 * ms) / paths / dates), "process MB": megabytes };
});
console.table(byDates);
