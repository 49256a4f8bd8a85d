// The operations that the mixing engine's paths take, at about a nanosecond each.
import { sobolJobs } from "../../methods/randomised-sobol.js";
import type { ModelName } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { SOBOL_DIMENSIONS } from "../paths/draws.js";
import { LEVELS } from "./apart.js";
import { lawKey, type MixingJob, type MixingProblem, tiesKey, volatilityOf } from "./solve.js";

/** Of one asset's step. */
const STEP: Partial<Record<ModelName, number>> = { heston: 11, schobelzhu: 14, steinstein: 35, scott: 30 };
/** For each asset at each step, for each pair at each step, and then for each asset or each control once. */
const COST = {
  normal: 4.5,
  mixing: 0.3,
  tie: 0.4,
  factor: 6,
  leg: 55,
  line: 40,
  chance: 10,
  control: 55,
  path: 60,
  scramble: 700,
};
/** No job takes more than this, so that a worker can soon be given other work. */
const LONGEST_JOB = 3e7;

/** Of one path, for all of a problem's trades. */
export function pathCost({ trades, basis, apart, controls }: MixingProblem, steps: number, span?: number): number {
  const [d, [{ model, product }]] = [basis.length, trades];
  const distinct = (keys: (trade: ResolvedTrade) => string | string[]) => new Set(trades.flatMap(keys)).size;
  const tracks = distinct((trade) =>
    basis.map((_, i) => tiesKey(trade) + i + JSON.stringify(volatilityOf(trade, i, 1))),
  );
  const laws = distinct(lawKey);
  const perStep =
    tracks * (STEP[model.name] ?? 0) + (distinct(tiesKey) * 2 * COST.mixing + (laws * COST.tie) / 2) * d * d;
  const valuing =
    product.underlying.kind === "basket"
      ? (d + 1) * COST.leg
      : apart
        ? (LEVELS + 1) * (d + 2) * COST.chance
        : (Math.sqrt(d) + 3) * COST.line;
  const ending = laws * d * (d / 2 + 1) * COST.factor + trades.length * valuing + controls.length * COST.control;
  const [meshes, endings] = span ? [2 + 1 / span, 3] : [1, 1];
  return Math.ceil(COST.path + steps * (d * COST.normal + meshes * perStep) + endings * ending);
}

/** Makes the jobs for points `first` to `end` − 1 of every scramble. Both are multiples of a block's lanes. */
export function jobMaker(problem: MixingProblem, steps: number, span?: number) {
  const cost = pathCost(problem, steps, span);
  const scrambling = Math.min(SOBOL_DIMENSIONS, (steps + 1) * problem.basis.length) * COST.scramble;
  const longest = 2 ** Math.max(3, Math.floor(Math.log2(LONGEST_JOB / cost)));
  return (first: number, end: number): MixingJob[] =>
    sobolJobs([first, end], (points) => scrambling + points * cost, { longest }).map((job) => ({
      ...job,
      steps,
      span,
    }));
}
