// Arithmetic and geometric baskets under Black–Scholes.
import { CertainValue, datesOf } from "../../engines/certain.js";
import { combinationSchemes } from "../../engines/combination/schemes.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import { combineSensitivities } from "../../engines/lognormal/leg-sensitivities.js";
import { quadratureSchemes } from "../../engines/quadrature/schemes.js";
import type { Problem } from "../../methods/computation.js";
import type { Index } from "../../methods/index-set.js";
import type { WeightedJobs } from "../../methods/scheme.js";
import { blackScholesGreeks, byAssets } from "../../models/blackscholes-greeks.js";
import {
  dropsAxes,
  earlyExerciseCanPay,
  type LognormalSum,
  type LegSensitivities,
  legsOf,
} from "../../models/lognormal-sum.js";
import { expansionDerivatives } from "../../models/principal-axes.js";
import { intrinsicValue } from "../../trade/payoff.js";
import type { Sensitivities } from "../../trade/sensitivities.js";
import type { ValidTrade } from "../../trade/trade.js";
import type { Family } from "../family.js";

/** A price above its exercise value by this share of its error is more likely to be so than not. */
const CLEAR_SHARE = 0.1;

type Values = readonly (readonly number[])[];

/** The jobs of each of an expansion's sub-problems, by the dropped principal axes that return in them. */
function subProblemJobs({ problem, jobs }: WeightedJobs): { returning: number[]; members: number[] }[] {
  const origins = (problem as Problem & { legs: LognormalSum }).legs.corrections?.origins ?? [];
  const groups = new Map<string, { returning: number[]; members: number[] }>();
  jobs.forEach((job, k) => {
    const returning = ((job as Partial<Index>).axes ?? []).map((j) => origins[j + 1]).filter((origin) => origin >= 0);
    const group = groups.get(returning.join()) ?? { returning, members: [] };
    groups.set(returning.join(), group);
    group.members.push(k);
  });
  return [...groups.values()];
}

function readGreeks(trade: ValidTrade, rule: WeightedJobs, values: Values, isLive: boolean): Sensitivities {
  const legs = trade.payoff === "geometric" ? 1 : trade.spots.length;
  const summed = (members: readonly number[]): LegSensitivities =>
    byAssets(
      trade,
      combineSensitivities(
        members.map((k) => values[k]),
        members.map((k) => rule.weights[k]),
        legs,
      ),
    );
  const all = summed([...values.keys()]);
  const found = { ...all, isExercised: all.isExercised && !isLive };
  if (trade.foreignRate !== undefined) {
    const foreignRate = [found.isExercised ? 0 : trade.maturity * found.byYields[0]];
    return { ...blackScholesGreeks(trade, found), parameters: { foreignRate } };
  }
  if (!dropsAxes(trade)) return blackScholesGreeks(trade, found);
  const terms = subProblemJobs(rule).map(({ returning, members }) => ({ returning, found: summed(members) }));
  const { byCovariance, theta } = expansionDerivatives(trade, terms);
  return blackScholesGreeks(trade, { ...found, byCovariance }, theta);
}

export const BASKETS: Family<LegScheme> = {
  engines: ({ exercise }) => (exercise === "european" ? ["quadrature", "combination"] : ["combination"]),

  *schemes(trade, engine) {
    const legs = legsOf(trade);
    if (legs.axes.length === 0) yield new CertainValue(legs, datesOf(trade));
    else if (engine === "quadrature") yield* quadratureSchemes(legs);
    else yield* combinationSchemes(legs, datesOf(trade));
  },

  earlyExerciseCanPay: (trade) => earlyExerciseCanPay(legsOf(trade)),

  *greekRules(trade, scheme, { price, error }) {
    // Coarse grids undervalue waiting, and may vote to exercise an option whose price says otherwise.
    const isLive = price - intrinsicValue(trade) > CLEAR_SHARE * error;
    const byYields = trade.payoff === "geometric" || dropsAxes(trade) || trade.foreignRate !== undefined;
    for (const rule of scheme.sensitivities(byYields)) {
      yield { ...rule, aim: scheme.sensitivityAim, read: (values) => readGreeks(trade, rule, values, isLive) };
    }
  },
};
