// The same trades in QuantLib and in this library, one thread each, warm, with no cache of results. A miss is the
// distance from the reference price, as a share of notional.
import { price } from "../../lib/index.js";
import { milliseconds, reference, share, timed } from "../support/timing.mjs";
import { askQuantLib } from "./python.mjs";

const CASES = [
  ["dax5", 1e-7, ["MCEuropeanBasket", 65535]],
  ["thirty", 2e-6, ["MCEuropeanBasket", 262143]],
  ["two-american", 1e-5, ["Fd2dBlackScholesVanilla", 200, 200, 200]],
  ["dax5-american", 1e-5, ["MCAmericanBasket", 50, 10000]],
  ["heston", 1e-5, ["FdHestonVanilla", 100, 200, 100]],
  ["heston-american", 1e-5, ["FdHestonVanilla", 800, 200, 50]],
];

const named = process.argv.slice(2);
const rows = CASES.filter(([id]) => named.length === 0 || named.includes(id)).map(([id, tolerance, engine]) => {
  const { trade, price: truth, error } = reference(id);
  const theirs = askQuantLib("quantlib.py", { trade, engine });
  const { result, ms } = timed(() => price({ ...trade, tolerance }));
  return {
    trade: id,
    QuantLib: `${theirs.version} ${engine.join(" ")}`,
    "its ms": milliseconds(theirs.ms),
    "its miss": share(Math.abs(theirs.price - truth), result.notional),
    "our ms": milliseconds(ms),
    "our miss": share(Math.abs(result.price - truth), result.notional),
    "our error": share(result.error, result.notional),
    "reference's error": share(error, result.notional),
    ratio: Math.round(theirs.ms / ms),
  };
});
console.table(rows);
if (named.length === 0) for (const table of ["./one-asset.mjs", "./heston.mjs"]) await import(table);
