// Asians and digitals on arithmetic and geometric baskets under Black–Scholes.
import { CertainValue } from "../../engines/certain.js";
import type { Frame } from "../../engines/lognormal/frame.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import { combineAverages } from "../../engines/quadrature/average-integrand.js";
import { SampledQuadrature } from "../../engines/quadrature/sampled.js";
import { quadratureSchemes, steadyFrame } from "../../engines/quadrature/schemes.js";
import { attached } from "../../math/remembered.js";
import type { Problem } from "../../methods/computation.js";
import { averageGreeks, decidedSensitivities } from "../../models/average-greeks.js";
import { averageSum, decidedChance, fixingsOf, widthOf } from "../../models/average-sum.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Engine } from "../engine.js";
import { LAW_AT_MATURITY } from "../features.js";

/** A leg may bring an axis, and the Sobol points have 512. */
const MOST_LEGS = 512;

const sumOf = attached((trade: ResolvedTrade) => {
  const legs = averageSum(trade);
  return { legs, chance: decidedChance(legs) };
});

const DIGITAL = ["blackscholes", "digital", "scale"] as const;

export const AVERAGE_QUADRATURE: Engine<LegScheme> = {
  title: "Quadrature on an average or a chance of exercise",
  method: "quadrature",
  offers: [
    { features: [...DIGITAL, "basket", "fixing", ...LAW_AT_MATURITY], assets: 20 },
    { features: [...DIGITAL, "geometric", ...LAW_AT_MATURITY], assets: 20 },
    // With escrowed dividends a geometric basket is lognormal only at maturity.
    {
      features: [...DIGITAL, "geometric", "fixing", ...LAW_AT_MATURITY.filter((one) => one !== "escrowed")],
      assets: 20,
    },
  ],

  declines(trade) {
    if (fixingsOf(trade.product).length * widthOf(trade.product) > MOST_LEGS) return true;
    if (trade.product.payoff.kind !== "digital" || widthOf(trade.product) === 1) return false;
    // Where two crossings of the strike merge, a digital's gamma is no sum over points.
    const { legs, chance } = sumOf(trade);
    return chance === undefined && !steadyFrame(legs);
  },

  *schemes(trade) {
    const { legs, chance } = sumOf(trade);
    if (chance === undefined) return yield* quadratureSchemes(legs);
    const amounts = legs.payout === undefined ? legs.amounts : Float64Array.of(chance * legs.payout, 0);
    yield new CertainValue({ amounts, yields: amounts.map(() => 0), axes: [] }, [1]);
  },

  *greekRules(trade, priced) {
    const { legs, chance } = sumOf(trade);
    if (chance !== undefined) {
      const read = () => averageGreeks(trade, legs, decidedSensitivities(legs, chance));
      for (const rule of priced.sensitivities()) yield { ...rule, aim: 0, read };
      return;
    }
    const frame = (priced.problem as Problem & { legs: Frame }).legs;
    const scheme = frame.turns && frame.slopes.length > 0 ? new SampledQuadrature(steadyFrame(legs) ?? frame) : priced;
    for (const rule of scheme.sensitivities()) {
      yield {
        ...rule,
        aim: scheme.sensitivityAim,
        read: (values) => averageGreeks(trade, legs, combineAverages(values, rule.weights, legs)),
      };
    }
  },
};
