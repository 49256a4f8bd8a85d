// The Greeks by paths: bumps on common paths, in groups that each get the share of the paths that their noise calls for.
import { jobMaker, pathCost } from "../../engines/paths/cost.js";
import { hasCurves } from "../../engines/paths/curves.js";
import { type Frame, frameOf, leadOf } from "../../engines/paths/frame.js";
import { firstBend } from "../../engines/paths/mesh.js";
import type { PathsScheme } from "../../engines/paths/scheme.js";
import type { PathsJob, PathsProblem } from "../../engines/paths/solve.js";
import { widestWindow } from "../../engines/paths/window.js";
import { PricingError } from "../../errors.js";
import { sum } from "../../math/vectors.js";
import { SCRAMBLES } from "../../methods/randomised-sobol.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Sensitivities } from "../../models/sensitivities.js";
import { eventsOf, hasJumps, isRainbow } from "../../products/product.js";
import { bumpedTrades } from "../bumps.js";
import type { GreekRule } from "../engine.js";
import { checkJumps } from "../powers.js";
import { CENTRAL, type Differencing, FORWARD } from "../stencils.js";

const AIM = 4e-2;
/** Noise falls slowly, so Greeks that are short of that aim may take this much. */
const MOST_WORK = 1.5 * WORK_LIMIT;
/** See `GreekRule`. */
const NEGLIGIBLE = { smooth: 1e-2, jumping: 5e-2 };
/** The second rule has as many points in each scramble as take this work, within these bounds. */
const POINTS = { work: 1e9, least: 256, most: 2 ** 14 };
/**
 * Gamma and theta are the noisy Greeks. The bumps of the others are valued on this share of the paths, which is
 * less where ties for the worst or the best of many assets make gamma some six times as noisy as they are, theta included.
 */
const QUIET_SHARE = { usual: 1 / 4, withTies: 1 / 16 };
/** The second rule may take this many work limits. */
const MOST_LIMITS = 3;
/** On smoothed paths, a first derivative takes one short bump. */
const SHORT_STEP = 1e-3;
/** Without a factor a path's value jumps, and only wide bumps have enough paths between them. */
const WIDE_STEP = 2.5e-2;
/** So it is too where no more than this share of the factor is open. */
const NARROW = 0.1;
/** A spot's bump is a tenth of its deviation until maturity, or a third of that until the price next bends. */
const SPOT_STEP = { most: 2.5e-2, untilNext: 9e-2 };
/**
 * Most of an autocallable's gamma noise comes from the few paths that are on the edge of a call, and else end in a loss.
 * Leaning towards those cut its variance to 0.4. Twice as much did no better.
 */
const TILT = 0.8;
/**
 * The nodes of the curves, which may be fewer where more assets average out their misses. Against the grids, on real and
 * made-up surfaces, a Greek's bias was about `bias` over their number.
 */
const CURVES = { nodes: [16, 8, 8], forMore: 6, bias: 0.12 };

type Values = readonly (readonly number[])[];

const ALL = Array.from({ length: SCRAMBLES }, (_, scramble) => scramble);
const isOdd = (bits: number): boolean => bits > 0 && isOdd(bits >> 1) !== (bits % 2 === 1);
/** Balanced half-samples (McCarthy 1969), by the rows of a Hadamard matrix. Each is a standard error from the whole. */
const HALVES = ALL.slice(1).map((row) => ALL.filter((scramble) => isOdd(row & scramble)));

/** How a rule on scrambled points is read and judged, given the Greeks of any of its scrambles. */
export function sampled(
  { product }: ResolvedTrade,
  read: (values: Values, scrambles: readonly number[]) => Sensitivities,
): Omit<GreekRule, "problem" | "jobs"> {
  return {
    ...{ aim: AIM, negligible: hasJumps(product) ? NEGLIGIBLE.jumping : NEGLIGIBLE.smooth, mostWork: MOST_WORK },
    read: (values) => read(values, ALL),
    resamples: (values) => HALVES.map((half) => read(values, half)),
  };
}

/**
 * A Heston variance that lingers at 0 feels a small rise of κθ only through rare jumps, which the paths do not sample. So κ
 * and θ move by these shares of 1/T or of themselves. The price is nearly a parabola in both.
 */
const REVERSION_STEP = { kappa: 0.1, theta: 0.25 };

function reversionBumps({ model, product }: ResolvedTrade): Differencing["bumps"] {
  if (model.name !== "heston") return undefined;
  const { kappa = [], theta = [], xi = [] } = model.parameters;
  const wide = (bump: number, i: number) => (2 * kappa[i] * theta[i] < xi[i] ** 2 / 4 ? bump : 0);
  return {
    kappa: kappa.map((own, i) => wide(REVERSION_STEP.kappa * Math.max(own, 1 / Math.max(1, product.maturity)), i)),
    theta: theta.map((own, i) => wide(REVERSION_STEP.theta * own, i)),
  };
}

/** Gamma's noise comes from the paths that bend between its bumps, and falls as they widen. But the price itself bends too. */
export function differencing(trade: ResolvedTrade, { factor, open = 1 }: Frame): Differencing {
  const { maturity } = trade.product;
  if (maturity === 0) return CENTRAL;
  const spotStep = Math.min(SPOT_STEP.most, SPOT_STEP.untilNext * Math.sqrt(firstBend(trade) / maturity));
  const others = factor && open > NARROW ? { ...FORWARD, step: SHORT_STEP } : { ...CENTRAL, step: WIDE_STEP };
  return { ...others, spotStep, spotFormulas: CENTRAL.formulas, isDiagonal: true, bumps: reversionBumps(trade) };
}

const hasTies = ({ product, market }: ResolvedTrade) => isRainbow(product.underlying.kind) && market.spots.length > 3;

/** The price's problem with the frame that suits its Greeks, and the bias of that frame as a share of them. */
function forGreeks(trade: ResolvedTrade, { counts, proxy }: PathsProblem): { framed: PathsProblem; bias: number } {
  const frame = { ...frameOf(trade), lead: leadOf(trade) };
  // Beside the noise of ties, the bias of a smile's coarse mesh is small.
  const steps = proxy && hasTies(trade) ? counts.map((count) => count / 2) : counts;
  const problem: PathsProblem = { kernel: "paths", trades: [trade], frame, counts: steps };
  if (!trade.market.surfaces || !frame.factor || trade.product.maturity === 0) return { framed: problem, bias: 0 };
  if (hasCurves(trade, frame)) {
    const nodes = CURVES.nodes.at(frame.axes.length - 1) ?? CURVES.forMore;
    return { framed: { ...problem, frame: { ...frame, nodes, placing: "shifted" } }, bias: CURVES.bias / nodes };
  }
  const { open, bias } = widestWindow(problem);
  return { framed: { ...problem, frame: { ...frame, open } }, bias };
}

/** The work of one point in every scramble, if the fewest points can be afforded. */
function affordableCost(problem: PathsProblem): number {
  const cost = SCRAMBLES * pathCost(problem);
  if (POINTS.least * cost <= MOST_LIMITS * WORK_LIMIT) return cost;
  const size = `${problem.frame.axes.length} assets on ${sum(problem.counts)} time steps`;
  const need = `the Greeks of ${size} would take over ${MOST_LIMITS} times the work limit`;
  throw new PricingError("spots", `${need}. Use fewer assets or fewer dates.`);
}

/**
 * The bumps of two spots, each with the bumps of those spots alone. A cross gamma is in what such a corner adds to its
 * sides. The two corners of a pair meet the same kinks, so each needs only half of the paths.
 */
function cornersOf({ market: { spots } }: ResolvedTrade, bumps: readonly ResolvedTrade[]) {
  const movesOf = ({ market }: ResolvedTrade) =>
    market.spots.flatMap((spot, i) => (spot === spots[i] ? [] : `${i} ${spot}`));
  const byMoves = new Map(bumps.map((bump) => [movesOf(bump).join(), bump]));
  const corners = new Map<ResolvedTrade, { sides: ResolvedTrade[]; half: number }>();
  for (const bump of bumps) {
    const sides = movesOf(bump).flatMap((move) => byMoves.get(move) ?? []);
    if (sides.length === 2)
      corners.set(bump, { sides, half: Number(bump.market.spots.some((spot, i) => spot > spots[i])) });
  }
  return corners;
}

/** The groups of the two halves come first. */
const QUIET = 2;

/** Every bump is valued on the same paths. So are the rungs of a ladder, as far as each goes. */
export function* greekRules(trade: ResolvedTrade, { solved }: PathsScheme): Iterable<GreekRule> {
  const { product, market, settings } = trade;
  // Gamma and cega alone take d² bumps on a path. If those are too many, it is said before any is made.
  const fewest = new Array<ResolvedTrade>(settings.isNetOnly ? 1 : market.spots.length ** 2).fill(trade);
  affordableCost({ ...solved.problem, trades: fewest, frame: frameOf(trade), also: undefined });
  const { framed, bias } = forGreeks(trade, solved.problem);
  const bumps = bumpedTrades(trade, differencing(trade, framed.frame));
  for (const bump of bumps.trades) checkJumps(bump, "a price that the Greeks need");
  const isNoisy = (bump: ResolvedTrade) =>
    (!hasTies(trade) && bump.product.maturity !== product.maturity) ||
    bump.market.spots.some((spot, i) => spot !== market.spots[i]);
  const corners = cornersOf(trade, bumps.trades);
  const noisyIn = (half: number) =>
    bumps.trades.filter((bump) => isNoisy(bump) && (corners.get(bump)?.half ?? half) === half);
  const isCalled = eventsOf(product, "observation").some(
    ({ time, autocallBarrier }) => autocallBarrier && time < product.maturity,
  );
  const tilted = { ...framed.frame, tilt: isCalled && framed.frame.factor ? TILT : 0 };
  const groups: PathsProblem[] = [
    ...[0, 1].map((half) => ({ ...framed, frame: tilted, trades: [trade, ...noisyIn(half)] })),
    { ...framed, trades: bumps.trades.filter((bump) => !isNoisy(bump)) },
  ];
  const problem: PathsProblem = { ...framed, groups };
  const share = QUIET_SHARE[hasTies(trade) ? "withTies" : "usual"];
  const shares = [1 / 2, 1 / 2, share];
  const cost = sum(shares.map((own, group) => own * affordableCost(groups[group])));
  // Net Greeks take under half the bumps, and need no more points for that.
  const affordable = 2 ** Math.floor(Math.log2(POINTS.work / (settings.isNetOnly ? 2 : 1) / cost));
  const most = settings.level === undefined ? POINTS.most : solved.points / QUIET_SHARE.usual;
  const first = Math.max(POINTS.least, Math.min(most, affordable)) / 2;
  const makers = groups.map(jobMaker);
  const make = (from: number, to: number): PathsJob[] =>
    [
      [from, (from + to) / 2],
      [(from + to) / 2, to],
      [share * from, share * to],
    ].flatMap(([start, end], group) => makers[group](start, end).map((job) => ({ ...job, group })));

  const read = (jobs: readonly PathsJob[], points: number, values: Values, scrambles: readonly number[]) => {
    // For each group, each of its trades' sums less the unbumped one's, over all the paths that such a trade may have.
    const changes = groups.map(({ trades }, group) => {
      const kept = values.filter((_, k) => jobs[k].group === group && scrambles.includes(jobs[k].scramble));
      const paths = scrambles.length * points * (group === QUIET ? share : 1);
      return new Map(trades.map((bump, n) => [bump, sum(kept.map((sums) => sums[n] - sums[0])) / paths]));
    });
    const changeOf = (bump: ResolvedTrade): number => {
      const corner = corners.get(bump);
      if (!corner) return sum(changes.map((own) => own.get(bump) ?? 0));
      const [own, ...sides] = [bump, ...corner.sides].map((one) => changes[corner.half].get(one) as number);
      return sum(corner.sides.map(changeOf)) + 2 * (own - sum(sides));
    };
    return bumps.read(bumps.trades.map(changeOf));
  };
  let [points, jobs] = [first, make(0, first)];
  for (;;) {
    const [own, count] = [jobs, points];
    yield { ...sampled(trade, (values, scrambles) => read(own, count, values, scrambles)), problem, jobs, bias };
    // After the second rule they grow by half of a power of 2.
    points += points === first ? first : 2 ** Math.floor(Math.log2(points) - 1);
    jobs = jobs.concat(make(count, points));
  }
}
