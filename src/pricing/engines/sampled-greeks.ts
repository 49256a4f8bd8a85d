// Greeks from scrambled Sobol points. Every bump is valued on the same paths, and their error is the scatter between scrambles.
import { sum } from "../../math/vectors.js";
import { SCRAMBLES, type SobolJob } from "../../methods/randomised-sobol.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { hasJumps } from "../../products/product.js";
import type { bumpedTrades } from "../bumps.js";
import type { GreekRule } from "../engine.js";

const AIM = 4e-2;
/** Noise falls slowly, so Greeks that are short of that aim may take this much. */
const MOST_WORK = 1.5 * WORK_LIMIT;
/** See `GreekRule`. */
const NEGLIGIBLE = { smooth: 1e-2, jumping: 5e-2 };

type Values = readonly (readonly number[])[];
type Bumps = ReturnType<typeof bumpedTrades>;

const ALL = Array.from({ length: SCRAMBLES }, (_, scramble) => scramble);
const isOdd = (bits: number): boolean => bits > 0 && isOdd(bits >> 1) !== (bits % 2 === 1);
/** Balanced half-samples (McCarthy 1969), by the rows of a Hadamard matrix. Each is a standard error from the whole. */
const HALVES = ALL.slice(1).map((row) => ALL.filter((scramble) => isOdd(row & scramble)));

/** Some of the bumps, after the trade itself. A job's values are their sums. */
export interface Group {
  readonly trades: readonly ResolvedTrade[];
  /** Of the points. */
  readonly share: number;
  jobs(first: number, end: number): SobolJob[];
}

/** Gamma and theta are the noisy Greeks. Each list begins with the trade itself. */
export function byNoise({ trades }: Bumps): Record<"noisy" | "quiet", ResolvedTrade[]> {
  const [trade] = trades;
  const isNoisy = ({ product, market }: ResolvedTrade) =>
    product.maturity !== trade.product.maturity || market.spots.some((spot, i) => spot !== trade.market.spots[i]);
  return { noisy: [trade, ...trades.filter(isNoisy)], quiet: trades.filter((bumped) => !isNoisy(bumped)) };
}

/** Each rule has twice the points of the one before. The second has `points` in each scramble. */
export function* sampledRules(
  problem: GreekRule["problem"],
  bumps: Bumps,
  groups: readonly Group[],
  points: number,
): Iterable<GreekRule> {
  const negligible = NEGLIGIBLE[hasJumps(bumps.trades[0].product) ? "jumping" : "smooth"];
  let planned: { group: Group; job: SobolJob }[] = [];
  for (let from = 0, to = points / 2; ; from = to, to *= 2) {
    const more = groups.flatMap((group) =>
      group.jobs(group.share * from, group.share * to).map((job) => ({ group, job })),
    );
    const [own, count] = [(planned = planned.concat(more)), to];
    const read = (values: Values, scrambles: readonly number[]) => {
      const changes = new Map<ResolvedTrade, number>();
      for (const group of groups) {
        const kept = values.filter((_, k) => own[k].group === group && scrambles.includes(own[k].job.scramble));
        const paths = scrambles.length * count * group.share;
        group.trades.forEach((bumped, n) => changes.set(bumped, sum(kept.map((sums) => sums[n] - sums[0])) / paths));
      }
      return bumps.read(bumps.trades.map((bumped) => changes.get(bumped) as number));
    };
    yield {
      ...{ problem, jobs: own.map(({ job }) => job), aim: AIM, negligible, mostWork: MOST_WORK },
      read: (values) => read(values, ALL),
      resamples: (values) => HALVES.map((half) => read(values, half)),
    };
  }
}
