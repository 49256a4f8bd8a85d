// Arithmetic and geometric baskets under Black–Scholes.
import { CertainValue } from "../../engines/certain.js";
import { combinationSchemes } from "../../engines/combination/schemes.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import { combineStops } from "../../engines/lognormal/stop-totals.js";
import { quadratureSchemes } from "../../engines/quadrature/schemes.js";
import { SparseQuadrature } from "../../engines/quadrature/sparse.js";
import type { Problem } from "../../methods/computation.js";
import type { Index } from "../../methods/index-set.js";
import type { WeightedJobs } from "../../methods/scheme.js";
import { byAssets, exercisedGreeks, exposuresOf, exposuresOn, lognormalGreeks } from "../../models/lognormal-greeks.js";
import { dropsAxes, legsAlong, legsOf, type LognormalSum } from "../../models/lognormal-sum.js";
import { expansionDerivatives } from "../../models/principal-axes.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import type { LegSensitivities, Sensitivities } from "../../models/sensitivities.js";
import { legsThroughTime, scheduleOf } from "../../models/timeline.js";
import { intrinsicValue } from "../../products/payoff.js";
import { exerciseStyle } from "../../products/product.js";
import type { Engine } from "../engine.js";
import { ADJUSTMENTS, BASKETS, CURVES, EARLY_EXERCISE, LAW_AT_MATURITY } from "../features.js";

/** A price above its exercise value by this share of its error is more likely to be so than not. */
const CLEAR_SHARE = 0.1;

type Values = readonly (readonly number[])[];

const legsIn = (problem: Problem) => (problem as Problem & { legs: LognormalSum }).legs;

/** The jobs of each of an expansion's sub-problems, by the dropped principal axes that return in them. */
function subProblemJobs({ problem, jobs }: WeightedJobs): { returning: number[]; members: number[] }[] {
  const origins = legsIn(problem).corrections?.origins ?? [];
  const groups = new Map<string, { returning: number[]; members: number[] }>();
  jobs.forEach((job, k) => {
    const returning = ((job as Partial<Index>).axes ?? []).map((j) => origins[j + 1]).filter((origin) => origin >= 0);
    const group = groups.get(returning.join()) ?? { returning, members: [] };
    groups.set(returning.join(), group);
    group.members.push(k);
  });
  return [...groups.values()];
}

function readGreeks(trade: ResolvedTrade, rule: WeightedJobs, values: Values, isLive: boolean): Sensitivities {
  const legs = legsIn(rule.problem);
  const summed = (members: readonly number[]): LegSensitivities =>
    byAssets(
      trade,
      combineStops(
        members.map((k) => values[k]),
        members.map((k) => rule.weights[k]),
        legs,
      ),
    );
  const found = summed([...values.keys()]);
  if (found.isExercised && !isLive) return exercisedGreeks(trade);
  if (!dropsAxes(trade)) return lognormalGreeks(trade, exposuresOn(trade, legs, found));
  const terms = subProblemJobs(rule).map(({ returning, members }) => ({ returning, found: summed(members) }));
  const { byCovariance, theta } = expansionDerivatives(trade, terms);
  const isEuropean = exerciseStyle(trade.product) === "european";
  return lognormalGreeks(trade, exposuresOf(trade, { ...found, byCovariance }), isEuropean ? undefined : theta);
}

const LOGNORMAL = ["blackscholes", ...BASKETS, "scale", "rank"] as const;
const EUROPEANS = { features: [...LOGNORMAL, ...LAW_AT_MATURITY], assets: 500 };
/** With escrowed dividends a geometric basket is lognormal only at maturity. */
const ON_CURVES = [
  ["blackscholes", "basket", ...EARLY_EXERCISE, ...CURVES],
  ["blackscholes", "geometric", "scale", ...EARLY_EXERCISE, ...CURVES.filter((feature) => feature !== "escrowed")],
] as const;

export const BASKET_QUADRATURE: Engine<LegScheme> = {
  title: "Sparse-grid quadrature",
  method: "quadrature",
  offers: [EUROPEANS],

  *schemes(trade) {
    const legs = legsOf(trade);
    yield* legs.axes.length === 0 ? [new CertainValue(legs, [1])] : quadratureSchemes(legs);
  },

  frozen(trade, scheme, moved) {
    if (!(scheme instanceof SparseQuadrature) || trade.product.underlying.kind !== "basket") return undefined;
    const [before, after] = [lawOf(trade), lawOf(moved)];
    const isAlike = before.correlation.every((row, i) => row.every((rho, j) => rho === after.correlation[i][j]));
    if (!isAlike || dropsAxes(trade)) return undefined;
    const stretch = Math.sqrt(moved.product.maturity / trade.product.maturity);
    return scheme.frozen(
      legsAlong(moved),
      after.vols.map((vol, i) => (stretch * vol) / before.vols[i]),
    );
  },

  *greekRules(trade, scheme, { price, error }) {
    // Coarse grids undervalue waiting, and may vote to exercise an option whose price says otherwise.
    const isLive = price - intrinsicValue(trade) > CLEAR_SHARE * error;
    for (const rule of scheme.sensitivities()) {
      yield { ...rule, aim: scheme.sensitivityAim, read: (values) => readGreeks(trade, rule, values, isLive) };
    }
  },
};

export const BASKET_COMBINATION: Engine<LegScheme> = {
  title: "Combination technique on principal axes",
  method: "combination",
  offers: [
    EUROPEANS,
    { features: [...LOGNORMAL, ...EARLY_EXERCISE, ...ADJUSTMENTS], assets: 100 },
    ...ON_CURVES.map((features) => ({ features, assets: 100 })),
    ...ON_CURVES.map((features) => ({ features: [...features, "volCurve" as const], assets: 3 })),
  ],

  *schemes(trade) {
    const [legs, schedule] = [legsThroughTime(trade), scheduleOf(trade)];
    yield* legs.axes.length === 0 ? [new CertainValue(legs, schedule)] : combinationSchemes(legs, schedule);
  },

  greekRules: BASKET_QUADRATURE.greekRules,
};
