// From the market's terms, flat or in tables, to its curves, cash dividends and quanto drifts.
import { type Curve, meanOver, type Pillars } from "../market/curve.js";
import { type CashDividends, type DividendModel, logGrowth, type Market } from "../market/market.js";
import { forwardOfQuotes, type Quotes, type Smile, type Sticky } from "../market/surface/surface.js";
import { SAME_TIME } from "../time/schedule.js";
import { percent as inPercent, PricingError, rounded, show } from "../errors.js";
import type { CheckedTable, TableRow } from "./table.js";
import { type TermName, YIELD } from "./terms.js";
import { isInside } from "./values.js";

export const TABLE_NAMES = [
  "rateCurve",
  "discountCurve",
  "dividendCurve",
  "forwardCurve",
  "volCurve",
  "cashDividends",
] as const;
export type Tables = Readonly<Partial<Record<(typeof TABLE_NAMES)[number], CheckedTable>>>;

/** Until the forwards are known, strikes that are shares of them are kept so. */
export type ReadSmile = Smile & { readonly isOfForward?: boolean };

export interface MarketTerms extends Tables {
  readonly volSurface?: readonly (readonly ReadSmile[])[];
  readonly sticky?: Sticky;
  readonly spots: readonly number[];
  readonly rate?: number;
  readonly dividends?: readonly number[];
  readonly dividendModel?: DividendModel;
  readonly assetRates?: readonly number[];
  readonly fxVols?: readonly number[];
  readonly fxCorrelation?: readonly number[];
  readonly fundingSpread?: number;
}

/** Total variance may fall by this share, which is rounding. */
const ROUNDING = 1e-12;

interface Quote extends Omit<TableRow, "values"> {
  readonly value: number;
}

const percent = (x: number) => inPercent(x, 4);
const ofAsset = (table: CheckedTable, asset: number) => (table[0]?.values.length > 1 ? ` for asset ${asset + 1}` : "");

/** A column's numbers after today, in order of time. */
function quotesOf(name: TermName, table: CheckedTable, asset: number): Quote[] {
  const quotes: Quote[] = [];
  for (const { place, time, values } of table) {
    const value = values[asset];
    if (value !== undefined && time > SAME_TIME && (value > 0 || name !== "cashDividends"))
      quotes.push({ place, time, value });
  }
  quotes.sort((a, b) => a.time - b.time);
  const k = quotes.findIndex(({ time }, k) => k > 0 && time - quotes[k - 1].time <= SAME_TIME);
  if (k < 0) return quotes;
  const cure = name === "cashDividends" ? "If both are paid, add them up in one row." : "Remove one.";
  throw new PricingError(name, `${quotes[k].place} repeats the time of ${quotes[k - 1].place}. ${cure}`);
}

function curveOf(name: TermName, table: CheckedTable, asset: number, convert = ({ value }: Quote) => value): Pillars {
  const quotes = quotesOf(name, table, asset);
  if (quotes.length === 0) {
    throw new PricingError(name, `has no row after today${ofAsset(table, asset)}, but needs at least one.`);
  }
  return { times: quotes.map(({ time }) => time), values: quotes.map(convert) };
}

function checkImplied(name: TermName, { place, value }: Quote, kind: string, implied: number, cure: string): number {
  if (isInside(implied, YIELD)) return implied;
  const found = `${place} is ${show(value)}, which implies a ${kind} of ${percent(implied)} a year`;
  throw new PricingError(name, `${found}, but that must be between -100% and 100%. ${cure}`);
}

function rateOf({ rate = 0, rateCurve, discountCurve }: MarketTerms): Curve {
  if (rateCurve) return curveOf("rateCurve", rateCurve, 0);
  if (!discountCurve) return rate;
  const cure = "If these are rates, give them as rateCurve.";
  return curveOf("discountCurve", discountCurve, 0, (quote) =>
    checkImplied("discountCurve", quote, "rate", -Math.log(quote.value) / quote.time, cure),
  );
}

/** A contract that is days from delivery may stand well off the spot, so a yield is held to its limits over this long. */
const LEAST_CARRY_TIME = 1;

const hasColumn = (table: CheckedTable, asset: number) => table.some(({ values }) => values[asset] !== undefined);

function yieldsOf(terms: MarketTerms, rate: Curve): readonly Curve[] {
  const { spots, dividends, dividendCurve, forwardCurve, assetRates } = terms;
  if (dividends && !dividendCurve && !forwardCurve) return dividends;
  return spots.map((spot, i) => {
    // A blank column beside filled ones is an asset that pays nothing.
    if (dividendCurve && !hasColumn(dividendCurve, i) && spots.some((_, j) => hasColumn(dividendCurve, j))) return 0;
    if (dividendCurve) return curveOf("dividendCurve", dividendCurve, i);
    if (!forwardCurve) return dividends?.[i] ?? 0;
    const cure = `The spot${ofAsset(forwardCurve, i)} is ${show(spot)}. Enter outright prices in its units.`;
    return curveOf("forwardCurve", forwardCurve, i, (quote) => {
      const { time, value } = quote;
      const implied = meanOver(assetRates?.[i] ?? rate, 0, time) - Math.log(value / spot) / time;
      const isNear = isInside((implied * time) / LEAST_CARRY_TIME, YIELD);
      return isNear ? implied : checkImplied("forwardCurve", quote, "yield", implied, cure);
    });
  });
}

export function volCurvesOf(table: CheckedTable, assets: number): Pillars[] {
  return Array.from({ length: assets }, (_, asset) => {
    const quotes = quotesOf("volCurve", table, asset);
    const variances = quotes.map(({ time, value }) => value ** 2 * time);
    const k = variances.findIndex((variance, k) => k > 0 && variance < variances[k - 1] * (1 - ROUNDING));
    if (k < 0) return curveOf("volCurve", table, asset);
    const [before, { place, time, value }] = [quotes[k - 1], quotes[k]];
    const found = `${place} is ${percent(value)}${ofAsset(table, asset)}, after ${percent(before.value)} in ${before.place}`;
    const least = percent(Math.sqrt(variances[k - 1] / time));
    throw new PricingError("volCurve", `${found}, so total variance falls. It must be above ${least}.`);
  });
}

type Growth = Pick<Market, "spots" | "rate" | "yields" | "assetRates">;

function checkWorth(growth: Growth, table: CheckedTable, asset: number, dividends: readonly Quote[]): void {
  let worth = 0;
  for (const { place, time, value } of dividends) {
    worth += value * Math.exp(-logGrowth(growth, asset, time));
    if (worth < growth.spots[asset]) continue;
    const found = `by ${place} the dividends${ofAsset(table, asset)} are worth ${rounded(worth)}`;
    const rule = `must be worth less than the spot, ${show(growth.spots[asset])}`;
    throw new PricingError("cashDividends", `${found}, but ${rule}. Enter amounts for one share, in the spot's units.`);
  }
}

/** @param events the contract's own times, ending with its maturity */
function cashDividendsOf(terms: MarketTerms, growth: Growth, events: readonly number[]): CashDividends | undefined {
  const { spots, cashDividends, dividendModel: model = terms.volSurface ? "proportional" : "escrowed" } = terms;
  if (!cashDividends) return undefined;
  const snapped = (time: number) => events.find((event) => Math.abs(event - time) <= SAME_TIME) ?? time;
  const table = cashDividends.map((row) => ({ ...row, time: snapped(row.time) }));
  const schedules = spots.map((_, asset) => {
    const counted = quotesOf("cashDividends", table, asset).filter(({ time }) => time <= events[events.length - 1]);
    checkWorth(growth, table, asset, counted);
    return counted.map(({ time, value }) => ({ time, amount: value }));
  });
  return schedules.some(({ length }) => length > 0) ? { model, schedules } : undefined;
}

function quantoOf({ fxVols, fxCorrelation }: MarketTerms): number[] | undefined {
  if (fxVols && fxCorrelation) return fxVols.map((vol, i) => vol * fxCorrelation[i] + 0);
  if (fxVols) throw new PricingError("fxCorrelation", "is required with fxVols, but missing. For none enter 0.");
  if (fxCorrelation) throw new PricingError("fxVols", "is required with fxCorrelation, but missing.");
  return undefined;
}

/**
 * One number for each row of a curve, in the user's order, from one for each pillar. A row that is past has 0.
 * @param pillars ascending
 */
export function byRow(
  table: CheckedTable | undefined,
  pillars: readonly number[],
  values: readonly number[],
): number[] {
  const isBlank = (row: TableRow) => row.values.every((value) => value === undefined);
  return (table ?? []).map((row) => (isBlank(row) ? 0 : (values[pillars.indexOf(row.time)] ?? 0)));
}

/** Each asset's smiles, with the dividends that their forwards need. */
export function surfaceQuotesOf(terms: MarketTerms, carry: Carry, maturity: number): Quotes[] | undefined {
  const { spots, volSurface, dividendModel = "proportional", sticky = "strike" } = terms;
  if (!volSurface) return undefined;
  if (dividendModel !== "proportional") {
    throw new PricingError("dividendModel", `is ${dividendModel}, but with volSurface must be proportional.`);
  }
  const surfaces = volSurface.map((smiles, asset) => {
    const last = Math.max(maturity, smiles[smiles.length - 1].time);
    const table = terms.cashDividends ?? [];
    const counted = quotesOf("cashDividends", table, asset).filter(({ time }) => time <= last + SAME_TIME);
    checkWorth({ spots, ...carry }, table, asset, counted);
    const snapped = (time: number) => smiles.find((smile) => Math.abs(smile.time - time) <= SAME_TIME)?.time ?? time;
    return { smiles, sticky, dividends: counted.map(({ time, value }) => ({ time: snapped(time), amount: value })) };
  });
  return surfaces.map((quotes, asset) => {
    if (!quotes.smiles[0].isOfForward) return quotes;
    const smiles = quotes.smiles.map(({ time, strikes, vols }) => {
      const forward = forwardOfQuotes({ spots, ...carry, surfaces }, asset, time);
      return { time, strikes: strikes.map((share) => share * forward), vols };
    });
    return { ...quotes, smiles };
  });
}

/** What sets the forwards and the discount factors. A key that is present is a feature, so the idle ones are left out. */
export type Carry = Omit<Market, "spots" | "vols" | "correlation" | "surfaces">;

/** @param events the contract's own times, ending with its maturity */
export function carryOf(terms: MarketTerms, events: readonly number[]): Carry {
  const { spots, assetRates, fundingSpread } = terms;
  const rate = rateOf(terms);
  const yields = yieldsOf(terms, rate);
  const cashDividends = cashDividendsOf(terms, { spots, rate, yields, assetRates }, events);
  const quanto = quantoOf(terms);
  const carry: { -readonly [Key in keyof Carry]: Carry[Key] } = { rate, yields };
  if (assetRates) carry.assetRates = assetRates;
  if (cashDividends) carry.cashDividends = cashDividends;
  if (quanto?.some(Boolean)) carry.quanto = quanto;
  if (fundingSpread) carry.fundingSpread = fundingSpread;
  return carry;
}
