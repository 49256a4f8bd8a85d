// The kernel: it draws each path once, and values a trade on it and on its coarse twin, or a trade and all its bumps.
// Bumps that leave the motions or the model's steps alone share them.
import { addScaled } from "../../math/vectors.js";
import type { Problem } from "../../methods/computation.js";
import type { SobolJob } from "../../methods/randomised-sobol.js";
import type { ModelName } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf, type Underlying, watched } from "../../products/product.js";
import { BarrierWatch } from "./barrier.js";
import { controlled, type Controls } from "./controls.js";
import { type CurvedPath, curvedPath, CurvedUnderlying } from "./curves.js";
import { Draws } from "./draws.js";
import type { Frame } from "./frame.js";
import { hestonPath } from "./heston.js";
import { kouPath } from "./kou.js";
import { localVolatilityPath } from "./local-volatility.js";
import { lognormalPath } from "./lognormal.js";
import { type Loops, PLAIN_LOOPS } from "./loops.js";
import { isWatchedAlways, meshOf } from "./mesh.js";
import { coarsened, type Motions, motionsOf } from "./motions.js";
import { FLOWS, noteValue } from "./note.js";
import { optionValue } from "./option.js";
import type { Path } from "./path.js";
import { withSimdLoops } from "./simd.js";
import { UnderlyingPath } from "./underlying.js";

/**
 * A cheap likeness of a path, on fewer steps and with curves for strata. Each point gives its values less the proxy's, and
 * brings `ratio` paths of the proxy alone: two levels, as in Giles (2008).
 */
export interface Proxy {
  readonly counts: readonly number[];
  readonly ratio: number;
}

export interface PathsProblem extends Problem {
  readonly kernel: "paths";
  /** A trade, and any bumps of it. A job's values are their sums over its paths. */
  readonly trades: readonly ResolvedTrade[];
  readonly frame: Frame;
  /** The steps between each date and the next. */
  readonly counts: readonly number[];
  /** Other problems, for the jobs that name one. */
  readonly groups?: readonly PathsProblem[];
  /** For a lone trade: its sum on the coarse mesh too, or in place of its own the likelihoods' and a note's `FLOWS`. */
  readonly also?: "coarse" | "flows";
  /** For a lone trade. While they have no multiples, a job's values are what `controlled` has seen on its paths. */
  readonly controls?: Controls;
  /** With `coarse`. */
  readonly proxy?: Proxy;
}

export interface PathsJob extends SobolJob {
  readonly group?: number;
}

/** Of a proxy's curves. Beside strata, its means along them are sampled more closely, since their noise would not cancel. */
const CURVES = { nodes: 4, samples: 16 };

/** The problem of the proxy alone. */
export function proxyOf({ trades, frame }: PathsProblem, { counts }: Proxy): PathsProblem {
  return {
    kernel: "paths",
    trades,
    frame: { ...frame, nodes: frame.nodes && CURVES.nodes, placing: "fixed" },
    counts,
  };
}

type Solver = (job: SobolJob) => number[];
type Stepper = (trade: ResolvedTrade, motions: Motions, frame: Frame, draws: Draws) => Path;

const STEPPERS: Partial<Record<ModelName, Stepper>> = {
  blackscholes: lognormalPath,
  localvol: localVolatilityPath,
  heston: hestonPath,
  kou: kouPath,
};

/** All in which the motions of a trade's bumps can differ. */
export function motionsKey({ product, market, model }: ResolvedTrade): string {
  return JSON.stringify([product.maturity, market.correlation, model.parameters.rho]);
}

/** All in which their paths can. */
export function pathKey(trade: ResolvedTrade): string {
  return motionsKey(trade) + JSON.stringify([trade.model, trade.market.vols]);
}

function valuation(
  trade: ResolvedTrade,
  path: Path,
  { factor, nodes, hedge }: Frame,
  flows?: Float64Array,
): () => number {
  const { product, market } = trade;
  const along = (what: Underlying) =>
    nodes
      ? new CurvedUnderlying(what, market, path as CurvedPath)
      : new UnderlyingPath(what, market, path, !!factor, isWatchedAlways(product));
  const underlying = along(product.underlying);
  const barrier = product.state?.isKnockedIn ? undefined : barrierOf(product);
  const seen = barrier && watched(product) !== product.underlying ? along(watched(product)) : underlying;
  const watch = barrier && new BarrierWatch(barrier, seen, trade);
  const value =
    product.payoff.kind === "note"
      ? noteValue(trade, underlying, watch, flows)
      : optionValue(trade, underlying, watch, hedge);
  return () => {
    underlying.follow();
    if (seen !== underlying) seen.follow();
    watch?.watch();
    return value();
  };
}

export function solverOn(problem: PathsProblem, loops: Loops): Solver {
  const { trades, frame, counts, also, controls } = problem;
  const proxy = also === "coarse" ? problem.proxy : undefined;
  const [{ product, market, model }] = trades;
  const draws = new Draws(trades[0], frame, meshOf(trades[0], counts), loops);
  const flows = also === "flows" ? new Float64Array(FLOWS * eventsOf(product, "observation").length + 1) : undefined;
  const motions = new Map<string, Motions>();
  const paths = new Map<string, { path: Path; values: { place: number; value: () => number }[] }>();
  const seen: number[] = [];
  let size = 0;
  const add = (trade: ResolvedTrade, make: () => Motions, mesh = "", own = frame) => {
    const [ofMotions, ofPath] = [mesh + motionsKey(trade), mesh + pathKey(trade) + (trade.market.surfaces ? size : "")];
    const moves = motions.get(ofMotions) ?? make();
    const shared = paths.get(ofPath) ?? {
      path: (own.nodes ? curvedPath : (STEPPERS[model.name] as Stepper))(trade, moves, own, draws),
      values: [],
    };
    motions.set(ofMotions, moves);
    paths.set(ofPath, shared);
    const value = valuation(trade, shared.path, own, flows);
    shared.values.push({ place: size++, value: controls ? controlled(value, shared.path, controls, seen) : value });
    return moves;
  };
  const [fine] = trades.map((trade) => add(trade, () => motionsOf(trade, frame, meshOf(trade, counts), draws)));
  if (also === "coarse") add(trades[0], () => coarsened(fine, market.spots.length), also);
  const cheap = proxy && proxyOf(problem, proxy);
  if (cheap)
    add(trades[0], () => coarsened(fine, market.spots.length, meshOf(trades[0], cheap.counts)), "proxy", {
      ...cheap.frame,
      samples: CURVES.samples,
    });
  const alone = cheap && solverOn(cheap, loops);
  const [allMotions, allPaths] = [[...motions.values()], [...paths.values()]];
  for (const { path } of allPaths) path.prepare?.();
  // A likelihood has the mean 1, so it need only weigh the distance from a usual value.
  const usual = product.payoff.kind === "note" ? product.payoff.principal : 0;

  return (job: SobolJob): number[] => {
    const [sums, flowSums] = [new Float64Array(size), new Float64Array(flows?.length ?? 0)];
    let likelihoods = 0;
    draws.forEach(job, () => {
      for (const one of allMotions) one.move();
      for (const { path, values } of allPaths) {
        const likelihood = draws.likelihood * path.step();
        for (const { place, value } of values) sums[place] += usual + likelihood * (value() - usual);
        if (!flows) continue;
        addScaled(flowSums, likelihood, flows);
        likelihoods += likelihood;
      }
    });
    if (seen.length > 0) return seen.splice(0);
    if (!proxy || !alone) return flows ? [likelihoods, ...flowSums] : [...sums];
    const [more] = alone({ ...job, first: proxy.ratio * job.first, end: proxy.ratio * job.end });
    return [sums[0], sums[1]].map((total) => total - sums[2] + more / proxy.ratio);
  };
}

const solvers = new WeakMap<PathsProblem, { built: Solver; isWhole(): boolean }>();

function solverOf(problem: PathsProblem): Solver {
  let solver = solvers.get(problem);
  if (!solver?.isWhole()) {
    const build = (loops: Loops) => solverOn(problem, loops);
    solvers.set(problem, (solver = withSimdLoops(build) ?? { built: build(PLAIN_LOOPS), isWhole: () => true }));
  }
  return solver.built;
}

export function solvePaths(problem: PathsProblem, jobs: readonly PathsJob[]): number[][] {
  return jobs.map((job) => solverOf(problem.groups?.[job.group ?? 0] ?? problem)(job));
}
