// The terms that move a trade away from its market, for ladders, grids and scenarios. They are applied to the market
// once it is read, so each moves what the Greek of its kind moves: a whole curve, with implied yields held fixed.
import { checkCorrelation } from "../covariance/check.js";
import { type Curve, shifted } from "../market/curve.js";
import { exTimes, riskySpot } from "../market/market.js";
import { agedMarket, quotesAtSpot, shiftedQuotes } from "../market/shifts.js";
import { forwardOfQuotes, type Quotes } from "../market/surface/surface.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { afterTime, endWithin } from "../products/passing.js";
import { SAME_TIME } from "../time/schedule.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { PricingError, rounded, show } from "../errors.js";
import { checkModel, VOLATILITY_FACTORS } from "./model-rules.js";
import { requireTerm } from "./names.js";
import type { NumericTerm, Range } from "./terms.js";
import type { CheckedTerms, Shifts } from "./trade.js";
import { checkList, checkMatrix, checkNumber, describeRange, isInside } from "./values.js";

type Lists = Shifts<readonly number[]>;

const termOf = (name: string) => requireTerm(name) as NumericTerm;

function refuseMove(shift: string, by: number, what: string, from: number, range: Range): never {
  const found = `${show(by)} takes ${what} from ${rounded(from)} to ${rounded(from + by)}`;
  throw new PricingError(shift, `${found}, but it must be ${describeRange(range)}.`);
}

/** Flat terms are held to their own ranges. */
function moved(shift: string, name: string, curves: readonly Curve[], by: readonly number[]): Curve[] {
  const { range } = termOf(name);
  return curves.map((curve, i) => {
    if (typeof curve !== "number" || by[i] === 0 || isInside(curve + by[i], range)) return shifted(curve, by[i]);
    return refuseMove(shift, by[i], curves.length > 1 ? `${name}[${i + 1}]` : name, curve, range);
  });
}

function checkVariance(curve: Curve, by: number): void {
  if (typeof curve === "number") return;
  const { times, values } = curve;
  const falls = (k: number) => k > 0 && values[k] ** 2 * times[k] < values[k - 1] ** 2 * times[k - 1] * (1 - 1e-12);
  const k = values.findIndex((vol, k) => vol < 0 || falls(k));
  if (k < 0) return;
  const fault = values[k] < 0 ? "the volatility negative" : "total variance fall";
  throw new PricingError("volShift", `${show(by)} makes ${fault} at ${rounded(times[k], 4)} years.`);
}

function movedQuotes(quotes: Quotes, by: number): Quotes {
  const { range } = termOf("volSurface");
  const outside = quotes.smiles.flatMap(({ vols }) => vols).find((vol) => !isInside(vol + by, range));
  return outside === undefined ? shiftedQuotes(quotes, by) : refuseMove("volShift", by, "a quote", outside, range);
}

/** Under a volatility model, today's volatilities are in its factor. */
function withVolShift(terms: CheckedTerms, by: readonly number[]): CheckedTerms {
  const factor = VOLATILITY_FACTORS[terms.model];
  if (!factor) {
    const quotes = terms.quotes?.map((own, i) => movedQuotes(own, by[i]));
    const vols = moved("volShift", "vols", terms.vols, by);
    vols.forEach((curve, i) => checkVariance(curve, by[i]));
    return { ...terms, vols, ...(quotes && { quotes }) };
  }
  const today = (terms[factor.today] ?? []).map((value, i) => {
    const volatility = factor.volatility(value) + by[i];
    if (volatility >= 0) return by[i] === 0 ? value : factor.withVolatility(volatility, value);
    const found = `${show(by[i])} takes today's volatility to ${show(volatility)}`;
    throw new PricingError("volShift", `${found}, but it cannot be negative.`);
  });
  const after = { ...terms, [factor.today]: today, vols: today.map((value) => factor.volatility(value)) };
  checkModel(after);
  return after;
}

function withCorrelationShift(terms: CheckedTerms, by: number): CheckedTerms {
  const matrix = terms.correlation.map((row, i) => row.map((rho, j) => (i === j ? rho : rho + by)));
  try {
    const pairs = new Set(matrix.flatMap((row, i) => row.slice(i + 1)));
    if (pairs.size === 1) checkNumber(termOf("correlation"), [...pairs][0]);
    return { ...terms, correlation: checkCorrelation(checkMatrix(termOf("correlation"), matrix, matrix.length)) };
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    // A repair before the shift would not help.
    const fault = error.problem.replace(/ [^.]*SGNEARESTCORR.*/, "");
    throw new PricingError("correlationShift", `${show(by)} leaves the correlation invalid: ${fault}`);
  }
}

function checkDividends({ spots, carry, vols, correlation, maturity, quotes }: CheckedTerms, name: string): void {
  const market = { spots, ...carry, vols, correlation };
  const isSpent = (asset: number) =>
    riskySpot(market, asset, maturity) <= 0 ||
    quotes?.[asset].dividends.some(({ time }) => forwardOfQuotes({ ...market, surfaces: quotes }, asset, time) <= 0);
  const i = spots.findIndex((_, asset) => isSpent(asset));
  if (i >= 0) throw new PricingError(name, `leaves asset ${i + 1} worth less than its cash dividends.`);
}

/** The terms after every shift but `days`. */
export function withShifts(given: CheckedTerms, shifts: Lists): CheckedTerms {
  const { spotShift, volShift, correlationShift, rateShift, dividendShift } = shifts;
  let terms = given;
  if (spotShift?.some(Boolean)) {
    terms = {
      ...terms,
      spots: checkList(
        termOf("spots"),
        terms.spots.map((spot, i) => spot * (1 + spotShift[i])),
      ),
      ...(terms.quotes && { quotes: terms.quotes.map((own, i) => quotesAtSpot(own, 1 + spotShift[i])) }),
    };
  }
  if (volShift?.some(Boolean)) terms = withVolShift(terms, volShift);
  if (correlationShift) terms = withCorrelationShift(terms, correlationShift);
  if (rateShift) {
    terms = {
      ...terms,
      carry: { ...terms.carry, rate: moved("rateShift", "rate", [terms.carry.rate], [rateShift])[0] },
    };
  }
  if (dividendShift?.some(Boolean)) {
    terms = {
      ...terms,
      carry: { ...terms.carry, yields: moved("dividendShift", "dividends", terms.carry.yields, dividendShift) },
    };
  }
  if (terms !== given) checkDividends(terms, spotShift ? "spotShift" : rateShift ? "rateShift" : "dividendShift");
  return terms;
}

const ENDS: Readonly<Record<string, string | undefined>> = {
  observation: "at these spots the note is called",
  issuerCall: "the issuer may call the note",
};

/** In years. Days that all but reach an event or an ex-time reach it. */
export function timeOfDays({ product, market }: ResolvedTrade, days: number): number {
  const times = [...product.events.map(({ time }) => time), ...exTimes(market)];
  return times.find((time) => Math.abs(time - days / DAYS_A_YEAR) <= SAME_TIME) ?? days / DAYS_A_YEAR;
}

/** The trade some days on, with the same spots, and every date and curve fixed in the calendar. */
export function afterDays(trade: ResolvedTrade, days: number): ResolvedTrade {
  const { product } = trade;
  const passed = timeOfDays(trade, days);
  const end = endWithin(product, trade.market.spots, passed);
  if (end) {
    const what = end.time === product.maturity ? "maturity is" : (ENDS[end.kind] ?? "the contract's next event is");
    throw new PricingError("days", `the value is ${show(days)}, but ${what} in ${show(end.time * DAYS_A_YEAR)}.`);
  }
  const { cashDividends, ...market } = agedMarket(trade.market, passed);
  const hasDividends = cashDividends?.schedules.some(({ length }) => length > 0);
  return {
    ...trade,
    product: afterTime(product, trade.market.spots, passed),
    market: hasDividends ? { ...market, cashDividends } : market,
  };
}
