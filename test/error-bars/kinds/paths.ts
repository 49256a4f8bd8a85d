// The paths engine, at a loose tolerance. Where the truth is another of our engines, it shares no code with the paths.
import { price } from "../../../src/library.js";
import { bridgedBarrier } from "../../support/bridged-barrier.js";
import { randomFactorTrade } from "../../support/factor-trades.js";
import { lasting, randomKouTrade, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { onMarket, plainTrade, withBarrier } from "../../support/market-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { twoFixings } from "../../support/transform-oracles.js";
import {
  geometricBarrier,
  geometricBarrierPrice,
  noTouch,
  noTouchPrice,
  shortNote,
  shortNotePrice,
} from "../../support/path-trades.js";
import { randomTrade } from "../../support/trades.js";
import { between, toShare } from "../truths.js";

const LOGNORMAL = [undefined, "escrowed", "proportional"];
const ANY_MARKET = { models: [...LOGNORMAL, "spot"], shapes: [undefined, "different"] };
const PAYOFFS = ["basket", "worst", "geometric", "best"];

const mellin = toShare(1e-7, mellinPrice);
const byGrids = (trade) => price({ ...trade, method: "auto", tolerance: 3e-5 });
const kind = (count, draw, truth, tolerance = 1e-3) => ({
  count,
  draw: (seed) => ({ ...draw(seed), method: "paths", tolerance }),
  truth,
});
const onCurves = (trade, seed) => onMarket(trade, seed, { ...ANY_MARKET, models: LOGNORMAL });

function asian(seed) {
  const trade = onCurves(plainTrade(seed, 1 + (seed % 3)), seed);
  return { ...trade, averageTimes: [1 / 365, trade.maturity / 2, trade.maturity] };
}

function hestonBasket(seed) {
  const { vols, ...trade } = plainTrade(seed, 2);
  const variances = vols.map((vol) => vol ** 2);
  return { ...trade, model: "heston", rate: 0.02, v0: variances, theta: 0.07, kappa: 2, xi: [0.5, 0.3], rho: -0.6 };
}

/** An average of one fixing is the European, but keeps it from the conditional paths. */
const asAverage = (trade) => ({ ...trade, averageTimes: [trade.maturity] });

/** The mean of today's price and the last is half a European. */
function halfHeston({ averageTimes, ...trade }) {
  const strike = 2 * trade.strike - trade.weights[0] * trade.spots[0];
  return mellinPrice({ ...trade, strike }) / averageTimes.length;
}

function kouAverage(seed) {
  const { weights, strike, ...trade } = lasting(randomKouTrade(seed, 1));
  return { ...trade, strike: strike / weights[0], averageTimes: [0.4 * trade.maturity, trade.maturity] };
}

function worstOfNote(seed) {
  const { spots, vols, correlation } = plainTrade(seed, 2 + (seed % 2), "worst");
  const note = { ...shortNote(seed), initialSpots: spots.map(() => 100), payoff: seed % 3 ? "worst" : "best" };
  return { ...note, spots: spots.with(0, note.spots[0]), vols, correlation };
}

export const PATHS = {
  "paths, basket or spread": kind(14, (seed) => randomTrade(seed, 2 + (seed % 4)), byGrids),
  "paths, digital": kind(
    12,
    (seed) => ({ ...onCurves(plainTrade(seed, 3, PAYOFFS[seed % 4]), seed), payout: 1 }),
    byGrids,
  ),
  "paths, asian": kind(12, asian, byGrids, 3e-4),
  "paths, heston": kind(16, (seed) => randomVolatilityTrade(seed, "heston", 1), mellin),
  "paths, heston on 2": kind(
    6,
    (seed) => asAverage({ ...randomVolatilityTrade(seed, "heston", 2, "geometric"), correlation: 0 }),
    mellin,
  ),
  "paths, heston basket": kind(
    4,
    hestonBasket,
    (trade) => price({ ...trade, method: "galerkin", tolerance: 1e-4 }),
    4e-4,
  ),
  "paths, correlated heston": kind(
    4,
    (seed) => asAverage({ ...hestonBasket(seed), xi: [0.9, 0.6], type: "put", payoff: "worst", weights: 1 }),
    ({ averageTimes, ...trade }) => price({ ...trade, tolerance: 2e-4 }),
  ),
  "paths, heston average": kind(
    12,
    (seed) => {
      const trade = randomVolatilityTrade(seed, "heston", 1);
      return { ...trade, averageTimes: [0, trade.maturity] };
    },
    toShare(1e-7, halfHeston),
    3e-4,
  ),
  "paths, kou average": kind(10, kouAverage, (trade) => between(twoFixings(trade, 400), twoFixings(trade, 200))),
  "paths, kou basket": kind(4, (seed) => lasting(randomKouTrade(seed, 2)), mellin),
  "paths, note on 2 or 3": kind(10, worstOfNote, byGrids),
  "paths, heston barrier": kind(6, (seed) => randomFactorTrade("hestonBarrier", seed), byGrids, 5e-3),
  "paths, kou": kind(14, (seed) => randomKouTrade(seed, 1 + (seed % 3), "geometric"), mellin, 2e-3),
  "paths, barrier on 1": kind(
    14,
    (seed) => withBarrier(onMarket(plainTrade(seed, 1), seed, ANY_MARKET), seed),
    bridgedBarrier,
  ),
  "paths, barrier on a geometric": kind(10, geometricBarrier, toShare(1e-12, geometricBarrierPrice)),
  "paths, no touch on 2": kind(10, noTouch, toShare(1e-6, noTouchPrice), 4e-3),
  "paths, note": kind(12, shortNote, (trade) => between(shortNotePrice(trade), shortNotePrice(trade, 12))),
};
