// What a model asks of its terms beyond each one's own range.
import { PricingError, show } from "../errors.js";
import { MAX_TOTAL_VOL, MAX_VOL, type Range, type TermName } from "./terms.js";
import type { Model, CheckedTerms } from "./trade.js";
import { describeRange, isInside } from "./values.js";

/** A trade before its defaults and its market are filled in. */
type Terms = Omit<
  CheckedTerms,
  | "weights"
  | "carry"
  | "isInYears"
  | "misreadings"
  | "dividends"
  | "vols"
  | "correlation"
  | "exerciseTimes"
  | "contract"
>;

interface VolatilityFactor {
  /** The term that holds its value today. */
  readonly today: "v0" | "y0";
  /** Of that term and of `theta`. */
  readonly range: Range;
  readonly volatility: (factor: number) => number;
  /** The factor that has this volatility, and is otherwise like the one given. */
  readonly withVolatility: (volatility: number, like: number) => number;
  /** How far the factor moves for a unit of volatility. */
  readonly perVolatility: (factor: number) => number;
  /** What the factor is, for one who gave the wrong thing. */
  readonly meaning: string;
}

const SIGNED: Range = { min: -MAX_VOL, max: MAX_VOL, openMin: true, openMax: true };
const AS_VOLATILITY = {
  today: "y0",
  range: SIGNED,
  volatility: Math.abs,
  withVolatility: (volatility: number, like: number) => (like < 0 ? -volatility : volatility),
  perVolatility: (y: number) => (y < 0 ? -1 : 1),
  meaning: "a volatility: for 20% enter 0.2",
} as const;

export const VOLATILITY_FACTORS: Partial<Record<Model, VolatilityFactor>> = {
  heston: {
    today: "v0",
    range: { min: 0, max: MAX_VOL ** 2, openMax: true },
    volatility: Math.sqrt,
    withVolatility: (volatility) => volatility ** 2,
    perVolatility: (v) => 2 * Math.sqrt(v),
    meaning: "a variance: for a volatility of 20% enter 0.04",
  },
  steinstein: AS_VOLATILITY,
  schobelzhu: AS_VOLATILITY,
  scott: {
    today: "y0",
    range: { min: -10, max: 1.6 },
    volatility: Math.exp,
    withVolatility: (volatility) => Math.log(volatility),
    perVolatility: (y) => Math.exp(-y),
    meaning: "the logarithm of a volatility: for 20% enter -1.61",
  },
};

/** What the rows of the correlation stand for under `fx`. */
export const FX_FACTORS = ["exchange rate", "domestic rate", "foreign rate"];

/** The rows of a trade's correlation, and so of its cega. */
export function countCorrelated(model: unknown, assets: number): number {
  return model === "fx" ? FX_FACTORS.length : assets;
}

/** Each group is given whole or not at all. */
export const JUMP_GROUPS = [
  ["jumpIntensity", "jumpUpProbability", "jumpUpRate", "jumpDownRate"],
  ["marketJumpIntensity", "marketJumpUpProbability", "marketJumpUpRate", "marketJumpDownRate"],
] as const;

/** [domestic, foreign], from both or from one number for both. */
export function perCurrency([domestic, foreign = domestic]: readonly number[]): number[] {
  return [domestic, foreign];
}

/** Today's volatilities, if the model has a factor for them. */
export function modelVols(terms: Terms): number[] | undefined {
  const factor = VOLATILITY_FACTORS[terms.model];
  return factor && terms[factor.today]?.map((value) => factor.volatility(value));
}

export function checkTotalVol(term: TermName, vols: readonly number[], maturity: number): void {
  const i = vols.findIndex((vol) => vol * Math.sqrt(maturity) > MAX_TOTAL_VOL);
  if (i < 0) return;
  const found = `asset ${i + 1} has a volatility of ${show(vols[i])} over ${show(maturity)} years`;
  throw new PricingError(term, `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
}

/**
 * The terms state only today's volatility, and the noise in a factor adds to it.
 * @param deviation of the log price at maturity, with that noise
 */
export function checkNoise(model: Model, deviation: number): void {
  if (deviation <= MAX_TOTAL_VOL * (1 + 1e-9)) return;
  const [term, factor] = model === "fx" ? ["rateVols", "rates"] : ["xi", "volatility"];
  const found = `with this much noise in the ${factor} it is ${show(Number(deviation.toPrecision(3)))}`;
  throw new PricingError(term, `volatility × √maturity is limited to ${MAX_TOTAL_VOL}, but ${found}.`);
}

function checkFactor(terms: Terms, { today, range, volatility, meaning }: VolatilityFactor): void {
  for (const term of [today, "theta"] as const) {
    const values = terms[term] ?? [];
    const i = values.findIndex((value) => !isInside(value, range));
    if (i >= 0) {
      const found = `${values.length > 1 ? `entry ${i + 1}` : "the value"} is ${show(values[i])}`;
      const rule = `under ${terms.model} must be ${describeRange(range)}`;
      throw new PricingError(term, `${found}, but ${rule}. It is ${meaning}.`);
    }
    checkTotalVol(term, values.map(volatility), terms.maturity);
  }
}

export function checkModel(terms: Terms): void {
  const factor = VOLATILITY_FACTORS[terms.model];
  if (factor) checkFactor(terms, factor);
  for (const group of terms.model === "kou" ? JUMP_GROUPS : []) {
    const given = group.find((term) => terms[term] !== undefined);
    const missing = group.find((term) => terms[term] === undefined);
    if (given && missing) throw new PricingError(missing, `is required with ${given}, but missing.`);
  }
}
