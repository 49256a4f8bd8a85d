// The Black volatilities of one asset at given strikes and expiries: those of its fitted surface, or those that its model's
// prices out of the money imply.
import { meanOver } from "../market/curve.js";
import { discountFactor, forward } from "../market/market.js";
import { impliedVols as volsOfSurface } from "../market/surface/implied.js";
import { impliedDeviation } from "../math/black.js";
import type { Computation } from "../methods/computation.js";
import { fxBonds } from "../models/fx.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { percent, PricingError, rounded } from "../errors.js";
import { Calendar } from "../terms/calendar.js";
import { checkMarket, termsByName } from "../terms/market-only.js";
import { resolve } from "../terms/resolve.js";
import { readStrikes } from "../terms/strikes.js";
import type { MarketInput } from "../terms/trade.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { solution } from "./price.js";
import { route } from "./route.js";

export interface VolRequest {
  readonly terms: MarketInput;
  /** As people write them. */
  readonly strikes: readonly (number | string)[];
  readonly expiries: readonly (number | string)[];
  /** Pairs of places in those two lists. */
  readonly points: readonly (readonly [strike: number, expiry: number])[];
}

/** A volatility, or why there is none. */
export type ImpliedVol = number | string;

/** The price's error may leave a volatility this uncertain. Past the first a finer price is tried, and past the second none is shown. */
const UNCERTAINTY = { wanted: 2e-4, most: 1e-3 };
/** No grid is asked for a smaller share of the spot, which would take it to its work limit. */
const FINEST_TOLERANCE = 1e-7;
const MOST_ON_GRIDS = 500;

function carryOf({ market, model, product: { maturity } }: ResolvedTrade) {
  if (model.name !== "fx") return { discount: discountFactor(market, maturity), forward: forward(market, 0, maturity) };
  const [domestic, foreign] = fxBonds(meanOver(market.rate, 0, 0), model.parameters, maturity);
  return { discount: domestic, forward: (market.spots[0] * foreign) / domestic };
}

function* fromPrice(call: ResolvedTrade, strike: number): Computation<ImpliedVol> {
  const { product, market, settings } = call;
  const carry = carryOf(call);
  const x = Math.log(strike / carry.forward);
  const payoff = { kind: "vanilla", direction: x < 0 ? -1 : 1, strike } as const;
  const unit = carry.discount * Math.sqrt(carry.forward * strike);
  const volAt = (price: number) => impliedDeviation(x, price / unit) / Math.sqrt(product.maturity);
  function* at(tolerance = settings.tolerance) {
    const trade = { ...call, product: { ...product, payoff }, settings: { ...settings, tolerance } };
    const { price, error } = yield* solution(trade);
    const vol = volAt(price);
    // A price of 0 says only that the volatility is below that of the least price.
    const uncertainty = Math.max(volAt(price + error + Number.MIN_VALUE * unit) - vol, vol - volAt(price - error));
    return { price, error, vol, uncertainty };
  }
  let found = yield* at();
  if (found.uncertainty > UNCERTAINTY.wanted && settings.tolerance === undefined && settings.level === undefined) {
    const wanted = (found.error * UNCERTAINTY.wanted) / found.uncertainty / market.spots[0];
    if (wanted >= FINEST_TOLERANCE * (UNCERTAINTY.wanted / UNCERTAINTY.most)) {
      const finer = yield* at(Math.max(wanted, FINEST_TOLERANCE));
      if (finer.uncertainty < found.uncertainty) found = finer;
    }
  }
  if (found.uncertainty <= UNCERTAINTY.most) return found.vol;
  const worth = `the ${x < 0 ? "put" : "call"} at ${rounded(strike)} is worth ${rounded(found.price, 3)} ± ${rounded(found.error, 2)}`;
  return `strikes: ${worth}, which does not fix its volatility to within ${percent(UNCERTAINTY.most)}.`;
}

/** The volatilities of one expiry, if they need no prices. */
function knownVols({ market, model, product }: ResolvedTrade, strikes: readonly number[]): number[] | undefined {
  if (market.surfaces?.[0].elapsed === 0) return volsOfSurface(market, 0, product.maturity, strikes);
  if (model.name !== "blackscholes" || market.cashDividends?.model === "spot") return undefined;
  return strikes.map(() => meanOver(market.vols[0], 0, product.maturity, 2));
}

/** One for each point. */
export function* impliedVols({ terms, strikes, expiries, points }: VolRequest): Computation<ImpliedVol[]> {
  const given = termsByName(terms);
  // Quotes are in the asset's own currency.
  for (const name of ["fxVols", "fxCorrelation"] as const) given.delete(name);
  const market = Object.fromEntries(given) as MarketInput;
  const calendar = new Calendar(new Map(given).set("exerciseTimes", expiries));
  const times = expiries.map((expiry, k) => calendar.entry("expiries", expiry, `entry ${k + 1}`));
  const found: ImpliedVol[] = points.map(([, k]) => `expiries: ${calendar.show(times[k])} is not after today.`);
  const passed = Number(given.get("days") ?? 0) / DAYS_A_YEAR;
  const coming = [...new Set(times)].filter((time) => !(time <= passed));
  const { spots } = checkMarket(market, coming[0] ?? passed + 1);
  if (spots.length > 1) {
    const cure = 'Give one asset\'s terms, or pick it by name, as in "assets", "AAPL"';
    throw new PricingError("spots", `there are ${spots.length} assets, but a smile is that of one. ${cure}.`);
  }
  const levels = readStrikes(strikes, spots[0]);
  for (const time of coming) {
    const call = resolve(checkMarket(market, time));
    const places = points.flatMap(([, k], place) => (times[k] === time ? [place] : []));
    const own = places.map((place) => levels[points[place][0]]);
    const known = knownVols(call, own);
    if (!known && points.length > MOST_ON_GRIDS && route(call).engine.method !== "analytic") {
      const rule = `each needs a price on grids, and the limit for those is ${MOST_ON_GRIDS}`;
      throw new PricingError("strikes", `there are ${points.length} volatilities to find, but ${rule}.`);
    }
    for (const [k, place] of places.entries()) found[place] = known?.[k] ?? (yield* fromPrice(call, own[k]));
  }
  return found;
}
