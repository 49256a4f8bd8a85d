// Sentences on terms that are valid and probably not meant. Each says what was read, and what was more likely meant.
// The thresholds lie beyond what desks trade, so that an ordinary trade has none.
import { volsUntil } from "../market/curve.js";
import { largestMagnitude, sum } from "../math/vectors.js";
import { grossUnderlying, underlyingValue } from "../products/payoff.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { percent, rounded, show } from "../errors.js";
import { noteWarnings } from "./note-warnings.js";
import { underlyingOf } from "./product.js";
import { HIGH_DIVIDEND, HIGH_RATE, tableWarnings, USUAL_VOLS } from "./table-warnings.js";
import type { CheckedTerms } from "./trade.js";

/** A level is far from the underlying beyond `always` times, or beyond `ratio` times and as many `deviations`. */
const FAR = { always: 20, ratio: 4, deviations: 4 };
/** Where strikes and barriers lie when they are quoted as shares of the underlying. */
const SHARES = { min: 0.25, max: 2.5 };
/** Of principal. */
const LEAST_CASH = 0.01;
const HIGH_SPREAD = 0.1;
const LONGEST_YEARS = 20;
/** An error is large beyond `always` of the notional, or beyond `ofNotional` of that and `ofPrice` of the price. */
const LARGE_ERROR = { always: 1e-3, ofNotional: 1e-4, ofPrice: 0.01 };

type Warning = string | undefined;

function asBlank(name: string): string {
  return `${name}: the value is 0, as a blank cell reads. Fill it in, unless 0 is meant.`;
}

function placeIn(values: readonly number[], i: number): string {
  return values.every((value) => value === values[i]) ? "the value" : `entry ${i + 1}`;
}

function isShare(x: number): boolean {
  return x >= SHARES.min && x <= SHARES.max;
}

function isFar(level: number, today: number, trade: CheckedTerms): boolean {
  const distance = Math.abs(Math.log(level / today));
  if (distance <= Math.log(FAR.ratio)) return false;
  const deviation = largestMagnitude(volsUntil(trade.vols, trade.maturity)) * Math.sqrt(trade.maturity);
  return distance > Math.min(Math.log(FAR.always), FAR.deviations * deviation);
}

/** For a level that reads as 1 for 100%, or as 100 for 100%. */
function cureAsShare(level: number, today: number): string | undefined {
  const share = [level, level / 100].find(isShare);
  return share === undefined ? undefined : `For ${percent(share)} of it enter ${rounded(share * today)}.`;
}

function cureByWeights({ payoff, spots, weights, strike }: CheckedTerms, today: number): string | undefined {
  if (payoff !== "basket") return undefined;
  const total = sum(weights);
  if (spots.length === 1) {
    return isShare(strike / spots[0]) ? `weights is ${show(total)}. For that many options use position.` : undefined;
  }
  if (Math.abs(total - 100) < 1 && isShare((100 * strike) / today)) {
    return `The weights add up to ${rounded(total)}, and are units held, not percentages.`;
  }
  const isMean = weights.every((weight) => weight === 1 / spots.length);
  const isOfSum = isMean && Math.abs(Math.log(strike / sum(spots))) < Math.log(1.5);
  return isOfSum ? `Each weight is 1/${spots.length}. For one unit of each asset set weights to 1.` : undefined;
}

function ofStrike(trade: CheckedTerms): Warning {
  const { payoff, strike, weights } = trade;
  const isSigned = payoff === "basket" && weights.some((weight) => weight < 0);
  if (isSigned && strike > 0 && weights.every((weight) => weight <= 0)) {
    return `weights: none is above 0, so the underlying never reaches the strike, ${show(strike)}. For options sold, use a negative position.`;
  }
  // A spread may be struck anywhere.
  if (isSigned) return undefined;
  if (strike === 0) return asBlank("strike");
  const initial = trade.contract.performance?.initialSpots;
  const today = underlyingValue(underlyingOf(trade), initial ?? trade.spots);
  if (initial) {
    const found = `strike: the value is ${show(strike)}, which is ${percent(strike)} of the initial spots`;
    if (trade.type === "note") return isShare(strike) ? undefined : `${found}. For 100% enter 1.`;
    return strike < 0 || isFar(strike, today, trade)
      ? `${found}, at which the underlying is ${percent(today, 4)}.`
      : undefined;
  }
  if (strike > 0 && !isFar(strike, today, trade)) return undefined;
  const cure = cureByWeights(trade, today) ?? cureAsShare(strike, today) ?? "Check its sign and its units.";
  return `strike: the value is ${show(strike)}, but the underlying is worth ${rounded(today)}. ${cure}`;
}

function ofBarrier(trade: CheckedTerms): Warning {
  const { barrier, barrierType, spots, knockedIn, maturity, contract } = trade;
  if (barrier === undefined || knockedIn === "yes") return undefined;
  const initial = contract.performance?.initialSpots;
  const isSpot = spots.length === 1;
  const today = isSpot ? spots[0] / (initial?.[0] ?? 1) : underlyingValue(underlyingOf(trade), spots);
  const cure = !initial && today > 0 && isFar(barrier, today, trade) ? cureAsShare(barrier, today) : undefined;
  const next = contract.watchTimes ? contract.watchTimes[0] : 0;
  const isShort = barrierType?.startsWith("down") ? today > barrier : today < barrier;
  const isOpen = isShort || (next === maturity && next > 0);
  if (isOpen && !cure) return undefined;
  const level = initial ? `at ${percent(today)}` : isSpot ? show(today) : rounded(today);
  const found = `barrier: the value is ${show(barrier)}, but the ${isSpot ? "spot" : "underlying"} is ${level}`;
  if (isOpen) return `${found}. ${cure}`;
  const knocked = `knocked ${barrierType?.endsWith("in") ? "in" : "out"}`;
  const fate =
    next === 0
      ? `so this ${barrierType} option is already ${knocked}`
      : `past it, and the price is that of an option not yet ${knocked}`;
  return `${found}, ${fate}. ${cure ?? "Check barrierType."}`;
}

function ofInitialSpots({ spots, contract }: CheckedTerms): Warning {
  const initial = contract.performance?.initialSpots;
  if (!initial) return undefined;
  const i = initial.findIndex((spot, k) => Math.abs(Math.log(spots[k] / spot)) > Math.log(FAR.always));
  if (i < 0) return undefined;
  return `initialSpots: ${placeIn(initial, i)} is ${show(initial[i])}, but its spot is ${show(spots[i])}. Both are prices, in the same units.`;
}

/** With initial spots the strike and the barrier are shares, but these stay cash. */
function ofCash(trade: CheckedTerms): Warning[] {
  const principal = trade.contract.performance?.principal;
  if (!principal) return [];
  return (["payout", "rebate"] as const).map((name) => {
    const cash = trade[name];
    if (!cash || cash > 1 || cash >= LEAST_CASH * principal) return undefined;
    return `${name}: the value is ${show(cash)}, which is cash. For ${percent(cash)} of the principal enter ${rounded(cash * principal)}.`;
  });
}

function ofPastAverage(trade: CheckedTerms): Warning {
  const { pastAverage, weights } = trade;
  if (!pastAverage || weights.some((weight) => weight < 0)) return undefined;
  const today = underlyingValue(underlyingOf(trade), trade.spots);
  if (Math.abs(Math.log(pastAverage / today)) < Math.log(FAR.ratio)) return undefined;
  return `pastAverage: the value is ${show(pastAverage)}, but the underlying is worth ${rounded(today)}. It is the mean of the past fixings, in the same units.`;
}

function ofMaturity({ maturity, isInYears, days }: CheckedTerms): Warning {
  if (days && days > maturity * DAYS_A_YEAR - 1) {
    return `days: the value is ${show(days)}, which lets all the time to maturity pass. It is not the days to expiry.`;
  }
  if (!isInYears) return undefined;
  if (maturity === 0) return "maturity: the value is 0, as a blank cell reads, so the price is the intrinsic value.";
  if (maturity <= LONGEST_YEARS) return undefined;
  const years = show(maturity);
  return `maturity: the value is ${years}, which is ${years} years. For days enter ${years}/365, and for months ${years}/12.`;
}

function ofOuter({ outerStrike, outerMaturity }: CheckedTerms): Warning {
  const name = outerStrike === 0 ? "outerStrike" : outerMaturity === 0 && "outerMaturity";
  return name ? asBlank(name) : undefined;
}

/** What was read of a yearly figure, and how to write it if it was a percentage already. */
function asPercent(name: string, values: readonly number[], i: number): string {
  const x = values[i];
  return `${name}: ${placeIn(values, i)} is ${show(x)}, which is ${percent(x)} a year. For ${show(x)}% enter ${show(x / 100)}.`;
}

function ofRate(name: string, rate = 0): Warning {
  return Math.abs(rate) >= HIGH_RATE ? asPercent(name, [rate], 0) : undefined;
}

function ofQuanto({ carry, fxVols }: CheckedTerms): Warning[] {
  if (!(carry.assetRates ?? carry.fundingSpread ?? fxVols)) return [];
  const { assetRates = [], fundingSpread = 0 } = carry;
  const high = assetRates.findIndex((rate) => Math.abs(rate) >= HIGH_RATE);
  const lacksRates = fxVols?.some(Boolean) && !carry.assetRates;
  return [
    high < 0 ? undefined : asPercent("assetRates", assetRates, high),
    lacksRates ? "assetRates: is missing beside fxVols, so each asset grows at the payoff currency's rate." : undefined,
    Math.abs(fundingSpread) < HIGH_SPREAD ? undefined : asPercent("fundingSpread", [fundingSpread], 0),
  ];
}

function ofDividends({ dividends, foreignRate, spots }: CheckedTerms): Warning {
  const i = foreignRate === undefined ? dividends.findIndex((q) => Math.abs(q) >= HIGH_DIVIDEND) : -1;
  if (i < 0) return undefined;
  const asCash = ` For ${show(dividends[i])} a year in cash enter its yield, ${rounded(dividends[i] / spots[i], 3)}.`;
  return asPercent("dividends", dividends, i) + (dividends[i] > 0 && spots[i] > 1 ? asCash : "");
}

function ofVols(trade: CheckedTerms): Warning {
  if (trade.v0 ?? trade.y0 ?? trade.volCurve ?? trade.quotes) return undefined;
  const vols = volsUntil(trade.vols, trade.maturity);
  const i = vols.findIndex((vol) => vol > USUAL_VOLS.max);
  if (i >= 0) return asPercent("vols", vols, i);
  // One pegged asset among others is ordinary.
  const most = largestMagnitude(vols);
  if (most === 0 || most >= USUAL_VOLS.min) return undefined;
  return `vols: none is above ${percent(most)} a year. For ${percent(100 * most)} enter ${rounded(100 * most)}.`;
}

/** A fixed level counts as converged whatever its error, so this is all that tells of a rough price. */
function ofLevel(trade: CheckedTerms, price: number, error: number): Warning {
  if (trade.level === undefined) return undefined;
  const size =
    trade.payout ?? trade.contract.performance?.principal ?? grossUnderlying(underlyingOf(trade), trade.spots);
  const { always, ofNotional, ofPrice } = LARGE_ERROR;
  const isSmall = error <= Math.min(always * size, Math.max(ofNotional * size, ofPrice * price));
  if (isSmall) return undefined;
  const found = Number.isFinite(error) ? `may be off by ${rounded(error, 2)}` : "has an unknown error";
  return `level: at level ${trade.level} the price, ${rounded(price)}, ${found}. Raise the level, or leave it out.`;
}

export function warningsOf(trade: CheckedTerms, { price, error }: { price: number; error: number }): string[] {
  const warnings: string[] = [];
  const add = (warning: Warning) => {
    if (warning !== undefined) warnings.push(warning);
  };
  add(ofStrike(trade));
  add(ofBarrier(trade));
  add(ofInitialSpots(trade));
  ofCash(trade).forEach(add);
  add(ofPastAverage(trade));
  if (trade.type === "note") noteWarnings(trade, price / (trade.contract.performance?.principal ?? 1)).forEach(add);
  add(ofMaturity(trade));
  add(ofOuter(trade));
  add(ofRate("rate", trade.rate));
  add(ofRate("foreignRate", trade.foreignRate));
  add(ofDividends(trade));
  add(ofVols(trade));
  ofQuanto(trade).forEach(add);
  trade.misreadings.forEach(add);
  trade.contract.warnings.forEach(add);
  tableWarnings(trade).forEach(add);
  add(ofLevel(trade, price, error));
  return warnings;
}
