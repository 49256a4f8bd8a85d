// From checked terms to a product, a market, a model and settings. Nothing after this reads a term by its name.
import type { Model } from "../models/model.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import type { Product, ProductEvent } from "../products/product.js";
import { MODEL_TERMS } from "./model-terms.js";
import { afterDays } from "./shifts.js";
import type { CheckedTerms, OptionType } from "./trade.js";

const directionOf = (type: OptionType) => (type === "call" ? 1 : -1);

function eventsOf(terms: CheckedTerms): ProductEvent[] {
  const { exercise, exerciseTimes, maturity, spots, barrierType, barrier: level = 0, outerType } = terms;
  const isContinuous = exercise === "american";
  const events: ProductEvent[] = exerciseTimes.map((time) => ({ kind: "exercise", time, isContinuous }));
  if (outerType) {
    const { outerMaturity: time = 0, outerStrike: strike = 0 } = terms;
    events.unshift({ kind: "compound", time, isContinuous: false, direction: directionOf(outerType), strike });
  }
  if (barrierType) {
    const kind = barrierType.endsWith("in") ? "knockIn" : "knockOut";
    const side = barrierType.startsWith("up") ? 1 : -1;
    const hasBegun = kind === "knockIn" && spots.length === 1 && side * (spots[0] - level) >= 0;
    if (!hasBegun) events.unshift({ kind, time: maturity, isContinuous: true, side, level });
  }
  return events.sort((a, b) => a.time - b.time);
}

function productOf(terms: CheckedTerms): Product {
  const { payoff, weights, type, strike, maturity } = terms;
  return {
    underlying: { kind: payoff, weights },
    payoff: { kind: "vanilla", direction: directionOf(type), strike },
    maturity,
    events: eventsOf(terms),
  };
}

function modelOf(terms: CheckedTerms): Model {
  const given = MODEL_TERMS.filter(({ name }) => name in terms);
  const parameters = given.map(({ name }) => [name, [terms[name as keyof CheckedTerms]].flat()]);
  return { name: terms.model, parameters: Object.fromEntries(parameters) };
}

export function resolve(terms: CheckedTerms): ResolvedTrade {
  const { spots, carry, vols, correlation, method, tolerance, level, rank, order, timeScheme, units } = terms;
  const trade = {
    product: productOf(terms),
    market: { spots, ...carry, vols, correlation },
    model: modelOf(terms),
    settings: { method, tolerance, level, rank, order, timeScheme, units },
  };
  return terms.days ? afterDays(trade, terms.days) : trade;
}
