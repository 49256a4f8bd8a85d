// Chooses the engine for a trade, once, or refuses the trade with the nearest thing that is offered.
import { earlyExerciseCanPay } from "../models/early-exercise.js";
import type { Method, ResolvedTrade, Settings } from "../models/resolved-trade.js";
import { barrierOf, european, exerciseStyle, without } from "../products/product.js";
import { listOr, PricingError } from "../errors.js";
import type { Engine, Offer } from "./engine.js";
import { ADI } from "./engines/adi.js";
import { EXERCISE_BOUNDARY, TRINOMIAL } from "./engines/americans.js";
import { AVERAGE_QUADRATURE } from "./engines/averages.js";
import { BASKET_COMBINATION, BASKET_QUADRATURE } from "./engines/baskets.js";
import { FOURIER } from "./engines/fourier.js";
import { CLOSED_FORM } from "./engines/closed-form.js";
import { GALERKIN } from "./engines/galerkin.js";
import { PATHS } from "./engines/paths.js";
import { RAINBOW_LATTICE, RAINBOW_QUADRATURE } from "./engines/rainbows.js";
import { SPECTRAL } from "./engines/spectral.js";
import { type Feature, FEATURES, featuresOf } from "./features.js";
import { checkPowers } from "./powers.js";

/** In order of preference. */
export const ENGINES: readonly Engine[] = [
  CLOSED_FORM,
  EXERCISE_BOUNDARY,
  TRINOMIAL,
  FOURIER,
  BASKET_QUADRATURE,
  AVERAGE_QUADRATURE,
  RAINBOW_QUADRATURE,
  BASKET_COMBINATION,
  RAINBOW_LATTICE,
  SPECTRAL,
  ADI,
  GALERKIN,
  PATHS,
];

export interface Route {
  readonly engine: Engine;
  /** What the engine solves: the trade without the rights that need no grid. */
  readonly solved: ResolvedTrade;
  /** The engine to try if this one does not converge. */
  readonly second?: Engine;
}

const covers = (offer: Offer, features: readonly Feature[]) => features.every((one) => offer.features.includes(one));
const describe = (feature: Feature) => FEATURES[feature] ?? ["trade", feature];
const inWords = (features: readonly Feature[]) => features.map((feature) => describe(feature)[1]).join(" and ");

/** The most assets on which these features are offered together. */
function mostAssets(features: readonly Feature[], offers = ENGINES.flatMap((engine) => engine.offers)): number {
  return Math.max(0, ...offers.filter((offer) => covers(offer, features)).map(({ assets }) => assets));
}

/** Names the first feature that is not offered with those before it, and the fewest of those that are in its way. */
function refuse(features: readonly Feature[], assets: number): never {
  const limit = mostAssets(features);
  const place = features.findIndex((_, k) => mostAssets(features.slice(0, k + 1)) <= limit);
  const [fault, before] = [features[place], features.slice(0, place)];
  const obstacles = before.reduceRight((kept, feature) => {
    const others = kept.filter((other) => other !== feature);
    return mostAssets([...others, fault]) <= limit ? others : kept;
  }, before);
  const [term, words] = describe(fault);
  if (limit > 0) {
    const rule = `${words}${obstacles.length > 0 ? ` with ${inWords(obstacles)}` : ""} is limited to ${limit}`;
    throw new PricingError(/Type$/.test(term) ? term : "spots", `there are ${assets} assets, but ${rule}.`);
  }
  if (obstacles.length === 0) throw new PricingError(term, `${words} is not offered.`);
  const [obstacle, ...others] = obstacles;
  const instead = (Object.keys(FEATURES) as Feature[]).filter(
    (feature) => describe(feature)[0] === describe(obstacle)[0] && mostAssets([feature, ...others, fault]) > 0,
  );
  const nearest = instead.length > 0 ? `with ${listOr(instead.map((one) => inWords([one])))}` : "without it";
  throw new PricingError(term, `${words} is not offered with ${inWords(obstacles)}. It is offered ${nearest}.`);
}

/** For a trade that is within some offers, but is a corner that each of their engines declines. */
function refuseCorner({ product, market }: ResolvedTrade, features: readonly Feature[]): never {
  const what = `this trade (${features.map((feature) => describe(feature)[1]).join(", ")})`;
  const barrier = barrierOf(product);
  if (product.maturity === 0) throw new PricingError("maturity", `is today, but ${what} is offered only before then.`);
  if (barrier?.isContinuous && mostAssets([...features, "onDates"]) >= market.spots.length) {
    throw new PricingError("barrierTimes", `is continuous, but ${what} is offered only on dates. Use daily or weekly.`);
  }
  const [term, words] = describe(features[features.length - 1]);
  throw new PricingError(term, `${what} is not offered on these terms. Try it without ${words}.`);
}

/** The most assets on which each engine offers some features together, by their list. There are few such lists. */
const LIMITS = new Map<string, readonly number[]>();

/** The engines within whose offers a trade is, in the order of `ENGINES`. Each may still decline it. */
function offering(trade: ResolvedTrade): Engine[] {
  const features = featuresOf(trade);
  const key = features.join();
  const limits = LIMITS.get(key) ?? ENGINES.map(({ offers }) => mostAssets(features, [...offers]));
  LIMITS.set(key, limits);
  const assets = trade.market.spots.length;
  const engines = ENGINES.filter((_, k) => assets <= limits[k]);
  return engines.length > 0 ? engines : refuse(features, assets);
}

/** Those of the offering engines that can price a trade, the best first. */
function enginesFor(trade: ResolvedTrade, offered = offering(trade)): Engine[] {
  const able = offered.filter((engine) => !engine.declines?.(trade));
  if (able.length === 0) refuseCorner(trade, featuresOf(trade));
  const isFirst = (engine: Engine) => engine.method === "analytic" || engine.isPreferred?.(trade);
  return [...able.filter(isFirst), ...able];
}

/** Every method that can price a trade. */
export function methodsFor(trade: ResolvedTrade): Method[] {
  return [...new Set(enginesFor(trade).map((engine) => engine.method))];
}

/**
 * The trade's European, if the right to exercise early is worth nothing. A Bermudan's right to exercise today is left
 * for afterwards, since coarse grids that all took it would agree, and show no error.
 */
function simplest(trade: ResolvedTrade): ResolvedTrade {
  const { product } = trade;
  const style = exerciseStyle(product);
  if (style === "european") return trade;
  const today = style === "bermudan" && product.events.find(({ kind, time }) => kind === "exercise" && time === 0);
  if (today) return simplest({ ...trade, product: without(product, today) });
  return product.maturity > 0 && earlyExerciseCanPay(trade) ? trade : { ...trade, product: european(product) };
}

const asksForGrids = ({ level, timeScheme }: Settings) => level !== undefined || timeScheme !== undefined;

/**
 * The engines that the settings allow, the best first. A level or a time scheme asks for grids, so `auto` then takes an
 * analytic engine only if there is no other. Asked for by name, that gives its one value at every level.
 */
function allowed(engines: readonly Engine[], settings: Settings): readonly Engine[] {
  const { method } = settings;
  if (method !== "auto") return engines.filter((engine) => engine.method === method);
  if (!asksForGrids(settings)) return engines;
  const grids = engines.filter((engine) => engine.method !== "analytic");
  return grids.length > 0 ? grids : engines;
}

/** What is offered depends on the contract as written, and never on whether the market makes it simpler. */
export function route(trade: ResolvedTrade): Route {
  const { settings } = trade;
  const { method, timeScheme } = settings;
  const offered = offering(trade);
  const takes = (engine: Engine) => (method === "auto" || engine.method === method) && !engine.declines?.(trade);
  const taker = offered.find(takes);
  if (!taker) {
    const methods = listOr(["auto", ...methodsFor(trade)]);
    throw new PricingError("method", `${method} cannot price this trade. Use ${methods}.`);
  }
  checkPowers(trade);
  const solved = simplest(trade);
  // A formula takes less time than asking the other engines whether they would decline.
  const isSettled = solved === trade && taker.method === "analytic" && !asksForGrids(settings);
  const engines = isSettled ? [taker] : allowed(enginesFor(solved, solved === trade ? offered : undefined), settings);
  const [engine] = engines;
  if (timeScheme && engine.method !== "galerkin") {
    throw new PricingError("timeScheme", `applies only when method is galerkin, but auto takes ${engine.method} here.`);
  }
  const isShared = (other: Engine) => other !== engine && [engine, other].some((one) => one.isSecondTry?.(solved));
  return {
    engine,
    solved,
    second: method === "auto" && engine.method !== "analytic" ? engines.find(isShared) : undefined,
  };
}
