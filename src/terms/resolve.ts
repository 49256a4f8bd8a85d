// From checked terms to a product, a market, a model and settings. Nothing after this reads a term by its name.
import { fitted } from "../market/surface/fitted.js";
import type { Model } from "../models/model.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { MODEL_TERMS } from "./model-terms.js";
import { productOf } from "./product.js";
import { afterDays } from "./shifts.js";
import type { CheckedTerms } from "./trade.js";

/** The names of each model's own terms. */
const OWN_TERMS = new Map<string, string[]>();
for (const { name, models = [] } of MODEL_TERMS) {
  for (const model of models) OWN_TERMS.set(model, [...(OWN_TERMS.get(model) ?? []), name]);
}

function modelOf(terms: CheckedTerms): Model {
  const parameters: Record<string, unknown> = {};
  for (const name of OWN_TERMS.get(terms.model) ?? []) {
    const value = terms[name as keyof CheckedTerms];
    if (value !== undefined) parameters[name] = typeof value === "number" ? [value] : value;
  }
  return { name: terms.model, parameters };
}

export function resolve(terms: CheckedTerms): ResolvedTrade {
  const { spots, carry, vols, correlation, method, tolerance, level, rank, order, timeScheme, units } = terms;
  const market = Object.assign({ spots, rate: carry.rate, yields: carry.yields, vols, correlation }, carry);
  const trade = {
    product: productOf(terms),
    market: terms.quotes ? fitted({ ...market, surfaces: terms.quotes }) : market,
    model: modelOf(terms),
    settings: { method, tolerance, level, rank, order, timeScheme, units },
  };
  return terms.days ? afterDays(trade, terms.days) : trade;
}
