// Arithmetic and geometric baskets under Black–Scholes.
import { CertainValue, scheduleOf } from "../../engines/certain.js";
import { combinationSchemes } from "../../engines/combination/schemes.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import { combineSensitivities } from "../../engines/lognormal/leg-sensitivities.js";
import { quadratureSchemes } from "../../engines/quadrature/schemes.js";
import type { Problem } from "../../methods/computation.js";
import type { Index } from "../../methods/index-set.js";
import type { WeightedJobs } from "../../methods/scheme.js";
import { blackScholesGreeks, byAssets } from "../../models/blackscholes-greeks.js";
import { dropsAxes, legsOf, type LognormalSum } from "../../models/lognormal-sum.js";
import { expansionDerivatives } from "../../models/principal-axes.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { LegSensitivities, Sensitivities } from "../../models/sensitivities.js";
import { intrinsicValue } from "../../products/payoff.js";
import type { Engine } from "../engine.js";
import { BASKETS, EARLY_EXERCISE } from "../features.js";

/** A price above its exercise value by this share of its error is more likely to be so than not. */
const CLEAR_SHARE = 0.1;

type Values = readonly (readonly number[])[];

const isGeometric = ({ product }: ResolvedTrade) => product.underlying.kind === "geometric";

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

function readGreeks(trade: ResolvedTrade, rule: WeightedJobs, values: Values, isLive: boolean): Sensitivities {
  const legs = isGeometric(trade) ? 1 : trade.market.spots.length;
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
  if (trade.model.parameters.foreignRate) {
    const foreignRate = [found.isExercised ? 0 : trade.product.maturity * found.byYields[0]];
    return { ...blackScholesGreeks(trade, found), parameters: { foreignRate } };
  }
  if (!dropsAxes(trade)) return blackScholesGreeks(trade, found);
  const terms = subProblemJobs(rule).map(({ returning, members }) => ({ returning, found: summed(members) }));
  const { byCovariance, theta } = expansionDerivatives(trade, terms);
  return blackScholesGreeks(trade, { ...found, byCovariance }, theta);
}

const EUROPEANS = { features: ["blackscholes", ...BASKETS, "rank"], assets: 500 } as const;

export const BASKET_QUADRATURE: Engine<LegScheme> = {
  title: "Sparse-grid quadrature",
  method: "quadrature",
  offers: [EUROPEANS],

  *schemes(trade) {
    const legs = legsOf(trade);
    yield* legs.axes.length === 0 ? [new CertainValue(legs, [1])] : quadratureSchemes(legs);
  },

  *greekRules(trade, scheme, { price, error }) {
    // Coarse grids undervalue waiting, and may vote to exercise an option whose price says otherwise.
    const isLive = price - intrinsicValue(trade) > CLEAR_SHARE * error;
    const byYields = isGeometric(trade) || dropsAxes(trade) || "foreignRate" in trade.model.parameters;
    for (const rule of scheme.sensitivities(byYields)) {
      yield { ...rule, aim: scheme.sensitivityAim, read: (values) => readGreeks(trade, rule, values, isLive) };
    }
  },
};

export const BASKET_COMBINATION: Engine<LegScheme> = {
  title: "Combination technique on principal axes",
  method: "combination",
  offers: [EUROPEANS, { features: [...EUROPEANS.features, ...EARLY_EXERCISE], assets: 100 }],

  *schemes(trade) {
    const [legs, schedule] = [legsOf(trade), scheduleOf(trade.product)];
    yield* legs.axes.length === 0 ? [new CertainValue(legs, schedule)] : combinationSchemes(legs, schedule);
  },

  greekRules: BASKET_QUADRATURE.greekRules,
};
