// A note's schedule as its term sheet prints it: a header of terms, and below it a row for each observation.
import { findTerm, foldName } from "../terms/names.js";
import type { Term } from "../terms/terms.js";
import type { Entry } from "./entry.js";
import { type Cell, column, type Grid, isFilled } from "../text/grid.js";
import { isLabel } from "../text/number.js";

/** Heads a column that only numbers the rows. */
const COUNTER = /^(#|no\.?|n|i|t|period|number)$/;
/** What a schedule prints where it has no entry. */
const NOTHING = /^([-\u2013\u2014]+|n\/?a|n\.a\.|none)$/i;

export function isNothing(cell: Cell): boolean {
  return typeof cell === "string" && NOTHING.test(cell);
}

function isInSchedule(term: Term | undefined): term is Term {
  return term?.shape === "list" && (term.isPerObservation ?? ["observationTimes", "paymentTimes"].includes(term.name));
}

const termIn = (cell: Cell) => (isLabel(cell) ? findTerm(cell.replace(/:$/, "")) : undefined);

/** The lists under a header in row `top`, and how many rows they take with it. Undefined if that row is no such header. */
export function readSchedule(grid: Grid, top: number): { entries: Entry[]; height: number } | undefined {
  const heads = grid[top].filter((cell) => isFilled(cell) && !COUNTER.test(foldName(String(cell))));
  if (heads.length < 2 || !heads.every((cell) => isInSchedule(termIn(cell)))) return undefined;
  const isEnd = (row: readonly Cell[]) =>
    !row.some(isFilled) || (isLabel(row[0]) && !/\d/.test(row[0]) && !isNothing(row[0]));
  let end = top + 1;
  while (end < grid.length && !isEnd(grid[end])) end++;
  const rows = grid.slice(top + 1, end);
  if (rows.length === 0) return undefined;
  const entries = grid[top].flatMap((cell, j) => {
    const [term, cells] = [termIn(cell), column(rows, j)];
    return isInSchedule(term) && cells.some(isFilled) ? [{ term, cells: [cells] }] : [];
  });
  return { entries, height: rows.length + 1 };
}
