// Everything without early exercise, on up to 20 assets, by smoothed quasi-Monte Carlo. It comes last, since its digits
// are the dearest.
import { jobMaker, pathCost } from "../../engines/paths/cost.js";
import { FLOWS } from "../../engines/paths/note.js";
import { PathsScheme } from "../../engines/paths/scheme.js";
import type { PathsProblem } from "../../engines/paths/solve.js";
import { sum } from "../../math/vectors.js";
import { SCRAMBLES } from "../../methods/randomised-sobol.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf } from "../../products/product.js";
import { PricingError } from "../../trade/errors.js";
import { bumpedTrades } from "../bumps.js";
import type { Engine, GreekRule, OutcomeRule } from "../engine.js";
import { BASKETS, type Feature, LAW_AT_MATURITY } from "../features.js";
import { checkJumps, checkSpread } from "../powers.js";
import { CENTRAL, type Differencing } from "../stencils.js";

const MOST_ASSETS = 20;
const SETTLE_FOR = { smooth: 1e-4, jumping: 1e-3 };

const GREEKS_AIM = 2e-2;
/** The second rule of the Greeks has as many points in each scramble as take this work, within these bounds. */
const GREEK_POINTS = { work: 1.5e9, least: 256, most: 2 ** 14 };
/** Each rule has this many times the points of the one before. */
const GROWTH = 4;
/** The second rule may take this many work limits. */
const MOST_LIMITS = 3;
/** Without a factor a path's value jumps, and only wide bumps have enough paths between them. */
const WIDE_STEP = 2.5e-2;

/** The Feller ratio 2κθ/ξ² below which the variance lingers near 0, and Galerkin's wavelets seldom finish, by assets. */
const LEAST_FELLER = { two: 0.5, three: 4 };

/** Under `auto`, Galerkin shares these with the paths. A level or a time scheme is Galerkin's own. */
function isHestonBasket({ model, market, settings }: ResolvedTrade): boolean {
  return model.name === "heston" && market.spots.length > 1 && settings.level === undefined && !settings.timeScheme;
}

function isPreferred(trade: ResolvedTrade): boolean {
  const { kappa = [], theta = [], xi = [] } = trade.model.parameters;
  const least = xi.length === 2 ? LEAST_FELLER.two : LEAST_FELLER.three;
  const { tolerance = SETTLE_FOR.smooth } = trade.settings;
  const isWithinReach = trade.product.underlying.kind === "basket" && tolerance >= SETTLE_FOR.smooth;
  return isHestonBasket(trade) && isWithinReach && xi.some((noise, i) => 2 * kappa[i] * theta[i] < least * noise ** 2);
}

function hasJumpingPayoff({ product }: ResolvedTrade): boolean {
  return product.payoff.kind !== "vanilla" || !!barrierOf(product);
}

/** The price bends most over the next date's deviation, so a near date shortens the bumps. */
function differencing(trade: ResolvedTrade, { frame }: PathsProblem): Differencing {
  const { product } = trade;
  const next = eventsOf(product, "observation", "knockIn", "knockOut").find(({ time }) => time > 0);
  const step = frame.factor || product.maturity === 0 ? CENTRAL.step : WIDE_STEP;
  return { ...CENTRAL, step: step * (next ? next.time / product.maturity : 1) ** (1 / 8) };
}

/** The work of one point in every scramble, if the fewest points can be afforded. */
function affordableCost(problem: PathsProblem): number {
  const cost = SCRAMBLES * pathCost(problem);
  if (GREEK_POINTS.least * cost <= MOST_LIMITS * WORK_LIMIT) return cost;
  const size = `${problem.frame.axes.length} assets on ${sum(problem.counts)} time steps`;
  const need = `the Greeks of ${size} would take over ${MOST_LIMITS} times the work limit`;
  throw new PricingError("spots", `${need}. Use fewer assets or fewer dates.`);
}

/** Every bump is valued on the same paths. How many depends on their cost alone, so a ladder's rungs share them too. */
function* greekRules(trade: ResolvedTrade, { solved }: PathsScheme): Iterable<GreekRule> {
  // Gamma and cega alone take 3d² bumps. If those are too many, it is said before any is made.
  const fewest = new Array<ResolvedTrade>(3 * trade.market.spots.length ** 2).fill(trade);
  affordableCost({ ...solved.problem, trades: fewest, also: undefined });
  const { trades, read } = bumpedTrades(trade, differencing(trade, solved.problem));
  for (const bumped of trades) checkJumps(bumped, "a price that the Greeks need");
  const problem: PathsProblem = { ...solved.problem, trades, also: undefined };
  const affordable = 2 ** Math.floor(Math.log2(GREEK_POINTS.work / affordableCost(problem)));
  const most = trade.settings.level === undefined ? GREEK_POINTS.most : solved.points;
  const first = Math.max(GREEK_POINTS.least, Math.min(most, affordable)) / GROWTH;
  const make = jobMaker(problem);
  for (let points = first, jobs = make(0, first); ; jobs = jobs.concat(make(points, (points *= GROWTH)))) {
    const paths = SCRAMBLES * points;
    const means = (values: readonly (readonly number[])[]) =>
      trades.map((_, n) => sum(values.map((own) => own[n])) / paths);
    yield { problem, jobs, aim: GREEKS_AIM, read: (values) => read(means(values)) };
  }
}

function outcomes({ product }: ResolvedTrade, { solved }: PathsScheme): OutcomeRule {
  const problem: PathsProblem = { ...solved.problem, also: "flows" };
  const read: OutcomeRule["read"] = (values) => {
    const [likelihoods, ...sums] = values[0].map((_, place) => sum(values.map((own) => own[place])));
    const means = sums.map((total) => total / likelihoods);
    const dates = eventsOf(product, "observation").map(({ time }, k) => {
      const [couponChance, callChance, payment, value] = means.slice(FLOWS * k);
      return { time, couponChance, callChance, payment, value };
    });
    return { dates, lossChance: means[means.length - 1] };
  };
  return { problem, jobs: jobMaker(problem)(0, solved.points), read };
}

const CONTRACTS: readonly Feature[] = ["digital", "note", "fixing", "knockOut", "knockIn", "onDates", "rebate"];
const UNDERLYINGS: readonly Feature[] = [...BASKETS, "best", "worst", "scale"];

export const PATHS: Engine<PathsScheme> = {
  title: "Smoothed quasi-Monte Carlo paths",
  method: "paths",
  offers: [
    {
      features: ["blackscholes", "heston", "kou", ...UNDERLYINGS, ...CONTRACTS, ...LAW_AT_MATURITY, "spot"],
      assets: MOST_ASSETS,
    },
  ],
  isPreferred,
  isSecondTry: isHestonBasket,

  settlesFor: (trade, isAlone) =>
    isAlone && (hasJumpingPayoff(trade) || trade.model.name === "kou") ? SETTLE_FOR.jumping : SETTLE_FOR.smooth,

  *schemes(trade) {
    if (trade.product.maturity > 0) {
      checkJumps(trade, "the call's price");
      checkSpread(trade);
    }
    yield new PathsScheme(trade);
  },

  greekRules,
  outcomes,
};
