// Checks a table of times and numbers.
import { PricingError, show } from "./errors.js";
import { MAX_ROWS, type NumericTerm } from "./terms.js";
import { checkLength, checkList } from "./values.js";

export interface TableRow {
  /** Where the user finds it, as in "row 3". */
  readonly place: string;
  /** In years from today, and negative if past. */
  readonly time: number;
  /** One for each asset, or one in a table of one column. A blank is undefined. */
  readonly values: readonly (number | undefined)[];
}

/** In the user's order. */
export type CheckedTable = readonly TableRow[];

export function checkTable(term: NumericTerm, value: unknown, assets: number): CheckedTable {
  const width = term.columns === "one" ? 1 : assets;
  if (!Array.isArray(value)) throw new PricingError(term.name, `must be a table, but is ${show(value)}.`);
  checkLength(term.name, value.length, MAX_ROWS);
  return value.map((row: unknown, i) => {
    const [time, ...cells] = Array.isArray(row) ? (row as unknown[]) : [];
    if (typeof time !== "number" || !(Math.abs(time) <= 100) || (cells.length !== 1 && cells.length !== width)) {
      throw new PricingError(term.name, `row ${i + 1} must hold a time and then one number, or one for each asset.`);
    }
    const numbers = checkList(term, cells);
    return { place: `row ${i + 1}`, time, values: Array.from({ length: width }, (_, j) => numbers[j] ?? numbers[0]) };
  });
}
