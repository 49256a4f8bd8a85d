// The products that a trader starts from: which terms each has, and which product a trade's terms make.
import type { TermName } from "../../src/terms/terms.js";
import type { Payoff, Trade } from "../../src/terms/trade.js";
import { capitalised, choiceLabel } from "../words.js";

export interface Product {
  readonly label: string;
  readonly summary: string;
  readonly isNote?: boolean;
  /** Where the product settles it. */
  readonly payoff?: Payoff;
  /** The terms that it has beyond those of every trade, each with the text that it starts from. */
  readonly terms: Readonly<Partial<Record<TermName, string>>>;
  /** How many assets it starts with. */
  readonly assets: 1 | 2;
}

const EXERCISE = { exercise: "", exerciseTimes: "" };
const WEIGHTED = { ...EXERCISE, weights: "" };
const RAINBOW = { ...EXERCISE, initialSpots: "", principal: "" };
const NOTE = {
  ...{ initialSpots: "", principal: "", observationTimes: "quarterly", coupon: "2%" },
  ...{ knockIn: "60%", barrierTimes: "maturity" },
};
const AUTOCALLABLE = { ...NOTE, autocallBarrier: "100%" };

const LIST = {
  vanilla: { label: "Vanilla", summary: "A put or a call on one asset.", payoff: "basket", terms: EXERCISE, assets: 1 },
  basket: {
    label: "Basket",
    summary: "An option on a weighted sum of assets.",
    payoff: "basket",
    terms: WEIGHTED,
    assets: 2,
  },
  spread: {
    label: "Spread",
    summary: "An option on one asset less another. With a strike of 0 it exchanges them.",
    payoff: "basket",
    terms: { ...WEIGHTED, weights: "1, -1" },
    assets: 2,
  },
  worst: {
    label: "Worst-of",
    summary: "An option on the lowest of several prices or, given initial spots, on the worst performer.",
    payoff: "worst",
    terms: RAINBOW,
    assets: 2,
  },
  best: {
    label: "Best-of",
    summary: "An option on the highest of several prices or, given initial spots, on the best performer.",
    payoff: "best",
    terms: RAINBOW,
    assets: 2,
  },
  geometric: {
    label: "Geometric basket",
    summary: "An option on the product of the prices, each to the power of its weight.",
    payoff: "geometric",
    terms: WEIGHTED,
    assets: 2,
  },
  asian: {
    label: "Asian",
    summary: "An option on the average price over a list of dates.",
    terms: { averageTimes: "monthly", pastAverage: "" },
    assets: 1,
  },
  digital: {
    label: "Digital",
    summary: "Pays a fixed amount if it ends in the money.",
    terms: { payout: "100" },
    assets: 1,
  },
  barrier: {
    label: "Barrier",
    summary: "An option that begins, or ends, when the underlying touches a level.",
    terms: { barrierType: "down-in", barrier: "", barrierTimes: "", rebate: "", knockedIn: "" },
    assets: 1,
  },
  compound: {
    label: "Compound",
    summary: "An option to buy or to sell another option.",
    terms: { outerType: "call", outerStrike: "", outerMaturity: "3M" },
    assets: 1,
  },
  phoenix: {
    label: "Phoenix",
    summary: "A note that pays a coupon above one barrier, and is called above another.",
    isNote: true,
    terms: { ...AUTOCALLABLE, couponBarrier: "70%", memory: "yes" },
    assets: 2,
  },
  athena: {
    label: "Athena",
    summary: "A note that pays all its coupons when it is called: its coupon barrier is its autocall barrier.",
    isNote: true,
    terms: { ...AUTOCALLABLE, couponBarrier: "", memory: "yes" },
    assets: 2,
  },
  fixedCoupon: {
    label: "Fixed coupon note",
    summary: "A note that pays its coupon whatever happens, and is called above a barrier.",
    isNote: true,
    terms: AUTOCALLABLE,
    assets: 2,
  },
  reverseConvertible: {
    label: "Reverse convertible",
    summary: "A note with a fixed coupon, which repays less if it is knocked in and ends below its strike.",
    isNote: true,
    terms: { ...NOTE, knockIn: "70%" },
    assets: 1,
  },
} satisfies Record<string, Product>;

export type ProductName = keyof typeof LIST;
export const PRODUCTS: Readonly<Record<ProductName, Product>> = LIST;

type Terms = Readonly<Partial<Record<TermName, unknown>>>;

const listOf = (value: unknown) => [value ?? []].flat();
const countAssets = ({ assets, spots, weights }: Terms) =>
  assets ? String(assets).split(/[,;]/).length : listOf(spots ?? weights).length;
const isSpread = (terms: Terms) => countAssets(terms) > 1 && listOf(terms.weights).some((weight) => Number(weight) < 0);

function noteOf({ autocallBarrier, couponBarrier, memory }: Terms): ProductName {
  const [calls, coupons] = [autocallBarrier, couponBarrier].map((levels) => listOf(levels).map(Number));
  if (!coupons.some(Boolean)) return calls.some(Boolean) ? "fixedCoupon" : "reverseConvertible";
  const at = (levels: number[], k: number) => levels[levels.length > 1 ? k : 0] || 0;
  // Where there is no call, an Athena's coupon is out of reach.
  const paysAtCall = (_: unknown, k: number) =>
    at(coupons, k) === at(calls, k) || (!at(calls, k) && at(coupons, k) > 2);
  const longer = calls.length > coupons.length ? calls : coupons;
  return memory === "yes" && calls.some(Boolean) && longer.every(paysAtCall) ? "athena" : "phoenix";
}

/** A trade with the features of several is the first of those, and has the others as extras. */
export function recognise(terms: Terms): ProductName {
  const { type, payoff, barrierType, averageTimes, payout, outerType } = terms;
  if (type === "note") return noteOf(terms);
  if (averageTimes !== undefined) return "asian";
  if (barrierType !== undefined) return "barrier";
  if (payout !== undefined) return "digital";
  if (outerType !== undefined) return "compound";
  if (payoff === "worst" || payoff === "best" || payoff === "geometric") return payoff;
  return isSpread(terms) ? "spread" : countAssets(terms) === 1 ? "vanilla" : "basket";
}

/** Undefined where the terms leave it to the usual default. */
export function modelOf({ model, volSurface }: Terms): string | undefined {
  return (model as string | undefined) ?? (volSurface === undefined ? undefined : "localvol");
}

function describeUnderlying(trade: Trade): string {
  const { type, payoff = type === "note" ? "worst" : "basket" } = trade;
  const count = countAssets(trade);
  if (count === 1) return "";
  if (payoff === "best" || payoff === "worst") return ` on the ${payoff} of ${count}`;
  return ` on a ${payoff === "geometric" ? "geometric basket" : isSpread(trade) ? "spread" : "basket"} of ${count}`;
}

/** As in "American put on a basket of 5 · Black–Scholes". */
export function describeTrade(trade: Trade): string {
  const { type, exercise = "european", barrierType, averageTimes, payout, outerType } = trade;
  const features = [
    barrierType?.replace("-", "-and-"),
    averageTimes !== undefined && "Asian",
    payout !== undefined && "digital",
  ].filter(Boolean);
  const style = exercise === "european" && features.length > 0 ? [] : [capitalised(exercise)];
  const option = [...(outerType ? [outerType, "on"] : []), ...style, ...features, type].join(" ");
  const name = type === "note" ? PRODUCTS[noteOf(trade)].label : capitalised(option);
  return `${name}${describeUnderlying(trade)} · ${choiceLabel("model", modelOf(trade) ?? "blackscholes")}`;
}
