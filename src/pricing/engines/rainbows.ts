// Best-of and worst-of options under Black–Scholes.
import { byAsset, rainbowOf, type RainbowScheme, rankOf } from "../../engines/rainbow/rainbow.js";
import { RisklessRainbow } from "../../engines/rainbow/riskless.js";
import { latticeSchemes, MOST_LATTICE_ASSETS, quadratureSchemes } from "../../engines/rainbow/schemes.js";
import { exercisedGreeks, exposuresOn, lognormalGreeks } from "../../models/lognormal-greeks.js";
import { hasRidge } from "../../engines/adi/ridge.js";
import { breakTimes } from "../../market/market.js";
import { scheduleOf } from "../../models/timeline.js";
import type { Engine } from "../engine.js";
import { CURVES, EARLY_EXERCISE, LAW_AT_MATURITY } from "../features.js";

const RAINBOWS = ["blackscholes", "best", "worst"] as const;

export const RAINBOW_QUADRATURE: Engine<RainbowScheme> = {
  title: "Normal orthant probabilities",
  method: "quadrature",
  offers: [{ features: [...RAINBOWS, "digital", ...LAW_AT_MATURITY], assets: 20 }],

  *schemes(trade) {
    const rainbow = rainbowOf(trade);
    const isKnown = rankOf(rainbow) === 0 && rainbow.payout === undefined;
    yield* isKnown ? [new RisklessRainbow(rainbow, [1])] : quadratureSchemes(rainbow);
  },

  *greekRules(trade, scheme) {
    for (const rule of scheme.sensitivities()) {
      yield {
        ...rule,
        read(values) {
          const found = byAsset(scheme.rainbow, trade.market.spots.length, rule.read(values));
          if (found.isExercised) return exercisedGreeks(trade, found.first);
          return lognormalGreeks(trade, exposuresOn(trade, scheme.rainbow, found));
        },
      };
    }
  },
};

export const RAINBOW_LATTICE: Engine<RainbowScheme> = {
  title: "Lattices",
  method: "combination",
  cheapWork: () => 3e8,
  offers: [
    { features: [...RAINBOWS, ...EARLY_EXERCISE], assets: MOST_LATTICE_ASSETS },
    { features: [...RAINBOWS, ...EARLY_EXERCISE, ...CURVES], assets: 3 },
  ],
  // Where forwards jump or bend, the lattice cannot follow the ridge and is of first order. The ADI grids keep it on a diagonal.
  declines: (trade) =>
    trade.market.spots.length === 2 && hasRidge(trade) && breakTimes(trade.market, trade.product.maturity).length > 2,

  *schemes(trade) {
    const [rainbow, schedule] = [rainbowOf(trade), scheduleOf(trade)];
    yield* rankOf(rainbow) === 0 ? [new RisklessRainbow(rainbow, schedule)] : latticeSchemes(rainbow, schedule);
  },

  greekRules: RAINBOW_QUADRATURE.greekRules,
};
