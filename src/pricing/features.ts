// What an engine must know of, to price a trade. Features are read off the resolved data by its kinds and keys, so
// anything new in that data is a feature at once, and is refused until an engine names it.
import type { Curve } from "../market/curve.js";
import { hasCommonClock, type Market } from "../market/market.js";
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

function marketFeatures(market: Market, maturity: number): (string | false | undefined)[] {
  const hasPillars = (curves: readonly Curve[]) => curves.some((curve) => typeof curve !== "number");
  return [
    hasPillars([market.rate]) && "rateCurve",
    hasPillars(market.yields) && "dividendCurve",
    ...(hasPillars(market.vols) && !market.surfaces
      ? ["volCurve", !hasCommonClock(market, maturity) && "volShapes"]
      : []),
    market.cashDividends?.model,
    ...Object.keys(market),
  ];
}

/** The more basic come first. */
export function featuresOf({ product, market, model, settings }: ResolvedTrade): Feature[] {
  const { underlying, payoff } = product;
  const kinds = [...new Set(product.events.map(({ kind }) => kind))].sort().reverse();
  const barrier = barrierOf(product);
  const watching = barrier ? [!barrier.isContinuous && "onDates", !!barrier.rebate && "rebate"] : [];
  const contract = [
    underlying.kind,
    ...Object.keys(underlying),
    payoff.kind,
    ...kinds,
    ...watching,
    exerciseStyle(product),
  ];
  const all = [model.name, ...contract, ...Object.keys(product), ...marketFeatures(market, product.maturity)];
  if (settings.rank !== undefined) all.push("rank");
  return [...new Set(all.filter((name) => name && !PLAIN.has(name)))] as Feature[];
}
