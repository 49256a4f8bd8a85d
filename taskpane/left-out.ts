// Finds what was typed just outside a term sheet's range. The formula cannot see it, and its price looks as sound as ever.
import { toCell } from "../src/text/grid.js";
import { isLabel } from "../src/text/number.js";
import { bareName } from "../src/cells/sheet.js";
import { findTerm } from "../src/terms/names.js";
import type { Term } from "../src/terms/terms.js";
import { functionsIn, operandsIn } from "./formula.js";
import { areaFrom, cellAt, localAddress, SHEET } from "./sheet/address.js";
import { areaNamed } from "./sheet/selected.js";
import type { Area, Cell, CellValue, Position, Workbook } from "./workbook.js";

/** A taller range is a history or a book. */
const MOST_ROWS = 1200;
/** The names are in one of a range's first columns, and the first value is beside them. */
const FIRST_COLUMNS = 4;
/** How many rows above and below a range are looked at. */
const MARGIN = 6;

function termIn(value: CellValue | undefined): Term | undefined {
  const cell = toCell(value);
  return isLabel(cell) ? findTerm(bareName(cell)) : undefined;
}

function holds(area: Area, { sheet, row, column }: Position): boolean {
  const [down, right] = [row - area.row, column - area.column];
  const isInside = down >= 0 && down < area.rows && right >= 0 && right < area.columns;
  return isInside && sheet.toLowerCase() === area.sheet.toLowerCase();
}

/** Whether a value is one that the term could have, and not the next heading of a table. */
function suits(term: Term, value: CellValue): boolean {
  if (value === null || termIn(value)) return false;
  return term.shape === "choice" ? typeof value === "string" : !isLabel(toCell(value)) || /\d;/.test(String(value));
}

/** @param isUsed whether the formula reads a cell after all, through another of its references */
async function leftOutOf(workbook: Workbook, area: Area, isUsed: (cell: Position) => boolean): Promise<string[]> {
  const above = Math.min(MARGIN, area.row);
  const below = Math.min(MARGIN, SHEET.rows - area.row - area.rows);
  const around = areaFrom(area, -above, 0, above + area.rows + below, Math.min(FIRST_COLUMNS, area.columns));
  const { values, formulas } = await workbook.read(around);
  const inside = values.slice(above, above + area.rows);
  const left = inside[0].findIndex((_, j) => inside.some((row) => row[j] !== null));
  // A book has terms along its first row, and a term sheet down its first column.
  const isSheet =
    left >= 0 && left + 1 < around.columns && inside.some((row) => termIn(row[left]) && !termIn(row[left + 1]));
  if (!isSheet) return [];

  const range = localAddress(area);
  const found: string[] = [];
  for (const [start, step, side] of [
    [above + area.rows, 1, "below"],
    [above - 1, -1, "above"],
  ] as const) {
    for (let i = start; values[i]; i += step) {
      const [name, value] = values[i].slice(left);
      const term = termIn(name);
      // One empty row may come between. Anything but a term starts another block, as does a result.
      if (name === null && value === null && i === start) continue;
      if (!term || !suits(term, value) || functionsIn(formulas[i][left + 1] ?? "").length > 0) break;
      // A barrier that stands apart is an input of other formulas. Were it needed here, it would be missed.
      if (isUsed(areaFrom(around, i, left + 1)) || (term.onlyWith && values[start][left] === null)) break;
      const where = `${localAddress(areaFrom(around, i, left))} lies ${side} ${range}`;
      found.push(`${term.name}: ${where}, so the formula does not use it. Extend the range to take it in.`);
    }
  }

  const spots = inside.findIndex((row) => termIn(row[left])?.name === "spots");
  if (spots < 0 || area.column + area.columns >= SHEET.columns) return found;
  const [[last, next]] = (await workbook.read(areaFrom(area, spots, area.columns - 1, 1, 2))).values;
  const beside = areaFrom(area, spots, area.columns);
  if (typeof last !== "number" || typeof next !== "number" || isUsed(beside)) return found;
  return [...found, `spots: ${localAddress(beside)} lies to the right of ${range}, so that asset is not in the trade.`];
}

/** A sentence for each term that lies next to one of a formula's term sheets, and outside it. */
export async function termsLeftOut(workbook: Workbook, { address, formula = "" }: Cell): Promise<string[]> {
  if (functionsIn(formula).length === 0) return [];
  const own = cellAt(address);
  const named = await Promise.all(operandsIn(formula).map((text) => areaNamed(workbook, text, own.sheet)));
  const areas = named.filter((area) => area !== undefined);
  const isUsed = (cell: Position) => [own, ...areas].some((area) => holds(area, cell));
  const sheets = areas.filter(({ rows, columns }) => columns > 1 && rows <= MOST_ROWS);
  return [...new Set((await Promise.all(sheets.map((area) => leftOutOf(workbook, area, isUsed)))).flat())];
}
