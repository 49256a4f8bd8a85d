// Arithmetic and geometric baskets under Black–Scholes.
import { CertainValue, datesOf } from "../../engines/certain.js";
import { combinationSchemes } from "../../engines/combination/schemes.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import { combineSensitivities } from "../../engines/lognormal/leg-sensitivities.js";
import { quadratureSchemes } from "../../engines/quadrature/schemes.js";
import { blackScholesGreeks } from "../../models/blackscholes-greeks.js";
import { earlyExerciseCanPay, legsOf } from "../../models/blackscholes.js";
import type { Family } from "../family.js";

export const BASKETS: Family<LegScheme> = {
  engines: ({ exercise }) => (exercise === "european" ? ["quadrature", "combination"] : ["combination"]),

  *schemes(trade, engine) {
    const legs = legsOf(trade);
    if (legs.axes.length === 0) yield new CertainValue(legs, datesOf(trade));
    else if (engine === "quadrature") yield* quadratureSchemes(legs);
    else yield* combinationSchemes(legs, datesOf(trade));
  },

  earlyExerciseCanPay: (trade) => earlyExerciseCanPay(legsOf(trade)),

  *greekRules(trade, scheme) {
    for (const { problem, jobs, weights } of scheme.sensitivities(false)) {
      yield {
        problem,
        jobs,
        aim: scheme.sensitivityAim,
        read: (values) => blackScholesGreeks(trade, combineSensitivities(values, weights, trade.spots.length)),
      };
    }
  },
};
