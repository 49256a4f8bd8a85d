// One market of named assets, from which trades pick. Each of its terms is laid out once, however many trades do, and
// only the picked assets' cells are read as numbers, so a fault in one name fails only the trades that hold it.
import { PricingError } from "../errors.js";
import { AssetNames } from "../terms/assets.js";
import { requireTerm } from "../terms/names.js";
import {
  asOwnNames,
  AssetPick,
  ASSETS,
  checkUnderlying,
  entriesAt,
  isByAsset,
  namesIn,
  type Order,
  refuseOrder,
  usualOrder,
} from "../terms/pick.js";
import { partsAt, partsOf, quotesByAsset } from "../terms/surface/parts.js";
import { TableColumns } from "../terms/table-columns.js";
import type { NumericTerm } from "../terms/terms.js";
import { BLANK, type Cell, filledLength, isFilled } from "../text/grid.js";
import { isLabel } from "../text/number.js";
import { type Entry, entryWith, lastOf, type Value } from "./entry.js";
import { isMatrix } from "./list.js";
import { readMatrix, readMatrixOf } from "./matrix.js";
import { VOL_SURFACE } from "./surface.js";
import { cellsByAsset, holdsOneValue, readValue } from "./value.js";

const [NAMES, SPOTS, MODEL] = ["names", "spots", "model"].map(requireTerm);

/** What the terms call their assets: `names`, or a term sheet's header, or the labels of a matrix. */
export function namesAmong(entries: readonly Entry[]): string[] {
  const given = lastOf(entries, NAMES);
  if (given) return namesIn("names", readValue(given, 0));
  const spots = entries.filter(({ term }) => term === SPOTS).reverse();
  const header = [...spots, ...entries].map(({ sheet }) => sheet?.assetNames).find((names) => names?.length);
  if (header) return [...header];
  const square = entries.find(({ term, cells }) => isMatrix(term) && cells.length > 2 && cells.flat().some(isLabel));
  const labels = square && readMatrix(square.term.name, square.cells, true).names;
  if (labels) return labels;
  // A sheet of one asset has no header, but may say which it is.
  const sheet = spots.find((entry) => entry.sheet)?.sheet;
  const own = sheet && entries.find((entry) => entry.term === ASSETS && entry.sheet === sheet);
  const names = own ? namesIn("assets", readValue(own, 0)) : sheet?.loneName ? [sheet.loneName] : [];
  return names.length === sheet?.spots?.count ? names : [];
}

/** After a pick, the number in `volSurface[1]` may count the market's assets or the trade's. */
function checkNumbered({ term, asset }: Entry, { market, places }: AssetPick): void {
  if (asset === undefined || market.find(asset) !== undefined) return;
  const place = market.place(term.name, asset);
  if (places[place] === place) return;
  throw new PricingError(
    `${term.name}[${asset}]`,
    "may count the market's assets or the trade's. Put the name in the brackets.",
  );
}

type Cutter = (pick: AssetPick, order: Order, mention: Entry) => Value;

export class NamedMarket {
  readonly names: AssetNames;
  readonly entries: readonly Entry[];
  private readonly chosen?: Entry;
  private readonly cutters = new Map<Entry, Cutter>();

  constructor(given: readonly Entry[]) {
    const { list } = (this.names = new AssetNames(namesAmong(given)));
    // The header of a sheet with no spots picks only if it lists fewer names than the market, and nothing else does.
    const isPicked = given.some(({ term, argument }) => term === ASSETS && argument !== "header");
    const isIdle = ({ argument, cells }: Entry) =>
      argument === "header" && (isPicked || cells[0].length >= list.length);
    this.entries = given.filter((entry) => !isIdle(entry));
    this.chosen = lastOf(this.entries, ASSETS);
  }

  /** The terms of the trade that they themselves pick, or all of them if they pick none. */
  get terms(): readonly Entry[] {
    const { chosen, entries, names } = this;
    for (const { argument, cells } of entries) if (argument === "underlying") checkUnderlying(cells[0][0], names);
    if (!chosen) return entries;
    const assets = readValue(chosen, 0) as string[];
    // Above several spots with no names, a phrase such as "Tech basket" is a title.
    const isTitle =
      names.list.length === 0 && Number(chosen.sheet?.spots?.count) > 1 && /^[^,]+ [^,]+$/.test(String(assets));
    return isTitle ? entries.filter(({ term }) => term !== ASSETS) : this.termsOf(assets, chosen);
  }

  /**
   * The terms of a trade on these assets, with its `names` and no `assets`.
   * @param chosen the entry that picks them, unless a row of a book does
   */
  termsOf(assets: unknown, chosen?: Entry): Entry[] {
    const others = this.entries.filter(({ term }) => term !== ASSETS && term !== NAMES);
    if (this.names.list.length === 0) {
      const own = (count: number) => (count === 0 ? namesIn("assets", assets) : asOwnNames(assets, count));
      return [...others, { term: NAMES, cells: [[1]], read: (_, count) => own(count) }];
    }
    const pick = new AssetPick(this.names, assets);
    const model = lastOf(others, MODEL);
    const hasFactors = model !== undefined && readValue(model, 0) === "fx";
    const cut = (entry: Entry): Entry => {
      if (!isByAsset(entry.term) || (hasFactors && entry.term.shape === "pairwise")) return entry;
      if (chosen && !entry.sheet?.spots && this.entries.indexOf(entry) > this.entries.indexOf(chosen))
        checkNumbered(entry, pick);
      return { ...entry, read: (mention) => this.cutter(entry)(pick, this.orderOf(entry, chosen), mention) };
    };
    // Other assets' own surfaces are dropped, but for the last mention, which says that the market has a smile.
    const last = lastOf(others, VOL_SURFACE);
    const isOthers = (entry: Entry) => {
      const place = entry === last || entry.asset === undefined ? undefined : this.names.find(entry.asset);
      return place !== undefined && !pick.places.includes(place);
    };
    return [...others.filter((entry) => !isOthers(entry)).map(cut), entryWith(NAMES, pick.names)];
  }

  private orderOf(entry: Entry, chosen?: Entry): Order {
    const { term, sheet } = entry;
    const isBeside = sheet !== undefined && sheet === chosen?.sheet;
    if (sheet?.spots) return isBeside && term.group === "contract" ? "unknown" : "market";
    if (isBeside) return "pick";
    const order = usualOrder(term);
    if (!chosen) return order === "pick" ? "unknown" : order;
    // A what-if that follows the pick may be in its order.
    const place = this.entries.indexOf(entry);
    const overrides = this.entries.findIndex((other) => other.term === term) < place;
    return order === "market" && overrides && place > this.entries.indexOf(chosen) ? "unknown" : order;
  }

  private cutter(entry: Entry): Cutter {
    const term = entry.term as NumericTerm;
    let cutter = this.cutters.get(entry);
    if (cutter) return cutter;
    if (term === VOL_SURFACE) {
      const { length } = this.names.list;
      const byAsset = quotesByAsset(partsOf(readValue(entry, length), length), this.names, length);
      cutter = ({ places }) => partsAt(byAsset, places);
    } else if (term.shape === "table") {
      const columns = new TableColumns(term, readValue(entry, this.names.list.length), this.names);
      cutter = ({ places }) => columns.at(places) as Value;
    } else if (entry.read || (term.shape === "pairwise" && holdsOneValue(entry))) {
      const value = readValue(entry, 0);
      cutter = (pick, order) => pick.cut(term, value, order);
    } else {
      cutter = isMatrix(term) ? this.matrixCutter(entry) : this.listCutter(entry);
    }
    this.cutters.set(entry, cutter);
    return cutter;
  }

  private matrixCutter({ term, cells, sheet, argument }: Entry): Cutter {
    const read = readMatrixOf(this.names.list, argument ?? term.name, cells, sheet !== undefined);
    const labels = new AssetNames(read.names ?? sheet?.assetNames);
    return (pick, order) => {
      const places = labels.list.length === read.matrix.length && pick.placesAmong(term, labels);
      const picked = places ? (entriesAt(term, read.matrix, places) as number[][]) : pick.cut(term, read.matrix, order);
      return readValue({ term, cells: picked, argument }, picked.length);
    };
  }

  private listCutter(entry: Entry): Cutter {
    const { term, sheet } = entry;
    const labels = new AssetNames(sheet?.assetNames);
    const size = labels.list.length || this.names.list.length;
    const line = cellsByAsset(entry, size);
    const filled = filledLength(line);
    return (pick, order, { varied }) => {
      const count = pick.places.length;
      const read = (cells: readonly Cell[]) => readValue({ term, cells: [cells], varied }, count);
      if (line.length === 1 && term !== SPOTS) return read(line);
      if (!sheet) return read(pick.cut(term, line, order));
      if (filled > size) throw new PricingError(term.name, `has ${filled} entries, but there are only ${size} names.`);
      const named = labels.list.length > 0 ? pick.placesAmong(term, labels) : undefined;
      const byColumn = (named ?? pick.places).map((place) => line[place] ?? BLANK);
      // A sheet is padded, so a list there has no length of its own to tell whose order it keeps.
      const inOrder = line.slice(0, count);
      const mayFollowPick = filled <= count && (sheet.spots ? order !== "market" : !named);
      if (!mayFollowPick || String(inOrder) === String(byColumn)) return read(byColumn);
      if (order === "pick" || (filled === count && !byColumn.every(isFilled))) return read(inOrder);
      return order === "market" ? read(byColumn) : refuseOrder(term);
    };
  }
}

/** The terms of the trade alone, if they pick its assets from a market. */
export function picked(entries: readonly Entry[]): readonly Entry[] {
  const mayPick = entries.some(({ term, argument }) => term === ASSETS || argument === "underlying");
  return mayPick ? new NamedMarket(entries).terms : entries;
}
