// Sentences on tables that are valid and probably not meant.
import { type Curve, meanOver } from "../market/curve.js";
import { TABLE_NAMES } from "./curves.js";
import { percent, rounded, show } from "../errors.js";
import type { CheckedTable } from "./table.js";
import type { CheckedTerms } from "./trade.js";

export const HIGH_DIVIDEND = 0.2;
export const HIGH_RATE = 0.25;
export const USUAL_VOLS = { min: 0.005, max: 2 };
/** A forward is far from its spot if it implies this yield, and differs by as much again as this share. */
const FAR_FORWARD = { yield: 0.3, share: 0.2 };
/** Amounts are more likely yields if all are below `amount`, and together under `ofSpot` of the spot a year. */
const LIKE_YIELDS = { amount: 0.1, ofSpot: 0.002, leastSpot: 10 };
/** One dividend of this share of the spot is more likely in cents. */
const LARGE_DIVIDEND = 0.25;
/** A curve that starts this far out, and long after maturity, has its times in days or months. */
const LATE_START = { years: 5, maturities: 3 };

type Warning = string | undefined;

interface Quote {
  readonly place: string;
  readonly time: number;
  readonly asset: number;
  readonly value: number;
}

function quotesAhead(table: CheckedTable = []): Quote[] {
  return table.flatMap(({ place, time, values }) =>
    values.flatMap((value, asset) => (time > 0 && value !== undefined ? { place, time, asset, value } : [])),
  );
}

function ofHigh(name: string, table: CheckedTable | undefined, limit: number, orElse = ""): Warning {
  const high = quotesAhead(table).find(({ value }) => Math.abs(value) >= limit);
  if (!high) return undefined;
  const { place, value } = high;
  const cure = `For ${show(value)}% enter ${show(value / 100)}.${orElse}`;
  return `${name}: ${place} is ${show(value)}, which is ${percent(value)} a year. ${cure}`;
}

function ofLowVols({ volCurve }: CheckedTerms): Warning {
  const most = quotesAhead(volCurve).reduce((largest, { value }) => Math.max(largest, value), 0);
  if (most === 0 || most >= USUAL_VOLS.min) return undefined;
  return `volCurve: none is above ${percent(most)} a year. For ${percent(100 * most)} enter ${rounded(100 * most)}.`;
}

const zeroRate = (curve: Curve, time: number) => meanOver(curve, 0, time);

function ofDiscounts({ discountCurve, carry }: CheckedTerms): Warning {
  const high = quotesAhead(discountCurve).find(({ time }) => Math.abs(zeroRate(carry.rate, time)) >= HIGH_RATE);
  if (!high) return undefined;
  const implied = percent(zeroRate(carry.rate, high.time), 3);
  return `discountCurve: ${high.place} is ${show(high.value)}, which implies a rate of ${implied} a year. Check it and its time.`;
}

function ofForwards({ forwardCurve, spots, carry }: CheckedTerms): Warning {
  const far = quotesAhead(forwardCurve).find(({ time, asset }) => {
    const implied = Math.abs(zeroRate(carry.yields[asset], time));
    return implied >= FAR_FORWARD.yield && implied * time >= FAR_FORWARD.share;
  });
  if (!far) return undefined;
  const found = `${far.place} is ${show(far.value)}, but the spot is ${show(spots[far.asset])}`;
  return `forwardCurve: ${found}. Check its units, and that each column is the right asset's.`;
}

function ofAmounts({ cashDividends, spots, maturity }: CheckedTerms): Warning {
  const paid = quotesAhead(cashDividends).filter(({ time, value }) => time <= maturity && value > 0);
  const large = paid.find(({ asset, value }) => value >= LARGE_DIVIDEND * spots[asset]);
  if (large) {
    const share = `${percent(large.value / spots[large.asset], 3)} of the spot`;
    return `cashDividends: ${large.place} is ${show(large.value)}, which is ${share}. Enter amounts in the spot's units.`;
  }
  const { amount, ofSpot, leastSpot } = LIKE_YIELDS;
  const isTiny = ({ asset, value }: Quote) =>
    value < amount && spots[asset] >= leastSpot && value < ofSpot * spots[asset];
  if (paid.length === 0 || !paid.every(isTiny)) return undefined;
  const found = `${paid[0].place} is ${show(paid[0].value)} in cash, on a spot of ${show(spots[paid[0].asset])}`;
  return `cashDividends: ${found}. For a yield use dividends or dividendCurve.`;
}

function ofPastDividends({ cashDividends = [], maturity }: CheckedTerms): Warning {
  if (maturity === 0 || cashDividends.length === 0 || cashDividends.some(({ time }) => time > 0)) return undefined;
  return "cashDividends: every ex-time is today or past, so none counts. Add those to come.";
}

function ofLateStart(trade: CheckedTerms): Warning {
  for (const name of TABLE_NAMES) {
    const first = Math.min(...(trade[name] ?? []).map(({ time }) => time).filter((time) => time > 0));
    if (first === Infinity || first <= Math.max(LATE_START.years, LATE_START.maturities * trade.maturity)) continue;
    const years = rounded(first, 4);
    return `${name}: its first time is ${years} years away. For days or months enter a tenor, as ${years}D or ${years}M.`;
  }
  return undefined;
}

export function tableWarnings(trade: CheckedTerms): Warning[] {
  const { rateCurve, discountCurve, dividendCurve, forwardCurve, volCurve, cashDividends } = trade;
  if (!(rateCurve ?? discountCurve ?? dividendCurve ?? forwardCurve ?? volCurve ?? cashDividends)) return [];
  return [
    ofHigh("rateCurve", rateCurve, HIGH_RATE, " For discount factors use discountCurve."),
    ofDiscounts(trade),
    ofHigh("dividendCurve", dividendCurve, HIGH_DIVIDEND, " For amounts use cashDividends."),
    ofForwards(trade),
    ofHigh("volCurve", volCurve, USUAL_VOLS.max),
    ofLowVols(trade),
    ofAmounts(trade),
    ofPastDividends(trade),
    ofLateStart(trade),
  ];
}
