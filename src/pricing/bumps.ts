// All the Greeks of any model and contract, from the prices of bumped trades on one frozen set of grids. With the grids
// frozen, their error changes smoothly with the terms, and cancels in the differences.
import type { VariantJob, Variants } from "../engines/variants.js";
import type { Job, Problem } from "../methods/computation.js";
import type { WeightedJobs } from "../methods/scheme.js";
import { pillarsOf } from "../market/curve.js";
import { type CurveName, curvesOf } from "../market/shifts.js";
import { type Matrix, sum } from "../math/vectors.js";
import type { ModelParameters } from "../models/model.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import type { Sensitivities } from "../models/sensitivities.js";
import { VOLATILITY_FACTORS } from "../terms/model-rules.js";
import { MODEL_TERMS } from "../terms/model-terms.js";
import type { TermName } from "../terms/terms.js";
import type { GreekRule } from "./engine.js";
import {
  byCorrelation,
  byCurve,
  byParameter,
  bySpot,
  byTime,
  byTwoSpots,
  CENTRAL,
  type Differencing,
  type Stencil,
} from "./stencils.js";

/**
 * The derivatives that an engine reads off its solution, which then need no bump. Each function is given the rule's
 * weighted sums of its jobs' values, of which the first is the price.
 */
export interface Readings {
  /** By each number of a term. `spots` is delta. */
  readonly byTerm?: Partial<Record<TermName, (sums: readonly number[]) => readonly number[]>>;
  readonly gamma?: (sums: readonly number[]) => Matrix;
  readonly theta?: (sums: readonly number[]) => number;
}

/** The sums of each variant of the trade. The trade itself is the first. */
type Sums = readonly (readonly number[])[];
type Reader<Value> = (sums: Sums) => Value;

/** Each job's copies by variant, kept so that a grid that two rules share is solved once. */
const COPIES = new WeakMap<Job, VariantJob[]>();

function copyOf(job: Job, variant: number): VariantJob {
  const copies = COPIES.get(job) ?? [];
  COPIES.set(job, copies);
  return (copies[variant] ??= { cost: job.cost, variant, job });
}

function symmetric(size: number, entry: (i: number, j: number) => Reader<number>): Reader<Matrix> {
  const lower = Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, (_, j) => entry(j, i)));
  return (sums) => lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)](sums)));
}

/** The distinct trades to price, and how the Greeks follow from their sums. */
function plan(
  trade: ResolvedTrade,
  readings: Readings,
  how: Differencing,
): { variants: ResolvedTrade[]; read: Reader<Sensitivities> } {
  const variants = [trade];
  const places = new Map([[JSON.stringify(trade), 0]]);
  const bumped = (stencil: Stencil): Reader<number> => {
    const at = stencil.map((point) => {
      const key = JSON.stringify(point.trade);
      if (!places.has(key)) places.set(key, variants.push(point.trade) - 1);
      return places.get(key) as number;
    });
    // The weights sum to 0, so taking the price out leaves an exact 0 where nothing moves it.
    return (sums) => sum(stencil.map(({ weight }, k) => weight * (sums[at[k]][0] - sums[0][0])));
  };
  const either = <Value>(direct: ((sums: readonly number[]) => Value) | undefined, otherwise: () => Reader<Value>) =>
    direct ? (sums: Sums) => direct(sums[0]) : otherwise();
  const list = (stencils: readonly Stencil[]): Reader<readonly number[]> => {
    const entries = stencils.map(bumped);
    return (sums) => entries.map((entry) => entry(sums));
  };
  const { market, model } = trade;
  const { isNetOnly } = trade.settings;
  const byEach = (name: CurveName) =>
    list(curvesOf(market, name).map((_, asset) => byCurve(trade, name, { asset }, how)));
  const byPillars = (name: CurveName) =>
    list((isNetOnly ? [] : pillarsOf(curvesOf(market, name))).map((pillar) => byCurve(trade, name, { pillar }, how)));

  const factor = VOLATILITY_FACTORS[model.name];
  const delta = either(readings.byTerm?.spots, () => list(market.spots.map((_, i) => bySpot(trade, i, how))));
  const gamma = either(readings.gamma, () =>
    symmetric(market.spots.length, (i, j) =>
      bumped(i === j ? bySpot(trade, i, how, 2) : isNetOnly ? [] : byTwoSpots(trade, i, j, how)),
    ),
  );
  const cega = symmetric(market.correlation.length, (i, j) =>
    bumped(i === j || isNetOnly ? [] : byCorrelation(trade, i, j, how)),
  );
  const rho = either(readings.byTerm?.rate, () => byEach("rate"));
  const theta = either(readings.theta, () => bumped(byTime(trade, how)));
  const [byVols, dividendRho] = [
    factor ? undefined : byEach("vols"),
    model.name === "fx" || isNetOnly ? () => market.spots.map(() => 0) : byEach("yields"),
  ];
  const [rhoByTime, vegaByTime] = [byPillars("rate"), byPillars("vols")];
  const own = MODEL_TERMS.flatMap((term) => {
    const values = model.parameters[term.name as keyof ModelParameters];
    if (!values || (isNetOnly && term.name !== factor?.today)) return [];
    if (term.name === "foreignRate" && model.name !== "fx") return [[term.name, dividendRho] as const];
    const stencils = () => list(values.map((_, entry) => byParameter(trade, term, entry, how)));
    return [[term.name, either(readings.byTerm?.[term.name], stencils)] as const];
  });

  const read: Reader<Sensitivities> = (sums) => {
    const parameters = Object.fromEntries(own.map(([name, entries]) => [name, entries(sums)]));
    const vega = factor
      ? (model.parameters[factor.today] ?? []).map(
          (today, i) => parameters[factor.today][i] * factor.perVolatility(today),
        )
      : (byVols?.(sums) ?? []);
    return {
      delta: delta(sums),
      gamma: gamma(sums),
      vega,
      cega: cega(sums),
      theta: theta(sums),
      rho: rho(sums)[0],
      dividendRho: dividendRho(sums),
      rhoByTime: rhoByTime(sums),
      vegaByTime: vegaByTime(sums),
      parameters,
    };
  };
  return { variants, read };
}

/**
 * For an engine that prices all the bumps in one job: the trades, and the Greeks from their prices. With readings, they
 * also need the sums of the trade itself.
 */
export function bumpedTrades(trade: ResolvedTrade, how: Differencing, readings: Readings = {}) {
  const { variants, read } = plan(trade, readings, how);
  return {
    trades: variants,
    read: (prices: readonly number[], sums: readonly number[] = [prices[0]]) =>
      read(prices.map((price, variant) => (variant === 0 ? sums : [price]))),
  };
}

/** How many trades `bumpedRule` prices, the trade itself included. */
export function variantCount(trade: ResolvedTrade, readings: Readings, how: Differencing): number {
  return plan(trade, readings, how).variants.length;
}

export interface Grids {
  /** The price as a weighted sum of the first value of each job. */
  readonly rule: WeightedJobs;
  /** A finer one of the same problem, for the readings. */
  readonly finer?: WeightedJobs;
  /** The problem of a bumped trade on the same grids, to which the same jobs apply. */
  problemOf(bumped: ResolvedTrade): Problem;
  /** A job's values for the trade itself, if its price has solved that already. */
  known?(job: Job): readonly number[] | undefined;
}

/**
 * One rule for all the Greeks, whose jobs are every bump on every grid.
 * @param aim see `GreekRule`
 * @param readings the same in every rule that shares a job
 */
export function bumpedRule(
  trade: ResolvedTrade,
  grids: Grids,
  aim: number,
  readings: Readings = {},
  how = CENTRAL,
): GreekRule {
  const { rule, finer = rule } = grids;
  const { variants, read } = plan(trade, readings, how);
  const problem: Variants = {
    kernel: "variants",
    problems: [rule.problem, ...variants.slice(1).map((one) => grids.problemOf(one))],
  };
  const own = [...new Set([...rule.jobs, ...finer.jobs])].filter((job) => !grids.known?.(job));
  const jobs = variants.flatMap((_, variant) => (variant === 0 ? own : rule.jobs).map((job) => copyOf(job, variant)));
  return {
    problem,
    jobs,
    aim,
    read(values) {
      const solved = new Map(jobs.map((job, k) => [job, values[k]]));
      const sumsOf = ({ jobs, weights }: WeightedJobs, variant: number) => {
        const all = jobs.map((job) => solved.get(copyOf(job, variant)) ?? grids.known?.(job) ?? []);
        return (all[0] ?? [0]).map((_, place) => sum(all.map((value, k) => weights[k] * value[place])));
      };
      const [[price], ...bumped] = variants.map((_, variant) => sumsOf(rule, variant));
      return read([[price, ...sumsOf(finer, 0).slice(1)], ...bumped]);
    },
  };
}
