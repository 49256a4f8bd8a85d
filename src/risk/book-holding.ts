// How much of its trade a row holds. To a trader a `quantity` is a number of options, but it is also a name for
// `weights`, so its meaning is settled row by row.
import { LRUCache } from "lru-cache";
import type { Entry } from "../cells/entry.js";
import { PricingError } from "../errors.js";
import type { AssetNames } from "../terms/assets.js";
import { type Cell, isFilled } from "../text/grid.js";
import type { TermName } from "../terms/terms.js";
import { type Column, QUANTITY } from "./book-header.js";
import { RowPicks } from "./book-pick.js";
import { type Blanks, type Holding, RowReader } from "./book-row.js";
import { requireVariable } from "./variable.js";

type Row = readonly Cell[];

const POSITION = requireVariable("position");
const AS_WEIGHTS =
  "quantity: is read as weights, the units of each asset. For the number of options, head the column position.";
const NO_POSITION = {
  zero: "position: the value is blank or 0, so the row is worth 0. For a true zero enter it as text: '0.",
  missing: "position: is blank, and is taken as 1.",
};

/** A reader for each name of the largest market, and as many for baskets. */
const MOST_VIEWS = 1000;

function columnOf(columns: readonly Column[], name: TermName): number {
  return columns.findIndex((column) => typeof column === "object" && column !== QUANTITY && column.term.name === name);
}

/** Reads the rows that have one view of the market and of the columns. */
class ViewReader {
  private readonly plain: RowReader;
  /** Reads the quantity as the position. Absent if there is no quantity, or a position has a column of its own. */
  private readonly byQuantity?: RowReader;
  private readonly positionColumn: number;
  private readonly quantityColumn: number;
  private readonly hasWeights: boolean;

  constructor(
    readonly columns: readonly Column[],
    shared: readonly Entry[],
    private readonly blanks: Blanks,
  ) {
    this.positionColumn = columnOf(columns, "position");
    this.quantityColumn = columns.indexOf(QUANTITY);
    this.hasWeights = columnOf(columns, "weights") >= 0 || shared.some(({ term }) => term.name === "weights");
    this.plain = new RowReader(columns, shared, blanks);
    if (this.quantityColumn < 0 || this.positionColumn >= 0) return;
    const renamed = columns.map((column) => (column === QUANTITY ? POSITION : column));
    this.byQuantity = new RowReader(renamed, shared, blanks);
  }

  /** The column that holds this row's position, or −1. */
  placeOfPosition(row: Row): number {
    const isPosition = this.byQuantity && (this.hasWeights || this.plain.hasOneAsset(row));
    return isPosition ? this.quantityColumn : this.positionColumn;
  }

  read(row: Row): Holding {
    const place = this.placeOfPosition(row);
    const reader = (place === this.quantityColumn && this.byQuantity) || this.plain;
    const { trade, warnings } = reader.read(row);
    const isWeights = reader === this.plain && isFilled(row[this.quantityColumn] ?? 0);
    const isBlank = place >= 0 && !isFilled(row[place] ?? 0) && !trade.position;
    return {
      trade,
      warnings: [...(isWeights ? [AS_WEIGHTS] : []), ...(isBlank ? [NO_POSITION[this.blanks]] : []), ...warnings],
    };
  }
}

export class HoldingReader {
  /** Of the shared market's assets. */
  readonly names: AssetNames;
  private readonly picks: RowPicks;
  private readonly readers = new LRUCache<string, ViewReader>({ max: MOST_VIEWS });
  /** Undefined if each row settles it. */
  private readonly hasPositions?: boolean;

  /** @param shared terms for every row, which the row's own override */
  constructor(
    columns: readonly Column[],
    shared: readonly Entry[],
    private readonly blanks: Blanks,
  ) {
    this.picks = new RowPicks(columns, shared);
    this.names = this.picks.market.names;
    const isGiven = columnOf(columns, "position") >= 0 || shared.some(({ term }) => term.name === "position");
    this.hasPositions = isGiven || (columns.includes(QUANTITY) ? undefined : false);
  }

  private readerOf(row: Row): ViewReader {
    const { key, make } = this.picks.viewOf(row);
    let reader = this.readers.get(key);
    if (reader) return reader;
    const { columns, shared } = make();
    this.readers.set(key, (reader = new ViewReader(columns, shared, this.blanks)));
    return reader;
  }

  /** Also of a row that cannot be read. */
  hasPosition(row: Row): boolean {
    try {
      return this.hasPositions ?? this.readerOf(row).placeOfPosition(row) >= 0;
    } catch (error) {
      if (error instanceof PricingError) return false;
      throw error;
    }
  }

  read(row: Row): Holding {
    const reader = this.readerOf(row);
    this.picks.checkUnheld(row, reader.columns);
    const { trade, warnings } = reader.read(row);
    return {
      trade,
      warnings: this.blanks === "zero" ? [...this.picks.warnings(row, reader.columns), ...warnings] : warnings,
    };
  }
}
