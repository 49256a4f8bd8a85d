// The ADI grids on one thread: the product's prices, and then sparse against full grids and the cost by a grid's shape.
// Errors are shares of notional. Run it alone with `node bench/models.mjs` after `npm run build:library`.
import { tsImport } from "tsx/esm/api";
import { greeks, price } from "../lib/index.js";
import { milliseconds, reference, share, timed } from "./support/timing.mjs";

const IDS = ["heston", "heston-american", "heston-down-out", "heston-put-on-call", "stein-correlated", "fx-ten-years"];

console.table(
  IDS.map((id) => {
    const { trade, price: truth } = reference(id);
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

const { printGrids } = await tsImport("./support/models-figures.ts", import.meta.url);
printGrids();
