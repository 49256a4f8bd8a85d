// Cuts a market of named assets down to those that a trade picks, in the order of the pick.
import { distance } from "fastest-levenshtein";
import { PricingError, show } from "../errors.js";
import { AssetNames } from "./assets.js";
import { foldName, requireTerm } from "./names.js";
import { SHIFT_TERMS } from "./shift-terms.js";
import { partsAt, partsOf, quotesByAsset } from "./surface/parts.js";
import { TableColumns } from "./table-columns.js";
import type { ChoiceTerm, Term, TermName } from "./terms.js";
import { checkNames } from "./values.js";

const PAYOFF = requireTerm("payoff") as ChoiceTerm;
const PAYOFFS = PAYOFF.choices.flatMap(({ value, aliases = [] }) => [value, ...aliases].map(foldName));
export const ASSETS = requireTerm("assets");
/** Shorter words that are nearly a payoff are as likely tickers. */
const SHORTEST_SLIP = 5;

export const isUnderlying = (name: string) => foldName(name) === "underlying";

/** Whether the value of an `underlying` is a payoff, though perhaps misspelt. Anything else names assets. */
export function isPayoff(value: unknown): boolean {
  if (typeof value !== "string") return !Array.isArray(value) && typeof value !== "number";
  const word = foldName(value.slice(0, 40));
  const slips = word.length >= SHORTEST_SLIP ? 1 : 0;
  return word === "" || PAYOFFS.some((payoff) => distance(word, payoff) <= slips);
}

/** The term that a name means with this value. */
export function termFor(name: string, value: unknown): Term {
  const term = requireTerm(name);
  return term === PAYOFF && isUnderlying(name) && !isPayoff(value) ? ASSETS : term;
}

/** GEO and MAX are tickers as well as payoffs. */
export function checkUnderlying(value: unknown, names: AssetNames): void {
  if (typeof value !== "string" || names.find(value) === undefined) return;
  throw new PricingError(
    "underlying",
    `${show(value)} is both a payoff and an asset. Give it as payoff, or as assets.`,
  );
}

/** Whether a term has an entry, a row or a column for each asset. */
export function isByAsset(term: Term): boolean {
  if (term.shape === "table") return term.columns === "perAsset";
  return term.name === "spots" || term.shape === "perAsset" || term.shape === "matrix" || term.shape === "pairwise";
}

/** The names in a value of `names` or `assets`. Text is cut at commas and semicolons, unless it is one known name. */
export function namesIn(term: string, value: unknown, known?: AssetNames): string[] {
  const cut = (text: string) => text.split(/[,;]/).filter((name) => name.trim());
  let list: unknown[] = Array.isArray(value) ? value : [value];
  if (known?.list.length && known.find(list.join(",")) !== undefined) list = [list.join(",")];
  else if (list.length === 1 && typeof list[0] === "string") list = cut(list[0]);
  if (list.length > 0) return checkNames(list, list.length, term);
  throw new PricingError(term, "is empty, but must name at least one asset.");
}

/** Whose order a list keeps that has as many entries as both the market and the pick. */
export type Order = "market" | "pick" | "unknown";

/** A contract's lists follow the pick, and a market's own the market. A shift could be either's. */
export function usualOrder(term: Term): Order {
  return term.group === "contract" ? "pick" : SHIFT_TERMS.includes(term) ? "unknown" : "market";
}

export function refuseOrder(term: Term): never {
  const cure = "Pick the assets in the market's order, or put the list under a header of names";
  throw new PricingError(term.name, `may be in the order of the market or of assets, which differ. ${cure}.`);
}

export class AssetPick {
  /** As the market spells them. */
  readonly names: readonly string[];
  readonly places: readonly number[];

  constructor(
    readonly market: AssetNames,
    assets: unknown,
  ) {
    this.places = namesIn("assets", assets, market).map((name) => market.require("assets", name));
    this.names = this.places.map((place) => market.list[place]);
  }

  /** Where the picked assets are among other labels than the market's. Undefined if those name none of its assets. */
  placesAmong(term: Term, labels: AssetNames): readonly number[] | undefined {
    const found = this.names.map((name) => labels.find(name));
    if (!found.includes(undefined)) return found as number[];
    const moved = (label: string, k: number) => (this.market.find(label) ?? k) !== k;
    const isRespelt = labels.list.length === this.market.list.length && !labels.list.some(moved);
    if (isRespelt || labels.list.every((label) => this.market.find(label) === undefined)) return undefined;
    throw new PricingError(term.name, `has nothing for ${show(this.names[found.indexOf(undefined)])}, but needs it.`);
  }

  /** Of a list or a matrix. One number for all, and whatever is neither, stays as it is. */
  cut<Value>(term: Term, value: Value, order: Order): Value {
    const { places, market } = this;
    if (!Array.isArray(value) && !(value instanceof Float64Array)) return value;
    const { length } = value;
    if (length !== market.list.length) {
      if (length === places.length) return value;
      const counts = `the market has ${market.list.length} assets and the trade picks ${places.length}`;
      throw new PricingError(term.name, `has ${length}, but ${counts}. Give one for each of either.`);
    }
    const mayFollowPick = length === places.length && order !== "market";
    if (mayFollowPick && order === "pick") return value;
    const picked = entriesAt(term, value as ArrayLike<unknown>, places);
    if (mayFollowPick && String(picked) !== String(value)) refuseOrder(term);
    return picked as Value;
  }
}

/** Of a matrix, the rows and the columns. */
export function entriesAt(term: Term, list: ArrayLike<unknown>, places: readonly number[]): unknown[] {
  if (term.shape !== "matrix" && term.shape !== "pairwise") return places.map((place) => list[place]);
  return places.map((place) => {
    const row = list[place] as ArrayLike<unknown> | undefined;
    if (row?.length === list.length) return places.map((other) => row[other]);
    throw new PricingError(term.name, `has ${list.length} rows, but row ${place + 1} is ${show(row)}.`);
  });
}

/** In a market without names, `assets` names the spots that there are. */
export function asOwnNames(assets: unknown, spots: number): string[] {
  const names = namesIn("assets", assets);
  if (names.length === spots) return names;
  const found = `picks ${show(names.join(", "))}, but the ${spots === 1 ? "one spot has no name" : `${spots} spots have no names`}`;
  throw new PricingError("assets", `${found}. Name them in a term sheet's header, or with names.`);
}

/** Turns terms with `assets` into those of the trade alone, with `names`. */
export function applyPick(given: Map<TermName, unknown>): void {
  const [assets, spots] = [given.get("assets"), given.get("spots") as ArrayLike<number> | undefined];
  given.delete("assets");
  if (!given.has("names")) {
    if (spots !== undefined) given.set("names", asOwnNames(assets, typeof spots === "object" ? spots.length : 1));
    return;
  }
  const pick = new AssetPick(new AssetNames(namesIn("names", given.get("names"))), assets);
  for (const [name, value] of given) {
    const term = requireTerm(name);
    if (!isByAsset(term) || (term.shape === "pairwise" && given.get("model") === "fx")) continue;
    if (name === "volSurface") {
      const { market, places } = pick;
      const parts = partsOf(value, market.list.length, pick.names);
      given.set(name, partsAt(quotesByAsset(parts, market, market.list.length), places));
      continue;
    }
    const picked =
      term.shape === "table"
        ? new TableColumns(term, value, pick.market).at(pick.places)
        : pick.cut(term, value, usualOrder(term));
    if (picked === undefined) given.delete(name);
    else given.set(name, picked);
  }
  given.set("names", pick.names);
}
