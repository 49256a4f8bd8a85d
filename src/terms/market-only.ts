// Checks the terms of a market that come with no contract, or with one that is beside the point.
import { PricingError, show } from "../errors.js";
import { requireTerm } from "./names.js";
import { termFor } from "./pick.js";
import { addSurfaceParts } from "./surface.js";
import { surfaceAsset, type SurfacePart } from "./surface/parts.js";
import type { TermName } from "./terms.js";
import type { CheckedTerms, MarketInput, Time } from "./trade.js";
import { validate } from "./validate.js";

/** The terms that are given, each under its own name. */
export function termsByName(input: unknown): Map<TermName, unknown> {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new PricingError("terms", `must be an object of terms, but is ${show(input)}.`);
  }
  const given = new Map<TermName, unknown>();
  const surfaces: SurfacePart[] = [];
  for (const [key, value] of Object.entries(input)) {
    if (value === undefined || value === null) continue;
    const asset = surfaceAsset(key);
    if (asset !== undefined) {
      surfaces.push({ asset, quotes: value });
      continue;
    }
    const { name } = termFor(key, value);
    if (given.has(name)) throw new PricingError(name, `is given twice, the second time as ${show(key)}.`);
    given.set(name, value);
  }
  if (surfaces.length > 0) addSurfaceParts(given, surfaces);
  return given;
}

/**
 * The checked terms of a plain call on this market, in place of any contract. `resolve` makes a market of them. The assets
 * need no correlation.
 * @param horizon the call's maturity, up to which cash dividends are kept. A surface keeps those that its quotes need.
 */
export function checkMarket(input: MarketInput, horizon: Time = 1): CheckedTerms {
  const given = termsByName(input);
  const market = [...given].filter(([name]) => requireTerm(name).group !== "contract");
  const call = { type: "call", strike: 1, maturity: horizon, correlation: given.has("covariance") ? undefined : 0 };
  return validate({ ...call, ...Object.fromEntries(market) });
}
