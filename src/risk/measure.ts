// The numbers that a result holds, by the names people ask for them.
import { closest } from "fastest-levenshtein";
import type { GreeksResult, PriceResult } from "../pricing/result.js";
import { PricingError, show } from "../errors.js";
import { AssetNames } from "../terms/assets.js";
import { countCorrelated, FX_FACTORS } from "../terms/model-rules.js";
import { findTerm, foldName } from "../terms/names.js";
import type { Matrix, Trade, Units } from "../terms/trade.js";
import { settledGreeks, settledPrice } from "./outcome.js";
import type { Context } from "./concurrency.js";
import { splitPlaces, withPlaces } from "./variable.js";

export interface Measure {
  /** `price`, `gamma` and so on, or `d/d` and a term of the model. */
  readonly name: string;
  /** Picks one entry, counted from 0. One place in `gamma` is on its diagonal. */
  readonly at: readonly number[];
}

/** How many places name one entry of each measure. */
const PLACES = {
  price: 0,
  error: 0,
  delta: 1,
  gamma: 2,
  vega: 1,
  cega: 2,
  theta: 0,
  rho: 0,
  dividendRho: 1,
  rhoByTime: 1,
  vegaByTime: 1,
  cashDelta: 1,
  cashGamma: 1,
};
type Greek = keyof typeof PLACES;
const NAMES = Object.keys(PLACES) as Greek[];

/** The measures with a number for each row of a curve, and the terms that give such a curve. */
export const BY_TIME = { rhoByTime: ["rateCurve", "discountCurve"], vegaByTime: ["volCurve", "volSurface"] } as const;
const isByTime = (name: string): name is keyof typeof BY_TIME => name in BY_TIME;

const BY_TERM = "d/d";
/** The derivatives by a term that have a name of their own. */
const NAMED: Readonly<Record<string, Greek>> = {
  spots: "delta",
  vols: "vega",
  correlation: "cega",
  rate: "rho",
  dividends: "dividendRho",
};
const DESK_UNITS: Readonly<Record<string, string>> = {
  vega: "per point",
  cega: "per point",
  theta: "per calendar day",
  rho: "per basis point",
  dividendRho: "per basis point",
  rhoByTime: "per basis point",
  vegaByTime: "per point",
};

export function byTerm(term: string, at: readonly number[] = []): Measure {
  return { name: BY_TERM + term, at };
}

function requireName(text: string): string {
  const folded = foldName(text.slice(0, 60));
  if (folded.startsWith(BY_TERM)) {
    const term = findTerm(folded.slice(BY_TERM.length));
    if (term && term.name in NAMED) return NAMED[term.name];
    if (term?.models && term.shape !== "choice") return byTerm(term.name).name;
    const rule = `${BY_TERM} must be followed by one of a model's own terms`;
    throw new PricingError("measure", `${rule}, but the measure is ${show(text)}. Black–Scholes has vega and cega.`);
  }
  if (folded === "crossgamma") return "gamma";
  const known = NAMES.find((name) => foldName(name) === folded);
  if (known) return known;
  const rule = `must be ${NAMES.join(", ")}, or ${BY_TERM} and a model's term`;
  throw new PricingError("measure", `${rule}, but is ${show(text)}. The nearest is ${closest(folded, NAMES)}.`);
}

function placesOf(name: string): number {
  return name.startsWith(BY_TERM) ? 1 : PLACES[name as Greek];
}

export function requireMeasure(text: string, names = new AssetNames()): Measure {
  const mayBeNamed = (name: string) => placesOf(requireName(name)) > 0 && !isByTime(requireName(name));
  const { name: given, at } = splitPlaces(text, names, mayBeNamed);
  const name = requireName(given);
  const places = placesOf(name);
  const fits = at.length === 0 || at.length === places || (name === "gamma" && at.length === 1);
  if (fits && at.every((place) => place >= 0)) return { name, at };
  const example = withPlaces(name, [0, 1].slice(0, places));
  const rule = places === 0 ? `${name} is one number` : `an entry is named as in ${example}, counting from 1`;
  throw new PricingError("measure", `${rule}, but the measure is ${show(text)}.`);
}

/** The most rows and columns that a measure has with this many assets. Refuses an asset that is not there. */
export function shapeOf({ name, at }: Measure, spots: number, model?: unknown): [rows: number, columns: number] {
  // How many rows a curve has is known only once it is read, and they are few.
  if (isByTime(name)) return [1, 1];
  const assets = name === "cega" ? countCorrelated(model, spots) : spots;
  const places =
    name.startsWith(BY_TERM) && findTerm(name.slice(BY_TERM.length))?.shape !== "perAsset" ? 0 : placesOf(name);
  if (places > 0 && at.some((place) => place >= assets)) {
    throw new PricingError("measure", `is ${withPlaces(name, at)}, but the number of assets is only ${assets}.`);
  }
  return at.length > 0 ? [1, 1] : [places > 0 ? assets : 1, places > 1 ? assets : 1];
}

/** What follows a measure's name in a label, as in " (per point)". */
export function unitsNote(name: string, units: Units | undefined): string {
  return units === "desk" && name in DESK_UNITS ? ` (${DESK_UNITS[name]})` : "";
}

/** Whether a measure's entries are the assets'. */
function isByAsset(name: string): boolean {
  if (name.startsWith(BY_TERM)) return findTerm(name.slice(BY_TERM.length))?.shape === "perAsset";
  return placesOf(name) > 0 && !isByTime(name);
}

/** @param names of the assets, to stand in the brackets in place of their numbers */
export function labelOf({ name, at }: Measure, units?: Units, names: readonly string[] = []): string {
  const isNamed = at.length > 0 && names.length > 1 && isByAsset(name);
  return (isNamed ? `${name}[${at.map((i) => names[i]).join(",")}]` : withPlaces(name, at)) + unitsNote(name, units);
}

function wholeOf(result: PriceResult, name: string): number | readonly number[] | Matrix | undefined {
  const greeks = result as GreeksResult;
  return name.startsWith(BY_TERM) ? greeks.parameters[name.slice(BY_TERM.length)] : greeks[name as Greek];
}

/** One number of a result, or undefined if it has none such. No places mean the first entry. */
export function entryIn(result: PriceResult, { name, at: [i = 0, j = i] }: Measure): number | undefined {
  const whole = wholeOf(result, name);
  const row = typeof whole === "object" ? whole[i] : whole;
  return typeof row === "object" ? row[j] : row;
}

/** One measure of a trade, as rows. A list is a column. Greeks are worked out only if the measure is one. */
export async function measureTrade(measure: Measure, trade: Trade, context: Context): Promise<number[][]> {
  const { name, at } = measure;
  const isGreek = name !== "price" && name !== "error";
  const result = await (isGreek ? settledGreeks : settledPrice)(trade, context);
  const value = at.length > 0 ? entryIn(result, measure) : wholeOf(result, name);
  if (isByTime(name) && (value === undefined || (typeof value === "object" && value.length === 0))) {
    const [rows, curve] = [(result as GreeksResult)[name].length, BY_TIME[name].join(" or ")];
    const found = rows > 0 ? `it has only ${rows}` : "the trade has none";
    throw new PricingError("measure", `${withPlaces(name, at)} is by the rows of a ${curve}, but ${found}.`);
  }
  if (value === undefined) {
    const known = Object.keys((result as GreeksResult).parameters).map((term) => byTerm(term).name);
    const others = known.length > 0 ? `It has ${known.join(", ")}.` : "It has only the usual Greeks.";
    throw new PricingError("measure", `this trade has no ${withPlaces(name, at)}. ${others}`);
  }
  return typeof value === "number" ? [[value]] : value.map((row) => (typeof row === "number" ? [row] : [...row]));
}

/** Beyond this, a row of Greeks leaves out the pairs, whose number grows with the square. */
const MOST_ASSETS_WITH_PAIRS = 10;

/**
 * The measures of one row of Greeks, every list entry by entry.
 * @param parameters how many numbers each of the model's own terms has
 * @param correlated the rows of the correlation
 */
export function rowOfGreeks(
  assets: number,
  parameters: Iterable<readonly [string, number]> = [],
  correlated = assets,
): Measure[] {
  const places = (length: number) => Array.from({ length }, (_, i) => i);
  const pairs = (count: number) =>
    places(count > MOST_ASSETS_WITH_PAIRS ? 0 : count).flatMap((i) =>
      places(count).flatMap((j) => (i < j ? [[i, j]] : [])),
    );
  return [
    ...["price", "error"].map((name) => ({ name, at: [] })),
    ...["delta", "gamma", "vega"].flatMap((name) => places(assets).map((i) => ({ name, at: [i] }))),
    ...["theta", "rho"].map((name) => ({ name, at: [] })),
    ...[...parameters].flatMap(([term, length]) => places(length).map((i) => byTerm(term, [i]))),
    ...pairs(assets).map((at) => ({ name: "gamma", at })),
    ...pairs(correlated).map((at) => ({ name: "cega", at })),
  ];
}

export const DESK_MEASURES = ["cashDelta", "cashGamma", "dividendRho"] as const;

/** They come after every other column of a row of Greeks, which keep their places. */
export function deskMeasures(assets: number): Measure[] {
  return DESK_MEASURES.flatMap((name) => Array.from({ length: assets }, (_, i) => ({ name, at: [i] })));
}

/** One for each row of the trade's curves. */
export function measuresByTime(result: GreeksResult): Measure[] {
  return NAMES.filter(isByTime).flatMap((name) => result[name].map((_, k) => ({ name, at: [k] })));
}

/** The cegas of a result whose correlations are not between assets, each with its label. */
export function factorCegas({ delta, cega, units }: GreeksResult): [label: string, value: number][] {
  if (cega.length === delta.length) return [];
  const label = (i: number, j: number) => `cega ${FX_FACTORS[i]}, ${FX_FACTORS[j]}${unitsNote("cega", units)}`;
  return cega.flatMap((row, i) => row.flatMap((value, j): [string, number][] => (i < j ? [[label(i, j), value]] : [])));
}
