// What all the Greeks cost, as a multiple of the price, on the analytic engines for one asset at the default accuracy.
import { greeks, price } from "../lib/index.js";
import { CALL, HESTON } from "./support/heston.mjs";
import { milliseconds, timed } from "./support/timing.mjs";

const PUT = { ...CALL, type: "put", vols: 0.2 };
const AMERICAN = { ...PUT, exercise: "american" };
const KOU = { model: "kou", vols: 0.2, jumpIntensity: 1, jumpUpProbability: 0.4, jumpUpRate: 10, jumpDownRate: 5 };
const DIVIDENDS = { cashDividends: [91, 274].map((days) => [days / 365, 3]) };
const TIMES = [1 / 12, 2 / 12, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5];
const RATES = { rate: undefined, rateCurve: TIMES.map((time) => [time, 0.055 - 0.015 * Math.exp(-time)]) };
const CURVES = { ...RATES, vols: undefined, volCurve: TIMES.map((time) => [time, 0.2 + 0.04 * Math.exp(-2 * time)]) };

const TRADES = {
  European: PUT,
  "European, curves": { ...PUT, ...CURVES, ...DIVIDENDS },
  digital: { ...PUT, payout: 10 },
  barrier: { ...CALL, vols: 0.2, barrierType: "down-out", barrier: 90 },
  American: AMERICAN,
  "American, yield": { ...AMERICAN, type: "call", dividends: 0.03 },
  "American, escrowed dividends": { ...AMERICAN, ...DIVIDENDS },
  "American, proportional dividends": { ...AMERICAN, ...DIVIDENDS, dividendModel: "proportional" },
  "American, spot dividends": { ...AMERICAN, ...DIVIDENDS, dividendModel: "spot" },
  "American, curves": { ...AMERICAN, ...CURVES, ...DIVIDENDS },
  Heston: { ...CALL, ...HESTON },
  "Heston, curve": { ...CALL, ...HESTON, ...RATES },
  "Schöbel–Zhu": { ...CALL, model: "schobelzhu", y0: 0.2, kappa: 2, theta: 0.2, xi: 0.2, rho: -0.6 },
  Kou: { ...CALL, ...KOU },
  "Kou, curves": { ...CALL, ...KOU, ...CURVES },
};

console.table(
  Object.entries(TRADES).map(([name, trade]) => {
    const [alone, all] = [price, greeks].map((call) => timed(() => call(trade)));
    return {
      trade: name,
      "price, ms": milliseconds(alone.ms),
      "with all Greeks, ms": milliseconds(all.ms),
      ratio: Number((all.ms / alone.ms).toPrecision(2)),
      "Greeks' error": all.result.greeksError.toExponential(0),
    };
  }),
);
