// The operations that paths take, at about a nanosecond each.
import { sum } from "../../math/vectors.js";
import { type SobolJob, sobolJobs } from "../../methods/randomised-sobol.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, isRainbow } from "../../products/product.js";
import { strikeCount } from "./controls.js";
import { SOBOL_DIMENSIONS } from "./draws.js";
import { trackKey } from "./local-volatility.js";
import { isWatchedAlways } from "./mesh.js";
import { motionsKey, pathKey, type PathsProblem, proxyOf } from "./solve.js";

/** Each is for one asset at one node or date, but the last four. */
const COST = {
  normal: 9,
  mixing: 0.4,
  lognormal: 1,
  heston: 16,
  localVolatility: 13,
  localBridge: 40,
  curve: 60,
  follow: 1,
  line: 3,
  exponential: 18,
  extreme: 350,
  jump: 80,
  path: 450,
  scramble: 700,
};
/** The sums of exponentials that a threshold takes, and that a barrier's look takes on average. */
const EVALUATIONS = { threshold: 3, look: 1.5 };
/** No job takes more than this, so that a worker can soon be given other work. */
const LONGEST_JOB = 3e7;

function valuationCost({ product, market }: ResolvedTrade, steps: number, isPlain: boolean): number {
  const d = market.spots.length;
  const isLines = d === 1 || isRainbow(product.underlying.kind);
  const evaluation = (d + 1) * COST.exponential;
  const [threshold, look] = [EVALUATIONS.threshold, EVALUATIONS.look].map((n) =>
    isLines ? (d + 2) * COST.line : n * evaluation,
  );
  const count = (...kinds: ("fixing" | "observation" | "knockIn" | "knockOut")[]) => eventsOf(product, ...kinds).length;
  const looks = isWatchedAlways(product)
    ? steps * (2 * look + (isLines ? 0 : COST.extreme + d * d) + (market.surfaces ? d * COST.localBridge : 0))
    : count("knockIn", "knockOut") * look;
  const payments =
    (2 * count("observation") + 1) * threshold +
    (count("fixing") * (isPlain ? 0.5 : EVALUATIONS.threshold + 2) + 1) * evaluation;
  return COST.path + steps * d * COST.follow + looks + payments;
}

/** Of one path on one mesh: for its random numbers, and for all else. */
function costParts({ trades, frame, counts, controls }: PathsProblem) {
  const [{ product, market, model }] = trades;
  const [d, steps] = [market.spots.length, sum(counts)];
  const [isHeston, isWatched] = [Number(model.name === "heston"), Number(isWatchedAlways(product))];
  const distinct = (key: (trade: ResolvedTrade) => string) => new Set([...new Set(trades)].map(key)).size;
  const jumps = (sum(frame.jumpCounts) + frame.jumpCounts.length) * COST.jump;
  const drawing = steps * d * (1 + isHeston + isWatched) * COST.normal + jumps;
  const mixing = steps * d * (d + 3) * (1 + 3 * isHeston + isWatched) * COST.mixing;
  const steppingCost = () => {
    if (!market.surfaces) return distinct(pathKey) * (steps * d * (isHeston ? COST.heston : COST.lognormal) + jumps);
    const tracks = market.spots.map((_, i) => distinct((trade) => motionsKey(trade) + trackKey(trade.market, i)));
    return sum(tracks) * steps * (frame.nodes ?? (frame.open ? 2 : 1)) * COST.localVolatility;
  };
  const isOnDates = market.surfaces && !isWatched;
  const curving = frame.nodes ? trades.length * d * COST.curve : 0;
  const controlling = strikeCount(controls?.options ?? []) * COST.exponential;
  const valuing =
    steppingCost() +
    curving +
    controlling +
    trades.length * valuationCost(trades[0], isOnDates ? counts.length : steps, !frame.factor);
  return { drawing: drawing + distinct(motionsKey) * mixing, valuing };
}

/** Of one point, for all of a problem's trades. */
export function pathCost(problem: PathsProblem): number {
  const { counts, also, proxy } = problem;
  const { drawing, valuing } = costParts(problem);
  if (also !== "coarse") return Math.ceil(drawing + valuing);
  const coarse = costParts({ ...problem, counts: counts.map((count) => count / 2) });
  const cheap = proxy && costParts(proxyOf(problem, proxy));
  const ofProxy = cheap ? cheap.valuing + proxy.ratio * (cheap.drawing + cheap.valuing) : 0;
  return Math.ceil(drawing + valuing + coarse.valuing + ofProxy);
}

/** Makes the jobs for points `first` to `end` − 1 of every scramble. */
export function jobMaker(problem: PathsProblem): (first: number, end: number) => SobolJob[] {
  const cost = pathCost(problem);
  const scrambling = Math.min(SOBOL_DIMENSIONS, sum(problem.counts) * problem.frame.axes.length) * COST.scramble;
  const longest = 2 ** Math.max(0, Math.floor(Math.log2(LONGEST_JOB / cost)));
  return (first, end) => sobolJobs([first, end], (points) => scrambling + points * cost, { longest });
}
