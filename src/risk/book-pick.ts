// Gives each row of a book the part of the shared market that it picks, and the columns that concern that part.
import type { Entry } from "../cells/entry.js";
import { areRivals } from "../cells/merge.js";
import { NamedMarket } from "../cells/pick.js";
import { takesZero } from "../cells/slips.js";
import { PricingError, show } from "../errors.js";
import { assetKey, AssetNames } from "../terms/assets.js";
import { ASSETS, checkUnderlying, isPayoff, namesIn } from "../terms/pick.js";
import { isNumericTerm } from "../terms/terms.js";
import { type Cell, isErrorValue, isFilled, showCell } from "../text/grid.js";
import { type Column, UNDERLYING } from "./book-header.js";
import { entryVariable, type Variable } from "./variable.js";

type Row = readonly Cell[];

/** What a row is read with. Rows with the same key share it. */
export interface View {
  readonly key: string;
  make(): { readonly columns: readonly Column[]; readonly shared: readonly Entry[] };
}

export class RowPicks {
  readonly market: NamedMarket;
  private readonly assetsColumn: number;
  private readonly underlyingColumn: number;
  /** The columns of the market's terms that the shared terms also give, so that a blank in one leaves the market's. */
  private readonly overrides: readonly number[];
  private readonly spotsColumns: readonly number[];
  /** The first pick from spots that have no names. */
  private namesake?: string;

  constructor(
    private readonly columns: readonly Column[],
    shared: readonly Entry[],
  ) {
    const where = (test: (variable: Variable) => boolean) =>
      columns.flatMap((column, j) => (typeof column === "object" && test(column) ? [j] : []));
    this.market = new NamedMarket(shared);
    this.assetsColumn = where(({ term }) => term === ASSETS)[0] ?? -1;
    this.underlyingColumn = columns.indexOf(UNDERLYING);
    this.spotsColumns = where(({ term }) => term.name === "spots");
    this.overrides = where(
      ({ term }) =>
        term.group === "market" && shared.some((entry) => entry.term === term || areRivals(entry.term, term)),
    );
    const { names } = this.market;
    for (const column of columns) {
      if (typeof column !== "object" || column.kind !== "entry" || names.list.length === 0) continue;
      for (const place of column.written ?? []) names.place(column.name, place);
    }
  }

  /** The column that picks this row's assets, or −1. */
  private pickColumn(row: Row): number {
    const underlying = row[this.underlyingColumn] ?? 0;
    const isGiven = isFilled(row[this.assetsColumn] ?? 0);
    if (!isFilled(underlying) || isPayoff(underlying)) {
      if (!isGiven) checkUnderlying(underlying, this.market.names);
      return isGiven ? this.assetsColumn : -1;
    }
    if (!isGiven) return this.underlyingColumn;
    throw new PricingError("assets", `is given twice, the second time as the underlying ${showCell(underlying)}.`);
  }

  private hasSpots(row: Row): boolean {
    return this.spotsColumns.some((j) => isFilled(row[j] ?? 0));
  }

  /** A row that forgot its ticker must not be priced on the whole market, nor two tickers on one nameless spot. */
  private checkPick(row: Row, assets: Cell | undefined): void {
    const { names, entries } = this.market;
    if (assets === undefined) {
      const mayPick = this.assetsColumn >= 0 || this.underlyingColumn >= 0;
      const isLeft = !isFilled(row[this.underlyingColumn] ?? 0) || this.assetsColumn >= 0;
      if (!mayPick || !isLeft || names.list.length < 2 || this.hasSpots(row)) return;
      if (entries.some(({ term }) => term === ASSETS)) return;
      throw new PricingError("assets", `is blank, but must pick from the market's ${names.list.length} names.`);
    }
    if (isErrorValue(assets)) throw new PricingError("assets", `is ${showCell(assets)}, but must be a name.`);
    if (names.list.length > 0 || this.hasSpots(row) || !entries.some(({ term }) => term.name === "spots")) return;
    if (assetKey((this.namesake ??= String(assets))) === assetKey(String(assets))) return;
    const found = `${show(String(assets))} would have the same spots as ${show(this.namesake)}`;
    throw new PricingError("assets", `${found}. Name the market's assets in a header, or give each row its spots.`);
  }

  viewOf(row: Row): View {
    const column = this.pickColumn(row);
    const assets = column < 0 ? undefined : row[column];
    this.checkPick(row, assets);
    const unread = assets === undefined ? [] : [column, ...this.overrides.filter((j) => !isFilled(row[j] ?? 0))];
    const make = () => {
      const shared = assets === undefined ? this.market.terms : this.market.termsOf(assets);
      const held = this.namesOf(assets, shared);
      return {
        shared,
        columns: this.columns.map((one, j) => (unread.includes(j) ? "remark" : this.placed(one, held))),
      };
    };
    return { key: `${unread.join()}|${assets ?? ""}`, make };
  }

  private namesOf(assets: Cell | undefined, shared: readonly Entry[]): AssetNames {
    const { market } = this;
    if (assets !== undefined) return new AssetNames(namesIn("assets", assets, market.names));
    return shared === market.entries ? market.names : new NamedMarket(shared).names;
  }

  /** A column such as `weights[AAPL]` takes its place among a row's assets, and is passed over if it has none. */
  private placed(column: Column, held: AssetNames): Column {
    if (typeof column !== "object") return column;
    if (column.term === ASSETS) return "remark";
    if (column.kind !== "entry" || !column.written) return column;
    const isElsewhere = (place: string) =>
      held.find(place) === undefined && this.market.names.find(place) !== undefined;
    const isOther = (place: string) => held.list.length > 0 && held.find(place) === undefined && column.at.length === 0;
    if (column.written.some((place) => isElsewhere(place) || isOther(place))) return "remark";
    return entryVariable(
      column.term,
      column.written.map((place) => held.place(column.name, place)),
    );
  }

  /** Refuses an entry for an asset that the row does not hold, unless it is the market's, and so checked for its name. */
  checkUnheld(row: Row, read: readonly Column[]): void {
    this.columns.forEach((column, j) => {
      if (read[j] !== "remark" || typeof column !== "object" || column.kind !== "entry") return;
      const mayBeIdle = column.term.group !== "contract" && this.market.names.list.length > 0;
      if (mayBeIdle || !isFilled(row[j] ?? 0) || row[j] === "0") return;
      throw new PricingError(column.name, `is ${showCell(row[j])}, but the row's assets do not include that one.`);
    });
  }

  /** On a 0 that may have been typed, where a blank leaves the market's value. */
  warnings(row: Row, read: readonly Column[]): string[] {
    return this.overrides.flatMap((j) => {
      const column = this.columns[j] as Variable;
      const isByName = column.kind === "entry" && column.at.length === 0;
      if (read[j] !== "remark" || row[j] !== 0 || isByName || !isNumericTerm(column.term)) return [];
      if (!takesZero(column.term) || column.term.shape === "table") return [];
      return `${column.name}: is blank or 0, so the market's is used. For a true zero enter it as text: '0.`;
    });
  }
}
