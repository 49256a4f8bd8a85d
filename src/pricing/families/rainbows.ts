// Best-of and worst-of options under Black–Scholes.
import { datesOf } from "../../engines/certain.js";
import { byAsset, earlyExerciseCanPay, rainbowOf, type RainbowScheme, rankOf } from "../../engines/rainbow/rainbow.js";
import { RisklessRainbow } from "../../engines/rainbow/riskless.js";
import { latticeSchemes, MOST_LATTICE_ASSETS, quadratureSchemes } from "../../engines/rainbow/schemes.js";
import { blackScholesGreeks } from "../../models/blackscholes-greeks.js";
import type { Family } from "../family.js";

export const RAINBOWS: Family<RainbowScheme> = {
  engines({ exercise, spots }) {
    if (exercise !== "european") return ["combination"];
    return spots.length <= MOST_LATTICE_ASSETS ? ["quadrature", "combination"] : ["quadrature"];
  },

  *schemes(trade, engine) {
    const rainbow = rainbowOf(trade);
    if (rankOf(rainbow) === 0) yield new RisklessRainbow(rainbow, datesOf(trade));
    else if (engine === "quadrature") yield* quadratureSchemes(rainbow);
    else yield* latticeSchemes(rainbow, datesOf(trade));
  },

  earlyExerciseCanPay: (trade) => earlyExerciseCanPay(rainbowOf(trade)),

  *greekRules(trade, scheme) {
    for (const rule of scheme.sensitivities()) {
      yield {
        ...rule,
        read(values) {
          const { isExercised, ...found } = byAsset(scheme.rainbow, trade.spots.length, rule.read(values));
          return blackScholesGreeks(trade, { ...found, isExercised: false }, isExercised ? 0 : undefined);
        },
      };
    }
  },
};
