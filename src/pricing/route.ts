// Chooses the engine for a trade, once, or refuses the trade with the nearest thing that is offered.
import { earlyExerciseCanPay } from "../models/early-exercise.js";
import type { Method, ResolvedTrade, Settings } from "../models/resolved-trade.js";
import { barrierOf, european, exerciseStyle, without } from "../products/product.js";
import { listOr, PricingError } from "../errors.js";
import type { Engine, Offer } from "./engine.js";
import { type Feature, FEATURES, featuresOf } from "./features.js";
import { FIRST } from "./first-engines.js";
import { further } from "./further.js";
import { checkPowers } from "./powers.js";

/** In order of preference. */
export function allEngines(): Engine[] {
  return [...FIRST.engines, ...further().engines];
}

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
function mostAssets(features: readonly Feature[], offers = allEngines().flatMap((engine) => engine.offers)): number {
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

/** Whether a trade with these features is within an engine's offers. It may still decline it. */
function isOffered({ offers }: Engine, features: readonly Feature[], { market }: ResolvedTrade): boolean {
  return offers.some((offer) => market.spots.length <= offer.assets && covers(offer, features));
}

/** The engines that can price a trade, the best first. */
function enginesFor(trade: ResolvedTrade): Engine[] {
  const features = featuresOf(trade);
  const offered = allEngines().filter((engine) => isOffered(engine, features, trade));
  if (offered.length === 0) refuse(features, trade.market.spots.length);
  const able = offered.filter((engine) => !engine.declines?.(trade));
  if (able.length === 0) refuseCorner(trade, features);
  const isFirst = (engine: Engine) => FIRST.engines.includes(engine) || engine.isPreferred?.(trade);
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

/** The first of the first engines that can price a trade and that the settings allow, whatever the further ones could do. */
function firstFor(trade: ResolvedTrade): Engine | undefined {
  const { settings } = trade;
  const isAllowed = ({ method }: Engine) =>
    settings.method === "auto" ? method !== "analytic" || !asksForGrids(settings) : method === settings.method;
  const features = featuresOf(trade);
  return FIRST.engines.find(
    (engine) => isAllowed(engine) && isOffered(engine, features, trade) && !engine.declines?.(trade),
  );
}

function bestFor(solved: ResolvedTrade): Route {
  const engines = allowed(enginesFor(solved), solved.settings);
  const [engine] = engines;
  const isShared = (other: Engine) => other !== engine && [engine, other].some((one) => one.isSecondTry?.(solved));
  return { engine, solved, second: solved.settings.method === "auto" ? engines.find(isShared) : undefined };
}

/** What is offered depends on the contract as written, and never on whether the market makes it simpler. */
export function route(trade: ResolvedTrade): Route {
  const { method, timeScheme } = trade.settings;
  const taker = firstFor(trade);
  const methods = taker ? [taker.method] : methodsFor(trade);
  if (method !== "auto" && !methods.includes(method)) {
    throw new PricingError("method", `${method} cannot price this trade. Use ${listOr(["auto", ...methods])}.`);
  }
  checkPowers(trade);
  const solved = simplest(trade);
  const first = solved === trade ? taker : firstFor(solved);
  const routed = first ? { engine: first, solved } : bestFor(solved);
  const taken = routed.engine.method;
  if (timeScheme && taken !== "galerkin") {
    throw new PricingError("timeScheme", `applies only when method is galerkin, but auto takes ${taken} here.`);
  }
  return routed;
}
