// Notes and barriers watched on dates, warm and on one thread: the time to a tolerance, and with all the Greeks.
// Run it alone with `node bench/spectral.mjs` after `npm run build:library`.
import { greeks, price } from "../lib/index.js";
import { timed } from "./support/timing.mjs";

const VOLS = [[0.3], [0.25, 0.35], [0.25, 0.3, 0.35]];

const phoenix = (assets) => ({
  type: "note",
  spots: VOLS[assets - 1].map(() => 100),
  vols: VOLS[assets - 1],
  correlation: 0.5,
  dividends: 0.02,
  rate: 0.03,
  maturity: 3,
  observationTimes: "quarterly",
  autocallBarrier: 1,
  coupon: 0.025,
  couponBarrier: 0.7,
  memory: true,
  knockIn: 0.6,
  barrierTimes: "maturity",
});
const CALLABLE = { maturity: 2, autocallBarrier: 0, memory: false, callTimes: "quarterly" };

const CASES = [
  ["phoenix", price, phoenix(3), 1e-5],
  ["phoenix with its Greeks", greeks, phoenix(3), 1e-4],
  ["phoenix", price, phoenix(2), 1e-5],
  ["phoenix, knock-in watched daily", price, { ...phoenix(1), barrierTimes: "daily" }, 1e-5],
  ["the same for a year", price, { ...phoenix(2), maturity: 1, barrierTimes: "daily" }, 1e-4],
  ["phoenix, knock-in watched monthly", price, { ...phoenix(3), barrierTimes: "monthly" }, 1e-4],
  ["callable by its issuer", price, { ...phoenix(3), ...CALLABLE }, 1e-4],
];

for (const [name, solve, terms, tolerance] of CASES) {
  const { result, ms } = timed(() => solve({ ...terms, tolerance }));
  const { price: value, error, converged, method } = result;
  const figures = `${value.toFixed(6)} ± ${error.toExponential(1)}${converged ? "" : ", not converged"}`;
  console.log(
    `${name}, on ${terms.spots.length}, to ${tolerance.toExponential(0)} by ${method}: ${figures}, ${ms.toFixed(0)} ms`,
  );
}
