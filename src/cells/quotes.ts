// A market as a quote screen lists it: a header of terms, and below it a row for each asset.
import { PricingError } from "../errors.js";
import { findTerm, foldName, requireTerm } from "../terms/names.js";
import { column, type Grid, isErrorValue, isFilled, showCell } from "../text/grid.js";
import { isLabel } from "../text/number.js";
import type { Entry } from "./entry.js";

/** What people write in the corner of a header row, or above a column of tickers. */
export const CORNER = /^(asset|assetname|name|ticker|symbol|stock|term|parameter|input)s?$/;

export interface Quotes {
  readonly names: string[];
  readonly entries: Entry[];
  /** With the header. */
  readonly height: number;
}

/** The assets under a header in row `top`, down to an empty row or a term. Undefined if that row is no such header. */
export function readQuotes(grid: Grid, top: number): Quotes | undefined {
  const [corner, ...heads] = grid[top];
  const isCorner =
    !isFilled(corner) || CORNER.test(foldName(String(corner))) || foldName(String(corner)) === "underlying";
  if (!isCorner || !heads.some((cell) => isLabel(cell) && findTerm(cell)?.name === "spots")) return undefined;
  // T, K, R and Q are tickers as well as terms.
  const isTerm = (text: string) =>
    findTerm(text.replace(/:$/, "")) !== undefined && (text.length > 4 || text !== text.toUpperCase());
  let end = top + 1;
  while (end < grid.length && isFilled(grid[end][0]) && !isTerm(String(grid[end][0]))) end++;
  const rows = grid.slice(top + 1, end);
  if (rows.length === 0) return undefined;
  const bad = rows.findIndex(([name]) => isErrorValue(name));
  if (bad >= 0) throw new PricingError("names", `entry ${bad + 1} is ${showCell(rows[bad][0])}, but must be a name.`);
  const entries = heads.flatMap((head, j): Entry[] => {
    const cells = column(rows, j + 1);
    const isRemark = !findTerm(String(head)) && cells.every((cell) => !isFilled(cell) || isLabel(cell));
    if (isRemark) return [];
    const term = requireTerm(isFilled(head) ? String(head) : `column ${j + 2}`);
    if (term.name === "spots" || term.shape === "perAsset") return [{ term, cells: [cells] }];
    throw new PricingError(
      term.name,
      "heads a column beside the spots, but is not one number for each asset. Give it a row.",
    );
  });
  return { names: column(rows, 0).map(String), entries, height: rows.length + 1 };
}
