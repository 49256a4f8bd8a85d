// How much of its trade a row holds. To a trader a `quantity` is a number of options, but it is also a name for
// `weights`, so its meaning is settled row by row.
import type { Entry } from "../cells/entry.js";
import { type Cell, isFilled } from "../text/grid.js";
import type { TermName } from "../terms/terms.js";
import { type Column, QUANTITY } from "./book-header.js";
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

export class HoldingReader {
  private readonly plain: RowReader;
  /** Reads the quantity as the position. Absent if there is no quantity, or a position has a column of its own. */
  private readonly byQuantity?: RowReader;
  private readonly positionColumn: number;
  private readonly quantityColumn: number;
  private readonly hasWeights: boolean;
  private readonly sharesPosition: boolean;

  /** @param shared terms for every row, which the row's own override */
  constructor(
    columns: readonly Column[],
    shared: readonly Entry[],
    private readonly blanks: Blanks,
  ) {
    const columnOf = (name: TermName) =>
      columns.findIndex((column) => typeof column === "object" && column !== QUANTITY && column.term.name === name);
    const isShared = (name: TermName) => shared.some(({ term }) => term.name === name);
    this.positionColumn = columnOf("position");
    this.quantityColumn = columns.indexOf(QUANTITY);
    this.hasWeights = columnOf("weights") >= 0 || isShared("weights");
    this.sharesPosition = isShared("position");
    this.plain = new RowReader(columns, shared, blanks);
    if (this.quantityColumn < 0 || this.positionColumn >= 0) return;
    const renamed = columns.map((column) => (column === QUANTITY ? POSITION : column));
    this.byQuantity = new RowReader(renamed, shared, blanks);
  }

  /** The column that holds this row's position, or −1. */
  private placeOfPosition(row: Row): number {
    const isPosition = this.byQuantity && (this.hasWeights || this.plain.hasOneAsset(row));
    return isPosition ? this.quantityColumn : this.positionColumn;
  }

  hasPosition(row: Row): boolean {
    return this.sharesPosition || this.placeOfPosition(row) >= 0;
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
