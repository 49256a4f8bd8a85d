// Best-of and worst-of options under Black–Scholes.
import { scheduleOf } from "../../engines/certain.js";
import { byAsset, rainbowOf, type RainbowScheme, rankOf } from "../../engines/rainbow/rainbow.js";
import { RisklessRainbow } from "../../engines/rainbow/riskless.js";
import { latticeSchemes, MOST_LATTICE_ASSETS, quadratureSchemes } from "../../engines/rainbow/schemes.js";
import { blackScholesGreeks } from "../../models/blackscholes-greeks.js";
import type { Engine } from "../engine.js";
import { EARLY_EXERCISE } from "../features.js";

const RAINBOWS = ["blackscholes", "best", "worst"] as const;

export const RAINBOW_QUADRATURE: Engine<RainbowScheme> = {
  title: "Normal orthant probabilities",
  method: "quadrature",
  offers: [{ features: RAINBOWS, assets: 20 }],

  *schemes(trade) {
    const rainbow = rainbowOf(trade);
    yield* rankOf(rainbow) === 0 ? [new RisklessRainbow(rainbow, [1])] : quadratureSchemes(rainbow);
  },

  *greekRules(trade, scheme) {
    for (const rule of scheme.sensitivities()) {
      yield {
        ...rule,
        read(values) {
          const { isExercised, ...found } = byAsset(scheme.rainbow, trade.market.spots.length, rule.read(values));
          return blackScholesGreeks(trade, { ...found, isExercised: false }, isExercised ? 0 : undefined);
        },
      };
    }
  },
};

export const RAINBOW_LATTICE: Engine<RainbowScheme> = {
  title: "Lattices",
  method: "combination",
  offers: [{ features: [...RAINBOWS, ...EARLY_EXERCISE], assets: MOST_LATTICE_ASSETS }],

  *schemes(trade) {
    const [rainbow, schedule] = [rainbowOf(trade), scheduleOf(trade.product)];
    yield* rankOf(rainbow) === 0 ? [new RisklessRainbow(rainbow, schedule)] : latticeSchemes(rainbow, schedule);
  },

  greekRules: RAINBOW_QUADRATURE.greekRules,
};
