// From checked terms to a product, a market, a model and settings. Nothing after this reads a term by its name.
import { fitted } from "../market/surface/fitted.js";
import type { Model } from "../models/model.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { MODEL_TERMS } from "./model-terms.js";
import { productOf } from "./product.js";
import { afterDays } from "./shifts.js";
import type { CheckedTerms } from "./trade.js";

function modelOf(terms: CheckedTerms): Model {
  const given = MODEL_TERMS.filter(({ name }) => name in terms);
  const parameters = given.map(({ name }) => [name, [terms[name as keyof CheckedTerms]].flat()]);
  return { name: terms.model, parameters: Object.fromEntries(parameters) };
}

export function resolve(terms: CheckedTerms): ResolvedTrade {
  const { spots, carry, vols, correlation, method, tolerance, level, rank, order, timeScheme, units } = terms;
  const trade = {
    product: productOf(terms),
    market: fitted({ spots, ...carry, vols, correlation, ...(terms.quotes && { surfaces: terms.quotes }) }),
    model: modelOf(terms),
    settings: { method, tolerance, level, rank, order, timeScheme, units },
  };
  return terms.days ? afterDays(trade, terms.days) : trade;
}
