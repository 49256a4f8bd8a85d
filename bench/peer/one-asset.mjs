// One lognormal asset against QuantLib's best engines, as in compare.mjs. Our time is that of the whole call, the checking
// of the terms included. QuantLib's is that of NPV() on an option and a market that are already built.
import { price } from "../../lib/index.js";
import { inTurns, milliseconds, reference, share } from "../support/timing.mjs";
import { askQuantLib } from "./python.mjs";

const CASES = [
  ["american-put", 1e-7, ["QdFpAmerican", "fastScheme"]],
  ["american-put", 1e-9, ["QdFpAmerican", "highPrecisionScheme"]],
  ["down-out-call", 1e-9, ["AnalyticBarrier"]],
  ["spot-dividends-put", 2e-6, ["FdBlackScholesVanilla", 1600, 800]],
];

const rows = CASES.map(([id, tolerance, engine]) => {
  const { trade, price: truth } = reference(id);
  const terms = { ...trade, tolerance };
  const ask = () => askQuantLib("one-asset.py", { trade, engine });
  const { theirs, result, ms } = inTurns(ask, () => price(terms));
  return {
    trade: id,
    QuantLib: `${theirs.version} ${engine.join(" ")}`,
    "its ms": milliseconds(theirs.ms),
    "its miss": share(Math.abs(theirs.price - truth), result.notional),
    "our tolerance": tolerance,
    "our ms": milliseconds(ms),
    "our miss": share(Math.abs(result.price - truth), result.notional),
    "our error": share(result.error, result.notional),
    ratio: Number((theirs.ms / ms).toPrecision(2)),
  };
});
console.table(rows);
