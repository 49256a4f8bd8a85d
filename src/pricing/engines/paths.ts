// Everything without early exercise, on up to 20 assets, by smoothed quasi-Monte Carlo. It comes last, since its digits
// are the dearest.
import { jobMaker, pathCost } from "../../engines/paths/cost.js";
import { type Frame, frameOf, leadOf } from "../../engines/paths/frame.js";
import { firstBend } from "../../engines/paths/mesh.js";
import { FLOWS } from "../../engines/paths/note.js";
import { PathsScheme } from "../../engines/paths/scheme.js";
import { othersOf, type PathsJob, type PathsProblem } from "../../engines/paths/solve.js";
import { openShare } from "../../engines/paths/window.js";
import { sum } from "../../math/vectors.js";
import { SCRAMBLES } from "../../methods/randomised-sobol.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, hasJumps, isRainbow } from "../../products/product.js";
import { PricingError } from "../../errors.js";
import { bumpedTrades } from "../bumps.js";
import type { Engine, GreekRule, OutcomeRule } from "../engine.js";
import { BASKETS, CURVES, type Feature, LAW_AT_MATURITY } from "../features.js";
import { checkJumps, checkSpread } from "../powers.js";
import { CENTRAL, type Differencing } from "../stencils.js";

const MOST_ASSETS = 20;
const SETTLE_FOR = { smooth: 1e-4, jumping: 1e-3 };

const GREEKS_AIM = 4e-2;
/** Noise falls slowly, so Greeks that are short of that aim may take this much. */
const GREEKS_WORK = 1.5 * WORK_LIMIT;
/** See `GreekRule`. */
const NEGLIGIBLE = { smooth: 1e-2, jumping: 5e-2 };
/** The second rule of the Greeks has as many points in each scramble as take this work, within these bounds. */
const GREEK_POINTS = { work: 1.5e9, least: 256, most: 2 ** 14 };
/** Each rule has this many times the points of the one before. */
const GROWTH = 2;
/**
 * Gamma and theta are the noisy Greeks. The bumps of the others are valued on this share of the paths, which is
 * less where ties for the worst or the best of many assets make gamma some six times as noisy as they are.
 */
const QUIET_SHARE = { usual: 1 / 4, withTies: 1 / 16 };
/** The second rule may take this many work limits. */
const MOST_LIMITS = 3;
/** Without a factor a path's value jumps, and only wide bumps have enough paths between them. */
const WIDE_STEP = 2.5e-2;
/** So it is too where no more than this share of the factor is open. */
const NARROW = 0.1;
/** A spot's bump is a tenth of its deviation until maturity, or a third of that until the price next bends. */
const SPOT_STEP = { most: 2.5e-2, untilNext: 9e-2 };

type Values = readonly (readonly number[])[];

const ALL = Array.from({ length: SCRAMBLES }, (_, scramble) => scramble);
const isOdd = (bits: number): boolean => bits > 0 && isOdd(bits >> 1) !== (bits % 2 === 1);
/** Balanced half-samples (McCarthy 1969), by the rows of a Hadamard matrix. Each is a standard error from the whole. */
const HALVES = ALL.slice(1).map((row) => ALL.filter((scramble) => isOdd(row & scramble)));

/** Gamma's noise comes from the paths that bend between its bumps, and falls as they widen. But the price itself bends too. */
function differencing(trade: ResolvedTrade, { factor, open = 1 }: Frame): Differencing {
  const { maturity } = trade.product;
  if (maturity === 0) return CENTRAL;
  const spotStep = Math.min(SPOT_STEP.most, SPOT_STEP.untilNext * Math.sqrt(firstBend(trade) / maturity));
  return { ...CENTRAL, step: factor && open > NARROW ? CENTRAL.step : WIDE_STEP, spotStep, isDiagonal: true };
}

/** The price's problem, with the frame that suits its Greeks. */
function forGreeks(trade: ResolvedTrade, problem: PathsProblem): PathsProblem {
  const frame = { ...frameOf(trade), lead: leadOf(trade) };
  const isWindowed = trade.market.surfaces && frame.factor && trade.product.maturity > 0;
  const open = isWindowed ? openShare({ ...problem, frame }) : undefined;
  return { ...problem, frame: { ...frame, open }, also: undefined, controls: undefined };
}

/** The work of one point in every scramble, if the fewest points can be afforded. */
function affordableCost(problem: PathsProblem): number {
  const cost = SCRAMBLES * pathCost(problem);
  if (GREEK_POINTS.least * cost <= MOST_LIMITS * WORK_LIMIT) return cost;
  const size = `${problem.frame.axes.length} assets on ${sum(problem.counts)} time steps`;
  const need = `the Greeks of ${size} would take over ${MOST_LIMITS} times the work limit`;
  throw new PricingError("spots", `${need}. Use fewer assets or fewer dates.`);
}

/** Every bump is valued on the same paths. So are the rungs of a ladder, as far as each goes. */
function* greekRules(trade: ResolvedTrade, { solved }: PathsScheme): Iterable<GreekRule> {
  // Gamma and cega alone take 2d² bumps. If those are too many, it is said before any is made.
  const fewest = new Array<ResolvedTrade>(trade.settings.isNetOnly ? 1 : 2 * trade.market.spots.length ** 2).fill(
    trade,
  );
  affordableCost({ ...solved.problem, trades: fewest, also: undefined });
  const framed = forGreeks(trade, solved.problem);
  const bumps = bumpedTrades(trade, differencing(trade, framed.frame));
  for (const bumped of bumps.trades) checkJumps(bumped, "a price that the Greeks need");
  const isNoisy = ({ product, market }: ResolvedTrade) =>
    product.maturity !== trade.product.maturity || market.spots.some((spot, i) => spot !== trade.market.spots[i]);
  const noisy = [trade, ...bumps.trades.filter(isNoisy)];
  const quiet = bumps.trades.filter((bumped) => !isNoisy(bumped));
  const problem: PathsProblem = { ...framed, trades: noisy, others: quiet };
  const hasTies = isRainbow(trade.product.underlying.kind) && trade.market.spots.length > 3;
  const share = QUIET_SHARE[hasTies ? "withTies" : "usual"];
  const cost = affordableCost(problem) + share * affordableCost(othersOf(problem));
  // Net Greeks take under half the bumps, and need no more points for that.
  const work = GREEK_POINTS.work / (trade.settings.isNetOnly ? 2 : 1);
  const affordable = 2 ** Math.floor(Math.log2(work / cost));
  const most = trade.settings.level === undefined ? GREEK_POINTS.most : solved.points / QUIET_SHARE.usual;
  const first = Math.max(GREEK_POINTS.least, Math.min(most, affordable)) / GROWTH;
  const negligible = hasJumps(trade.product) ? NEGLIGIBLE.jumping : NEGLIGIBLE.smooth;
  const [ofNoisy, ofQuiet] = [jobMaker(problem), jobMaker(othersOf(problem))];
  const make = (from: number, to: number): PathsJob[] => [
    ...ofNoisy(from, to),
    ...ofQuiet(share * from, share * to).map((job) => ({ ...job, isForOthers: true })),
  ];
  for (let points = first, jobs = make(0, first); ; jobs = jobs.concat(make(points, (points *= GROWTH)))) {
    const [own, count] = [jobs, points];
    const from = (values: Values, scrambles: readonly number[]) => {
      const changes = new Map<ResolvedTrade, number>();
      for (const trades of [noisy, quiet]) {
        const isQuiet = trades === quiet;
        const kept = values.filter((_, k) => !!own[k].isForOthers === isQuiet && scrambles.includes(own[k].scramble));
        const paths = scrambles.length * count * (isQuiet ? share : 1);
        trades.forEach((bumped, n) => changes.set(bumped, sum(kept.map((sums) => sums[n] - sums[0])) / paths));
      }
      return bumps.read(bumps.trades.map((bumped) => changes.get(bumped) as number));
    };
    yield {
      ...{ problem, jobs, aim: GREEKS_AIM, negligible, mostWork: GREEKS_WORK },
      read: (values) => from(values, ALL),
      resamples: (values) => HALVES.map((half) => from(values, half)),
    };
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

const settlesFor = (trade: ResolvedTrade, isAlone: boolean) =>
  isAlone && (hasJumps(trade.product) || trade.model.name === "kou") ? SETTLE_FOR.jumping : SETTLE_FOR.smooth;

const CONTRACTS: readonly Feature[] = ["digital", "note", "fixing", "knockOut", "knockIn", "onDates", "rebate"];
const SMILE_MARKETS = CURVES.filter((feature) => feature !== "escrowed");
const UNDERLYINGS: readonly Feature[] = [...BASKETS, "best", "worst", "scale"];

export const PATHS: Engine<PathsScheme> = {
  title: "Smoothed quasi-Monte Carlo paths",
  method: "paths",
  offers: [
    {
      features: ["blackscholes", "heston", "kou", ...UNDERLYINGS, ...CONTRACTS, ...LAW_AT_MATURITY, "spot"],
      assets: MOST_ASSETS,
    },
    { features: ["localvol", ...UNDERLYINGS, ...CONTRACTS, ...SMILE_MARKETS], assets: MOST_ASSETS },
  ],

  settlesFor,

  *schemes(trade) {
    if (trade.product.maturity > 0) {
      checkJumps(trade, "the call's price");
      checkSpread(trade);
    }
    yield new PathsScheme(trade, trade.settings.tolerance ?? settlesFor(trade, true));
  },

  greekRules,
  outcomes,
};
