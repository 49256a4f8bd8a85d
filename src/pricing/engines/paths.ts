// Everything without early exercise, on up to 20 assets, by smoothed quasi-Monte Carlo. It comes last, since its digits
// are the dearest.
import { jobMaker } from "../../engines/paths/cost.js";
import { FLOWS } from "../../engines/paths/note.js";
import { PathsScheme } from "../../engines/paths/scheme.js";
import type { PathsProblem } from "../../engines/paths/solve.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, hasJumps, isRainbow } from "../../products/product.js";
import type { Engine, OutcomeRule } from "../engine.js";
import { BASKETS, CURVES, type Feature, LAW_AT_MATURITY } from "../features.js";
import { checkJumps, checkSpread } from "../powers.js";
import { greekRules } from "./path-greeks.js";

const MOST_ASSETS = 20;
const SETTLE_FOR = { smooth: 1e-4, jumping: 1e-3 };

function outcomes({ product }: ResolvedTrade, { solved }: PathsScheme): OutcomeRule {
  const problem: PathsProblem = { ...solved.problem, also: "flows" };
  // A path of strata is worth as many others.
  const { nodes = 1 } = problem.frame;
  const read: OutcomeRule["read"] = (values) => {
    const [likelihoods, ...sums] = values[0].map((_, place) => sum(values.map((own) => own[place])));
    const means = sums.map((total) => total / likelihoods);
    const dates = eventsOf(product, "observation").map(({ time }, k) => {
      const [couponChance, callChance, payment, value] = means.slice(FLOWS * k);
      return { time, couponChance, callChance, payment, value };
    });
    return { dates, lossChance: means[means.length - 1] };
  };
  return { problem, jobs: jobMaker(problem)(0, solved.points / nodes), read };
}

const settlesFor = (trade: ResolvedTrade, isAlone: boolean) =>
  isAlone && (hasJumps(trade.product) || trade.model.name === "kou") ? SETTLE_FOR.jumping : SETTLE_FOR.smooth;

/** The grids give 1e-4 on the best or worst of up to three lognormal assets. Where they decline, it is worth this work here. */
const FOR_THE_GRIDS = 3e9;

function cheapWork({ model, market, product }: ResolvedTrade, share: number): number | undefined {
  const isOfGrids = model.name === "blackscholes" && market.spots.length <= 3 && isRainbow(product.underlying.kind);
  return isOfGrids && share > SETTLE_FOR.smooth ? FOR_THE_GRIDS : undefined;
}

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
  cheapWork,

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
