// Curves, cash dividends and quantos. Each kind keeps to one engine.
import { bridgedBarrier } from "../../support/bridged-barrier.js";
import { convolvedPair } from "../../support/convolution-pair.js";
import { convolved } from "../../support/convolution.js";
import { randomKouTrade, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { flatTrade, geometricAsOne, inUnitsOfLast } from "../../support/market-oracles.js";
import { onMarket, plainTrade, underlyingOf, withBarrier } from "../../support/market-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { asOneAsset, blackScholes, europeanByConditioning, notionalOf } from "../../support/oracles.js";
import { factorIntegral, randomRainbow, stulz } from "../../support/rainbows.js";
import { randomTrade, seeded } from "../../support/trades.js";
import { between, toShare, withSpacing } from "../truths.js";

const LOGNORMAL = [undefined, "escrowed", "escrowed", "proportional"];
const PROPORTIONAL = [undefined, "proportional"];
const ANY_MODEL = [...LOGNORMAL, "spot", "spot"];
const ONE_SHAPE = [undefined, "same"];
const ANY_SHAPE = [undefined, "same", "different", "different"];
const EARLY = ["american", "american", "bermudan"];

/** Whether some asset's total variance is flat over a stretch that starts within the life. */
const standsStill = ({ volCurve: rows = [], maturity }) =>
  rows.slice(1).some(([to, ...vols], k) => {
    const [from, ...before] = rows[k];
    return from < maturity && vols.some((vol, i) => vol ** 2 * to - before[i] ** 2 * from < 1e-14);
  });

const kind = (count, flat, options, truth) => ({ count, draw: (seed) => onMarket(flat(seed), seed, options), truth });
const european = (count, flat, truth, shapes = ANY_SHAPE) =>
  kind(count, flat, { models: LOGNORMAL, shapes }, (trade, seed) => {
    const { price, error } = truth(flatTrade(trade), seed);
    // A forward volatility of 0 is the root of the table's rounding, and covariances are no surer than that.
    return { price, error: error + (standsStill(trade) ? 3e-9 * notionalOf(trade) : 0) };
  });
const early = (count, flat, options, truth) => kind(count, flat, { exercise: EARLY, ...options }, truth);

/** Draws again until the trade is one that is wanted. */
function only(isWanted, { draw, ...rest }) {
  const wanted = (seed) => (isWanted(draw(seed)) ? draw(seed) : wanted(seed + 1_000_003));
  return { ...rest, draw: wanted };
}

const by = (method, { draw, ...rest }) => ({ ...rest, draw: (seed) => ({ ...draw(seed), method }) });
const one = (seed) => plainTrade(seed, 1);
const two = (seed) => plainTrade(seed, 2);
const rainbow = (seed) => plainTrade(seed, 2, seed % 2 ? "best" : "worst");
const geometric = (least, most) => (seed) => plainTrade(seed, least + (seed % (most - least + 1)), "geometric");
const oneFactorRainbow = (seed) => randomRainbow(seed, 3 + (seed % 4), { factors: 1 });

/** A basket of all but the last asset, against that one. */
const exchange = (assets) => (seed) => {
  const { weights, strike, ...trade } = plainTrade(seed, assets);
  const others = weights.slice(0, -1);
  const worth = underlyingOf({ spots: trade.spots.slice(0, -1), weights: others });
  const paid = (worth * strike) / underlyingOf({ ...trade, weights });
  return { ...trade, weights: [...others, -paid / trade.spots.at(-1)], strike: 0 };
};

/** A rainbow with a third asset that is too far behind ever to lead. */
function withIdleThird(seed) {
  const { spots, weights, vols, ...trade } = rainbow(seed);
  const third = { spots: [...spots, 100], weights: [...weights, trade.payoff === "best" ? 1e-3 : 1e3] };
  return { ...trade, ...third, vols: [...vols, 0.2], correlation: Math.max(-0.3, trade.correlation) };
}

/** Heston with a variance that reverts to its mean, and has no noise. */
function quietHeston(seed) {
  const { vols, ...trade } = one(seed);
  const { between: uniform } = seeded(seed);
  const variance = { v0: vols[0] ** 2, theta: uniform(0.15, 0.45) ** 2, kappa: uniform(0.3, 3) };
  return { ...trade, model: "heston", ...variance, xi: 0, rho: 0 };
}

const conditioned = (trade) => {
  const h = [1, 0.005, 0.05, 0.2][trade.spots.length - 1];
  return withSpacing(europeanByConditioning, h)(trade);
};
const mellin = toShare(1e-7, mellinPrice);
const onOne = (trade) => convolved(trade);
const onTwo = (trade) => convolvedPair(trade, trade.payoff === "basket" ? notionalOf(trade) : underlyingOf(trade));
const onFirstTwo = (trade) => onTwo({ ...trade, weights: trade.weights.slice(0, 2), spots: trade.spots.slice(0, 2) });
const asGeometric = (trade) => convolved(...geometricAsOne(trade));
function asExchange(trade) {
  const [reduced, market] = inUnitsOfLast(trade);
  return reduced.spots.length > 1 ? convolvedPair(reduced, notionalOf(trade), market) : convolved(reduced, market);
}

/** Whether a volatility curve has two pillars within the life, so that its shape counts. */
const hasShape = ({ volCurve, maturity }) => volCurve.length > 1 && volCurve[0][0] < maturity;

const SWEPT = { models: LOGNORMAL, shapes: ONE_SHAPE };
const SHAPED = { models: LOGNORMAL, shapes: ["different"] };
const SPOT = { models: ["spot"], shapes: ANY_SHAPE };
const tame = (options) => ({ ...options, tame: true });

const heston = european(15, (seed) => randomVolatilityTrade(seed, "heston", 1), mellin, [undefined]);
const kou = european(15, (seed) => randomKouTrade(seed, 1), mellin);

export const MARKETS = {
  "market, basket of 1 to 4": european(60, (seed) => randomTrade(seed, [1, 2, 2, 3, 3, 4][seed % 6]), conditioned),
  "market, geometric": european(
    15,
    geometric(2, 8),
    toShare(1e-13, (trade) => blackScholes(asOneAsset(trade))),
  ),
  "market, rainbow of 2": european(20, rainbow, toShare(1e-12, stulz)),
  "market, rainbow of 3 to 6": european(
    10,
    (seed) => oneFactorRainbow(seed).trade,
    (trade, seed) => {
      const { exposures } = oneFactorRainbow(seed);
      return between(factorIntegral(trade, exposures, 0.1, 1200), factorIntegral(trade, exposures));
    },
    ONE_SHAPE,
  ),
  "market, heston": by("combination", heston),
  "market, kou": by("galerkin", kou),
  "market, heston by transform": by("analytic", heston),
  "market, kou by transform": by("analytic", kou),

  "market, early on 1": by("combination", early(90, one, SWEPT, onOne)),
  "market, early on 2": early(25, two, tame(SWEPT), onTwo),
  "market, early geometric": early(10, geometric(2, 3), { ...SWEPT, models: PROPORTIONAL }, asGeometric),
  "market, early geometric of 4 to 6": early(8, geometric(4, 6), { models: PROPORTIONAL }, asGeometric),
  "market, early exchange of 2": early(15, exchange(2), { ...SWEPT, models: PROPORTIONAL }, asExchange),
  "market, early exchange of 3": early(6, exchange(3), tame({ ...SWEPT, models: PROPORTIONAL }), asExchange),
  "market, early rainbow on lattices": early(16, rainbow, tame({ models: LOGNORMAL }), onTwo),

  "market, early on 1, still variance": only(standsStill, early(20, one, SHAPED, onOne)),
  "market, spot dividends on 1": kind(30, one, SPOT, onOne),
  "market, spot dividends on 2": kind(10, (seed) => (seed % 3 ? two(seed) : rainbow(seed)), tame(SPOT), onTwo),
  "market, early on 1, spot dividends": by("combination", early(50, one, SPOT, onOne)),
  "market, early on 2, spot dividends": early(10, two, tame(SPOT), onTwo),
  "market, early on 2, shapes": only(hasShape, early(10, two, tame(SHAPED), onTwo)),
  "market, early geometric, shapes": only(
    hasShape,
    early(10, geometric(2, 3), { ...SHAPED, models: PROPORTIONAL }, asGeometric),
  ),
  "market, early exchange of 3, shapes": only(
    hasShape,
    early(4, exchange(3), tame({ ...SHAPED, models: PROPORTIONAL }), asExchange),
  ),
  "market, early rainbow of 2": early(16, rainbow, tame({ models: ANY_MODEL, shapes: ANY_SHAPE }), onTwo),
  "market, early rainbow of 3": early(4, withIdleThird, tame({ models: ANY_MODEL, shapes: ANY_SHAPE }), onFirstTwo),
  "market, barrier": {
    count: 40,
    draw: (seed) => withBarrier(onMarket(one(seed), seed, { models: ANY_MODEL, shapes: ANY_SHAPE }), seed),
    truth: bridgedBarrier,
  },
  "market, early heston": early(15, quietHeston, { models: ANY_MODEL }, onOne),
};
