// The corners of their offers that the ADI grids leave to another engine, or refuse.
import { canBeFaces, isAligned } from "../../engines/adi/faces.js";
import type { AdiProblem } from "../../engines/adi/grid.js";
import { couplingOfAssets, isDegenerate } from "../../engines/adi/layout.js";
import { shiftError } from "../../engines/adi/shift-error.js";
import { timelineOf } from "../../engines/adi/timeline.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import { largestMagnitude } from "../../math/vectors.js";
import { pairs } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { isPastBarrier, notional } from "../../products/payoff.js";
import { barrierOf, eventsOf, exerciseStyle, hasJumps, isRainbow, type Product } from "../../products/product.js";
import { PricingError, rounded, show } from "../../errors.js";
import { firstLevelCost, hasStrongDrift, NOTE, piecesOf, problemOf, stillPeriod } from "./adi-pieces.js";

/** A `spot` dividend can take a price to 0, where a negative power of it is infinite. */
export function checkPowersOfZero({ product: { underlying, payoff }, market: { cashDividends } }: ResolvedTrade): void {
  if (underlying.kind !== "geometric" || payoff.direction < 0 || cashDividends?.model !== "spot") return;
  const weight = underlying.weights.find((weight, i) => weight < 0 && cashDividends.schedules[i].length > 0);
  if (weight === undefined) return;
  const rule = "a spot dividend can take its asset to 0, so a geometric call's price is infinite";
  throw new PricingError("weights", `one is ${show(weight)}, but ${rule}. Use another dividendModel.`);
}

/** Whether a note, or a barrier on several assets, has a shape that the grids cannot follow. */
function isOffTheGrid(product: Product): boolean {
  const barrier = barrierOf(product);
  if (isRainbow(product.underlying.kind) && !isAligned(product)) return true;
  return !!barrier?.isContinuous && !canBeFaces(product, barrier);
}

/** Below this volatility a period is calm. */
const LEAST_VOL = 0.02;

/** Whether a jump in the value would cross the nodes unsmoothed, and leave an error that the grids do not show. */
function isTooCalm(trade: ResolvedTrade): boolean {
  const { model, market } = trade;
  if (model.name !== "blackscholes" && !market.surfaces) return false;
  // Calendar arbitrage leaves a surface with a calm slice, which is common enough to be worth the wider bar of `layoutOf`.
  const isCalm = (asset: number) =>
    !market.surfaces &&
    timelineOf(trade).some(({ from, to, assets }) => assets[asset].variance < LEAST_VOL ** 2 * (to - from));
  return market.spots.some((_, i) => isCalm(i) || hasStrongDrift(trade, i));
}

/** Past this share of principal for its shift, a note is left to another engine. */
const MOST_SHIFT_ERROR = 4e-5;
/** So is any trade whose value jumps, past this share of the work limit for its first level. */
const MOST_FIRST_LEVEL = 0.3;
/**
 * At the default accuracy, the paths also take what the grids are slow to bring to 1e-4: a basket whose first level takes more
 * operations, or three assets with correlations over about 0.75, whose ties and levels the axes resolve slowly.
 */
const PATIENCE = { firstLevel: 5e8, coupling: 1.7 };

const isLeftToUs = ({ settings: { method, tolerance, level } }: ResolvedTrade) =>
  method === "auto" && tolerance === undefined && level === undefined;

const movesTogether = (trade: ResolvedTrade) =>
  isLeftToUs(trade) && trade.market.spots.length > 2 && couplingOfAssets(trade) > PATIENCE.coupling;

/** For a trade whose value jumps, and that the paths can price. */
function isTooSlow(trade: ResolvedTrade, problem: AdiProblem): boolean {
  const cost = firstLevelCost(problem);
  if (cost > MOST_FIRST_LEVEL * WORK_LIMIT || movesTogether(trade)) return true;
  const isBasket = trade.market.spots.length > 1 && !isRainbow(trade.product.underlying.kind);
  return isBasket && isLeftToUs(trade) && cost > PATIENCE.firstLevel;
}

function declinesOption(trade: ResolvedTrade): boolean {
  const { product, market } = trade;
  const [barrier, isEuropean] = [barrierOf(product), exerciseStyle(product) === "european"];
  if (product.maturity === 0 || isPastBarrier(trade)) return false;
  if ((product.payoff.kind === "digital" || barrier?.isContinuous === false) && !isAligned(product)) return true;
  if (barrier?.isContinuous && isEuropean && stillPeriod(trade)) return true;
  if (market.spots.length === 1) return !!barrier?.rebate && isEuropean && isTooCalm(trade);
  if (!hasJumps(product)) return isEuropean && isRainbow(product.underlying.kind) && movesTogether(trade);
  if (isOffTheGrid(product) || isTooCalm(trade) || isDegenerate(trade)) return true;
  return isTooSlow(trade, problemOf(trade, piecesOf(trade)));
}

export function declines(trade: ResolvedTrade): boolean {
  const { product, market } = trade;
  if (product.payoff.kind !== "note") return declinesOption(trade);
  if (product.events[0].time === 0) return true;
  // No other engine would take it.
  if (eventsOf(product, "issuerCall").length > 0) return false;
  // Levels that cut across three axes leave room for one sparse grid, which is not enough for 1e-4.
  if (market.spots.length > 2 && !isAligned(product)) return true;
  if (isOffTheGrid(product) || isTooCalm(trade) || isDegenerate(trade)) return true;
  const problem = problemOf(trade, [NOTE]);
  return shiftError(problem.parts[0].trade) > MOST_SHIFT_ERROR * notional(trade) || isTooSlow(trade, problem);
}

/** Of the variance's mean pace. From here on the bar holds, though it may be too wide to converge. */
const LEAST_PACE_AT_BARRIER = 1e-4;

/** The paths take no early exercise. */
export function checkEarlyBarrier(trade: ResolvedTrade): void {
  const isOpen = barrierOf(trade.product)?.isContinuous && exerciseStyle(trade.product) !== "european";
  const still = isOpen && !isPastBarrier(trade) && stillPeriod(trade, LEAST_PACE_AT_BARRIER);
  if (!still) return;
  const found = `total variance stands still from ${rounded(still.from, 4)} to ${rounded(still.to, 4)} years`;
  throw new PricingError("volCurve", `${found}, but a barrier with early exercise needs it to grow.`);
}

export function checkCallable(trade: ResolvedTrade): void {
  const { product, market } = trade;
  if (product.payoff.kind !== "note") return;
  if (isDegenerate(trade)) {
    const found = `its largest entry is ${show(largestMagnitude(pairs(market.spots.length).map(([i, j]) => market.correlation[i][j])))} in size`;
    throw new PricingError(
      "correlation",
      `an issuer's call needs each asset to have some noise of its own, but the matrix is all but singular: ${found}.`,
    );
  }
  if (!isRainbow(product.underlying.kind) || isAligned(product)) return;
  const found = `entry ${product.underlying.weights.findIndex((weight) => weight <= 0) + 1} is not`;
  throw new PricingError(
    "weights",
    `with an issuer's call, those of a worst-of or best-of must be above 0, but ${found}.`,
  );
}
