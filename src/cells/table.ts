// Tables of times in cells. The trade's own reader lays them out; what is settled here is where one ends in a term
// sheet, and what a cell means that may be a blank or a zero.
import { PricingError } from "../errors.js";
import { findTerm, foldName } from "../terms/names.js";
import { filledWidth, findLayout, isGiven, isWord, type Layout, placeOf } from "../terms/table-layout.js";
import type { NumericTerm } from "../terms/terms.js";
import type { Entry, TableCells } from "./entry.js";
import { BLANK, type Cell, type Grid, isFilled, isSingle } from "../text/grid.js";

/** What people write above a column of times. */
const TIME_HEAD =
  /^((ex|exdiv|exdividend|expiry|maturity|pillar)?(date|time)s?|tenors?|terms?|t|years?|maturity|expiry|pillars?)$/;

const isDatum = (cell: Cell) => isFilled(cell) && !isWord(cell);

/** Whether a row that starts with a word holds a table's data, and not a term's one value. */
function isOfTable(row: readonly Cell[]): boolean {
  return row.filter(isDatum).length > (findTerm(String(row[0]).replace(/:$/, "")) ? 1 : 0);
}

/**
 * How many rows of a term sheet a table takes, its name's included, or 0 if it holds nothing. Its times may lie beside
 * the name, or below it.
 * @param top the row of its name
 */
export function tableHeight(sheet: Grid, top: number, assetNames: readonly string[]): number {
  const assets = new Set(assetNames.map(foldName));
  let hasData = sheet[top].slice(1).some(isDatum);
  let end = top + 1;
  for (; end < sheet.length; end++) {
    const [name] = sheet[end];
    const isData = sheet[end].some(isDatum);
    // Times that run across may have a label, and then so may the row of numbers below them. Tickers may be numbers.
    if (!hasData && isWord(name) && TIME_HEAD.test(foldName(String(name))) && isOfTable(sheet[end])) {
      if (isOfTable(sheet[end + 1] ?? [])) end++;
    } else if (isWord(name)) {
      const isHeader =
        !hasData && !isData && sheet[end].slice(1).some(isFilled) && TIME_HEAD.test(foldName(String(name)));
      if (!isHeader && !(hasData && isData && assets.has(foldName(String(name))))) break;
    } else if (hasData && !isData && sheet[end].some(isFilled)) break;
    hasData ||= isData;
  }
  return hasData ? end - top : 0;
}

function trimmed(cells: TableCells, width: number): TableCells {
  const rows = cells.map((row) => row.slice(0, width));
  while (rows.length > 1 && rows[rows.length - 1].every((cell) => cell === null)) rows.pop();
  return rows;
}

/**
 * Puts back the zeros of a curve in which 0 is a value. Zeros at the start, or where the curve changes sign, are what
 * such curves hold. Any other may as well be a quote that is missing, which gives another price.
 */
function restoreZeros(term: NumericTerm, layout: Layout, columns: number, typed: Grid, cells: TableCells): void {
  const { isAcross, indent, lines } = layout;
  for (let j = 0; j < columns; j++) {
    const signs = lines.map(({ values }) => (!isGiven(values[j]) ? 0 : /^[-−–]/.test(String(values[j])) ? -1 : 1));
    const [first, last] = [signs.find(Boolean), [...signs].reverse().find(Boolean)];
    lines.forEach((line, k) => {
      if (signs[k]) return;
      const [row, column] = isAcross ? [indent + 1 + j, line.index] : [line.index, indent + 1 + j];
      const isLikely = !signs.slice(0, k).some(Boolean) || signs[k - 1] * signs[k + 1] < 0;
      cells[row][column] = 0;
      if ((!first && !last) || (isLikely && typed[row][column] !== BLANK)) return;
      const place = placeOf(layout, line) + (columns > 1 ? ` for asset ${j + 1}` : "");
      const problem = isLikely
        ? `${place}: the cell is blank, but must hold a number. For zero enter 0.`
        : `${place} is blank or 0. Fill it in, or for a true zero enter it as text: '0.`;
      throw new PricingError(term.name, problem);
    });
  }
}

/** How many places after the time count. Blank ones do only where they can be assets that pay nothing. */
function countColumns(term: NumericTerm, layout: Layout, assets: number, isPadded: boolean): number {
  const filled = Math.max(1, filledWidth(layout));
  if (term.blank !== "none" || layout.labels.some(isGiven) || layout.width < assets || filled >= assets) return filled;
  const isBlank = layout.lines.every(({ values }) => !values.some(isGiven));
  if (filled > 1 || isBlank || (!isPadded && layout.width === assets)) return assets;
  const found = "has one column of numbers with blanks beside it, which may be for all assets or for the first";
  throw new PricingError(term.name, `${found}. Head it all, or enter the others' zeros as text: '0.`);
}

export function readTable(
  term: NumericTerm,
  { cells: given, sheet, margin }: Entry,
  assets: number,
): TableCells | string {
  const typed = margin?.some(isFilled) ? given.map((row, i) => [margin[i], ...row]) : given;
  const filled = typed.flat().filter(isFilled);
  if (filled.length === 1 && typeof filled[0] === "string" && (sheet || isSingle(typed))) return filled[0];
  const cells = typed.map((row) => row.map((cell) => (isFilled(cell) ? cell : null)));
  const layout = findLayout(term, cells, assets);
  const { isAcross, indent, lines } = layout;
  if (lines.length === 0 || layout.width === 0) return trimmed(cells, Infinity);
  // A curve often starts today, at a time of 0.
  if (!isGiven(lines[0].time) && term.name !== "cashDividends") {
    const [row, column] = isAcross ? [indent, lines[0].index] : [lines[0].index, indent];
    cells[row][column] = 0;
  }
  const columns = countColumns(term, layout, assets, sheet !== undefined);
  if (term.range.min < 0 && (columns === 1 || term.columns !== "one"))
    restoreZeros(term, layout, columns, typed, cells);
  const end = indent + 1 + columns;
  if (!isAcross) return trimmed(cells, end);
  return cells.slice(0, end).map((row) => row.slice(0, lines[lines.length - 1].index + 1));
}
