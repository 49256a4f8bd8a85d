// What an engine must know of, to price a trade. Features are read off the resolved data by its kinds and keys, so
// anything new in that data is a feature at once, and is refused until an engine names it.
import type { Curve } from "../market/curve.js";
import { hasCommonClock } from "../market/market.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { barrierOf, exerciseStyle } from "../products/product.js";

/** For messages and the manual: the term that asks for each feature, and the feature in words. */
export const FEATURES = {
  blackscholes: ["model", "model blackscholes"],
  localvol: ["model", "model localvol"],
  heston: ["model", "model heston"],
  steinstein: ["model", "model steinstein"],
  schobelzhu: ["model", "model schobelzhu"],
  scott: ["model", "model scott"],
  kou: ["model", "model kou"],
  fx: ["model", "model fx"],
  basket: ["payoff", "a basket"],
  geometric: ["payoff", "a geometric basket"],
  best: ["payoff", "a best-of"],
  worst: ["payoff", "a worst-of"],
  scale: ["initialSpots", "a geometric basket of performances"],
  digital: ["payout", "a digital"],
  note: ["type", "a note"],
  fixing: ["averageTimes", "an average"],
  knockOut: ["barrierType", "a knock-out"],
  knockIn: ["barrierType", "a knock-in"],
  onDates: ["barrierTimes", "a barrier watched on dates"],
  rebate: ["rebate", "a rebate"],
  issuerCall: ["callTimes", "an issuer's call"],
  compound: ["outerType", "a compound"],
  american: ["exercise", "american exercise"],
  bermudan: ["exercise", "bermudan exercise"],
  rateCurve: ["rateCurve", "a curve of rates"],
  dividendCurve: ["dividendCurve", "a curve of yields or forwards"],
  volCurve: ["volCurve", "a volatility curve"],
  volShapes: ["volCurve", "a mix of volatility curves' shapes"],
  escrowed: ["dividendModel", "dividendModel escrowed"],
  proportional: ["dividendModel", "dividendModel proportional"],
  spot: ["dividendModel", "dividendModel spot"],
  assetRates: ["assetRates", "an asset's own rate"],
  quanto: ["fxVols", "a quanto"],
  fundingSpread: ["fundingSpread", "a funding spread"],
  rank: ["rank", "a rank"],
} as const;

export type Feature = keyof typeof FEATURES;

export const VOLATILITY_MODELS = ["heston", "steinstein", "schobelzhu", "scott"] as const;
export const BASKETS = ["basket", "geometric"] as const;
export const EARLY_EXERCISE = ["american", "bermudan"] as const;
/** These only change the numbers of a flat market. */
export const ADJUSTMENTS = ["assetRates", "quanto", "fundingSpread"] as const;
/** These change the forwards and the discount factors through time, and leave each asset's risky part lognormal. */
export const CURVES = [...ADJUSTMENTS, "rateCurve", "dividendCurve", "escrowed", "proportional"] as const;
/** All that the law at maturity takes in. */
export const LAW_AT_MATURITY = [...CURVES, "volCurve", "volShapes"] as const;

/** The parts of a trade that every engine takes. */
const PLAIN = new Set([
  ...["underlying", "payoff", "maturity", "events", "vanilla", "exercise", "european", "kind", "weights"],
  ...["notional", "state", "observation"],
  ...["spots", "rate", "yields", "vols", "correlation", "cashDividends", "surfaces"],
]);

const hasPillars = (curve: Curve) => typeof curve !== "number";

/** The more basic come first. */
export function featuresOf({ product, market, model, settings }: ResolvedTrade): Feature[] {
  const found: string[] = [];
  const add = (name: string) => {
    if (!PLAIN.has(name) && !found.includes(name)) found.push(name);
  };
  const { underlying, payoff, events } = product;
  add(model.name);
  add(underlying.kind);
  for (const key in underlying) add(key);
  add(payoff.kind);
  const first = found.length;
  for (const { kind } of events) add(kind);
  if (found.length > first + 1) found.push(...found.splice(first).sort().reverse());
  const barrier = barrierOf(product);
  if (barrier && !barrier.isContinuous) add("onDates");
  if (barrier?.rebate) add("rebate");
  add(exerciseStyle(product));
  for (const key in product) add(key);
  if (hasPillars(market.rate)) add("rateCurve");
  if (market.yields.some(hasPillars)) add("dividendCurve");
  if (market.vols.some(hasPillars) && !market.surfaces) add("volCurve");
  if (found.includes("volCurve") && !hasCommonClock(market, product.maturity)) add("volShapes");
  if (market.cashDividends) add(market.cashDividends.model);
  for (const key in market) add(key);
  if (settings.rank !== undefined) add("rank");
  return found as Feature[];
}
