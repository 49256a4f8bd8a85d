// Local volatility on paths, against engines that share no code with them: on lognormal twins, or on the grids.
import { price } from "../../../src/library.js";
import { displacedBarrier, displacedBasket, rippledNote } from "../../support/smile-path-trades.js";

/** Of notional: how far the fitted model may be from the displaced one, where the payoff bends and where it jumps. */
const FIT = { bends: 2e-5, jumps: 2e-4 };

function twinned(count, pair, tolerance, fit, times = 1) {
  return {
    count,
    draw: (seed) => ({ ...pair(seed).trade, method: "paths", tolerance }),
    truth: (_, seed) => {
      const twin = price({ ...pair(seed).twin, tolerance: tolerance / 40 });
      if (twin.method === "paths") throw new Error("The twin must not be priced by paths.");
      return { price: times * twin.price, error: times * twin.error + fit * (pair(seed).trade.payout ?? 100) };
    },
  };
}

export const SMILE_PATHS = {
  "smile paths, basket": twinned(12, (seed) => displacedBasket(seed, [1, 4, 10][seed % 3]), 3e-4, FIT.bends),
  "smile paths, asian": twinned(
    10,
    (seed) => displacedBasket(seed, 1 + (seed % 3), { isAverage: true }),
    3e-4,
    FIT.bends,
  ),
  "smile paths, digital": twinned(
    10,
    (seed) => displacedBasket(seed, 1 + (seed % 3), { isDigital: true }),
    5e-3,
    FIT.jumps,
  ),
  "smile paths, barrier on dates": twinned(
    12,
    (seed) => displacedBarrier(seed, 1 + (seed % 3), false),
    1e-3,
    FIT.bends,
    2,
  ),
  "smile paths, continuous barrier": twinned(10, (seed) => displacedBarrier(seed, 1, true), 2e-3, FIT.bends, 2),
  "smile paths, stratified note": {
    count: 8,
    draw: (seed) => {
      const note = { ...rippledNote(seed, 2), barrierTimes: seed % 2 ? "maturity" : "monthly" };
      return { ...note, ...(seed % 4 === 0 && { payoff: "best" }), method: "paths", tolerance: 1e-3 };
    },
    truth: (trade) => price({ ...trade, method: "combination", tolerance: 1e-4 }),
  },
  "smile paths, rippled note": {
    count: 12,
    draw: (seed) => ({ ...rippledNote(seed, 1 + Number(seed % 4 === 0)), method: "paths", tolerance: 2e-3 }),
    truth: (trade) => price({ ...trade, method: "combination", tolerance: 1e-4 }),
  },
};
