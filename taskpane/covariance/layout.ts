// A market laid out as cells, in forms that the functions and the pane read back.
import { covarianceTable } from "../../functions/tables.js";
import type { Matrix } from "../../src/terms/trade.js";
import * as cell from "../sheet/cells.js";
import type { Area, Block } from "../workbook.js";

export interface Layout {
  readonly block: Block;
  /** The part that a formula takes, counted from the block's corner. */
  readonly argument: Omit<Area, "sheet">;
}

function labelled(
  corner: string,
  names: readonly string[],
  rows: readonly (readonly (number | string)[])[],
  format: string,
): Layout {
  return {
    block: [cell.headings(corner, names), ...rows.map((row, i) => [cell.label(names[i]), ...cell.inputs(row, format)])],
    argument: { row: 1, column: 1, rows: rows.length, columns: rows[0].length },
  };
}

export function covarianceLayout(names: readonly string[], covariance: number[][]): Layout {
  return labelled("Covariance", names, covarianceTable(covariance), "0.000000");
}

export function correlationLayout(names: readonly string[], correlation: Matrix): Layout {
  return labelled("Correlation", names, correlation, "0.0000");
}

/** A term sheet of the two terms. */
export function volsLayout(names: readonly string[], vols: readonly number[], correlation: Matrix): Layout {
  // With the header in its range, a formula refuses a trade whose assets are in another order.
  const row = cell.canHeadTerms(names) ? 0 : 1;
  return {
    block: [
      cell.headings("Asset", names),
      [cell.label("Volatilities"), ...cell.inputs(vols, "0.00%")],
      ...cell.matrixRows("Correlation", correlation, "0.0000"),
    ],
    argument: { row, column: 0, rows: names.length + 2 - row, columns: names.length + 1 },
  };
}
