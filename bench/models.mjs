// The ADI grids on one thread: the product's prices, and then sparse against full grids and the cost by a grid's shape.
// Errors are shares of notional. Run it alone with `node bench/models.mjs` after `npm run build:library`.
import { tsImport } from "tsx/esm/api";
import { greeks, price } from "../lib/index.js";
import { milliseconds, reference, share, timed } from "./support/timing.mjs";

const IDS = ["heston", "heston-american", "heston-down-out", "heston-put-on-call", "stein-correlated", "fx-ten-years"];

console.table(
  IDS.map((id) => {
    const { trade: terms, price: truth } = reference(id);
    const trade = { ...terms, method: "combination" };
    const { result, ms } = timed(() => price({ ...trade, tolerance: 1e-5 }));
    const [error, miss] = [result.error, Math.abs(result.price - truth)].map((size) => share(size, result.notional));
    const withGreeks = id.startsWith("heston") ? milliseconds(timed(() => greeks(trade)).ms) : "";
    return {
      trade: id,
      ms: milliseconds(ms),
      error,
      miss,
      points: result.steps.at(-1).points,
      "Greeks ms": withGreeks,
    };
  }),
);

const market = { spots: [100, 100, 100], vols: [0.25, 0.3, 0.35], correlation: 0.5, dividends: 0.02, rate: 0.03 };
const note = { type: "note", maturity: 1, observationTimes: "quarterly", coupon: 0.025, knockIn: 0.65 };
console.table(
  Object.entries({ "reverse-convertible": "continuous", "reverse-convertible-daily": "daily" }).map(
    ([id, barrierTimes]) => {
      const { result, ms } = timed(() => price({ ...market, ...note, barrierTimes, tolerance: 1e-4 }));
      return { trade: id, ms: milliseconds(ms), error: share(result.error, result.notional) };
    },
  ),
);

const { displacedSurface } = await tsImport("../test/support/displaced.ts", import.meta.url);
const phoenix = {
  ...{ type: "note", maturity: 2, observationTimes: "quarterly", autocallBarrier: 1, knockIn: 0.6 },
  ...{ coupon: 0.025, couponBarrier: 0.7, memory: true, barrierTimes: "maturity" },
  ...{ spots: [100, 100, 100], correlation: 0.5, dividends: 0.02, rate: 0.03, tolerance: 1e-4 },
  volSurface: displacedSurface([0.2, 0.24, 0.26], (_, time) => 100 * Math.exp(0.01 * time)),
};
const onSmile = timed(() => price(phoenix));
console.table([{ trade: "smile-phoenix", ms: milliseconds(onSmile.ms), error: share(onSmile.result.error, 100) }]);

const quarterly = (count) => Array.from({ length: count }, (_, k) => [0.1 + k / 4, 1]);
const stock = (assets, dividends, terms) => ({
  type: "put",
  spots: [100, 95, 105].slice(0, assets),
  vols: [0.25, 0.3, 0.2].slice(0, assets),
  correlation: 0.4,
  strike: 100,
  maturity: dividends / 4,
  rate: 0.04,
  cashDividends: quarterly(dividends),
  dividendModel: "spot",
  exercise: "american",
  tolerance: 1e-4,
  ...terms,
});
const WITH_SPOT_DIVIDENDS = {
  "American, 8 dividends": stock(1, 8, { tolerance: 1e-5 }),
  "American, 2 dividends": stock(1, 2, { tolerance: 2e-6 }),
  "European basket of 2": stock(2, 4, { exercise: "european" }),
  "American basket of 2": stock(2, 4),
  "European worst of 3": stock(3, 4, { exercise: "european", payoff: "worst" }),
  "American basket of 3": stock(3, 4),
};

console.table(
  Object.entries(WITH_SPOT_DIVIDENDS).map(([name, trade]) => {
    const { result, ms } = timed(() => price(trade));
    const error = share(result.error, result.notional);
    return { "with spot dividends": name, ms: milliseconds(ms), error, points: result.steps.at(-1).points };
  }),
);

const { printGrids } = await tsImport("./support/models-figures.ts", import.meta.url);
printGrids();
