// Heston against QuantLib's best, as in compare.mjs: a call's price, and the misfit of a calibration to 104 quotes.
import { calibrate, price } from "../../lib/index.js";
import { CALL, HESTON, MARKET } from "../support/heston.mjs";
import { inTurns, milliseconds } from "../support/timing.mjs";
import { askQuantLib } from "./python.mjs";

const trade = { ...CALL, ...HESTON, tolerance: 1e-9 };
const ask = () => askQuantLib("heston.py", { trade, market: MARKET });

function row(task, engine, part, compute) {
  const ours = inTurns(() => ask()[part], compute, 3);
  const { value, ms } = ours.theirs;
  return {
    task,
    QuantLib: engine,
    "its ms": milliseconds(ms),
    "its value": value,
    "our ms": milliseconds(ours.ms),
    "our value": ours.result,
    ratio: Number((ms / ours.ms).toPrecision(2)),
  };
}

const fit = () => calibrate({ ...MARKET, model: "heston" }).rmse;
console.table([
  row("call", "ExponentialFittingHeston", "price", () => price(trade).price),
  row("calibration", "LevenbergMarquardt on AnalyticHeston 64", "fit", fit),
]);
