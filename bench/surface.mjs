// The time to fit a surface of 150 made-up quotes, warm and on one thread. Each run has its own spot, so no fit is kept.
// Run it alone with `node bench/surface.mjs` after `npm run build:library`.
import { price } from "../lib/index.js";
import { milliseconds, timed } from "./support/timing.mjs";

const EXPIRIES = [1 / 12, 2 / 12, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5];
const STRIKES = [60, 70, 75, 80, 85, 90, 95, 97.5, 100, 102.5, 105, 110, 115, 120, 130];

/** Gatheral and Jacquier's SSVI with an index's skew. */
function smile(strike, time) {
  const [rho, variance] = [-0.7, 0.04 * time];
  const skew = Math.log(strike / 100) / Math.sqrt(variance * (1 + variance));
  return Math.sqrt(0.02 * (1 + rho * skew + Math.sqrt((skew + rho) ** 2 + 1 - rho ** 2)));
}

const rows = [1e-6, 1e-4, 1e-3].map((rounding) => {
  const quote = (strike, time) => rounding * Math.round(smile(strike, time) / rounding);
  const volSurface = [["expiry", ...STRIKES], ...EXPIRIES.map((time) => [time, ...STRIKES.map((k) => quote(k, time))])];
  let spot = 100;
  const trade = { type: "put", strike: 100, maturity: 0, rate: 0, volSurface };
  const [fresh, kept] = [1e-9, 0].map((step) => timed(() => price({ ...trade, spots: [(spot += step)] })).ms);
  return {
    "quotes rounded to": rounding,
    "ms to read and fit (target 50)": milliseconds(fresh),
    "ms once fitted": milliseconds(kept),
  };
});
console.table(rows);
