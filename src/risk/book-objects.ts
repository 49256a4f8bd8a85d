// A book whose trades are objects of terms, as the library and JSON give them, over terms that they share.
import { type Entry, entryWith, lastOf } from "../cells/entry.js";
import { areRivals, mergeSome } from "../cells/merge.js";
import { NamedMarket, picked } from "../cells/pick.js";
import { VOL_SURFACE } from "../cells/surface.js";
import { readValue } from "../cells/value.js";
import { PricingError, show } from "../errors.js";
import { findTerm, requireChoice, requireTerm } from "../terms/names.js";
import { ASSETS, checkUnderlying, isUnderlying, termFor } from "../terms/pick.js";
import { mayLeaveOut, surfaceAsset } from "../terms/surface/parts.js";
import type { Trade } from "../terms/trade.js";
import type { Cell } from "../text/grid.js";
import { withoutUnused } from "./book-unused.js";
import type { Book, BookRow } from "./book.js";

const NAMES = requireTerm("names");

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @param what the object is, for a message */
export function entriesOf(terms: unknown, what: string): Entry[] {
  if (!isRecord(terms)) throw new PricingError(what, `must be an object of terms, but is ${show(terms)}.`);
  const entries: Entry[] = [];
  // Keys have no order, so one asset's surface always overrides what is given for all.
  const surfaces: Entry[] = [];
  for (const [name, given] of Object.entries(terms)) {
    if (given === undefined || given === null) continue;
    const asset = surfaceAsset(name);
    if (asset !== undefined) {
      surfaces.push({ ...entryWith(VOL_SURFACE, [{ asset, quotes: given }]), asset });
      continue;
    }
    const term = termFor(name, given);
    if (lastOf(entries, term)) throw new PricingError(term.name, `is given twice, the second time as ${show(name)}.`);
    const rival = entries.find((entry) => areRivals(entry.term, term))?.term;
    const surface =
      term === VOL_SURFACE ? given : rival === VOL_SURFACE && readValue(lastOf(entries, rival) as Entry, 0);
    if (rival && !(surface && mayLeaveOut(surface))) {
      const [later, earlier] = term.replaces?.includes(rival.name) ? [term, rival] : [rival, term];
      throw new PricingError(later.name, `stands in place of ${earlier.name}, but both are given. Remove one.`);
    }
    const isLone = term.name === "spots" && typeof given === "number";
    const entry = entryWith(term, term.shape === "choice" ? requireChoice(term, given) : isLone ? [given] : given);
    const mayBeAsset = isUnderlying(name) && term !== ASSETS;
    entries.push(mayBeAsset ? { ...entry, argument: "underlying", cells: [[given as Cell]] } : entry);
  }
  const isAll = ({ term }: Entry) => term === VOL_SURFACE;
  return [...entries.filter((entry) => !isAll(entry)), ...entries.filter(isAll), ...surfaces];
}

function tradeOf(terms: unknown, market: NamedMarket): Trade {
  const own = entriesOf(terms, "trade");
  const assets = lastOf(own, ASSETS);
  for (const { argument, cells } of own) if (argument && !assets) checkUnderlying(cells[0][0], market.names);
  // A trade that names its market's assets brings that market with it.
  const entries = lastOf(own, NAMES)
    ? picked([...market.entries, ...own])
    : [...(assets ? market.termsOf(readValue(assets, 0)) : market.terms), ...own.filter((entry) => entry !== assets)];
  const isOwn = (name: string) => own.some(({ term }) => term.name === name);
  const draft = mergeSome(entries);
  return (market.entries.length > 0 ? withoutUnused(draft, isOwn) : draft) as unknown as Trade;
}

function rowOf(item: unknown, index: number, market: NamedMarket): BookRow {
  const { id, ...terms } = isRecord(item) ? item : {};
  const shown = typeof id === "object" && id !== null ? JSON.stringify(id) : ((id ?? undefined) as Cell | undefined);
  const hasPosition = Object.keys(terms).some((name) => terms[name] !== null && findTerm(name)?.name === "position");
  const read = () => ({ trade: tradeOf(isRecord(item) ? terms : item, market), warnings: [] });
  return { row: index + 1, id: shown, hasPosition, read };
}

export function bookOfObjects(trades: unknown, shared: readonly Entry[]): Book {
  if (!Array.isArray(trades)) throw new PricingError("trades", `must be a list of trades, but is ${show(trades)}.`);
  const market = new NamedMarket(shared);
  function* rows(items: readonly unknown[]) {
    for (const [index, item] of items.entries()) yield rowOf(item, index, market);
  }
  return { rows: rows(trades), names: market.names };
}
