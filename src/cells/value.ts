// Reads one term's cells as its shape in the table of terms directs. Ranges are left to validation.
import { PricingError } from "../errors.js";
import { requireChoice } from "../terms/names.js";
import {
  type ChoiceTerm,
  holdsTimes,
  isStructured,
  isYesOrNo,
  MAX_ASSETS,
  type NumericTerm,
  type Term,
} from "../terms/terms.js";
import { checkLength, isPair } from "../terms/values.js";
import { refuseBlank } from "./blanks.js";
import type { Entry, SheetLayout, Value } from "./entry.js";
import {
  BLANK,
  type Cell,
  column,
  filledLength,
  type Grid,
  isErrorValue,
  isFilled,
  isSingle,
  showCell,
} from "../text/grid.js";
import { isListText, lineCells, listCells, readNumbers, singleCell, splitList } from "./list.js";
import { checkSameOrder, readMatrixOf } from "./matrix.js";
import { isLabel, readNumber } from "../text/number.js";
import { isNothing } from "./schedule.js";
import { readSurfaceCells, VOL_SURFACE } from "./surface.js";
import { readTable } from "./table.js";
import { refuseCovarianceSlips, refuseZeros, takesZero } from "./slips.js";

function readChoice(term: ChoiceTerm, cell: Cell): string {
  if (isYesOrNo(term) && !isErrorValue(cell)) return requireChoice(term, isFilled(cell) ? cell : "no");
  if (isFilled(cell) && typeof cell !== "boolean" && !isErrorValue(cell)) return requireChoice(term, cell);
  const choices = term.choices.map((choice) => choice.value).join(", ");
  throw new PricingError(term.name, `the value is ${showCell(cell)}, but must be one of ${choices}.`);
}

function readEntries(term: NumericTerm, cells: readonly Cell[], varied?: Entry["varied"]): number[] {
  // Validation would refuse it too, but a what-if first builds a matrix with a row for each spot.
  checkLength(term.name, cells.length, term.maxLength ?? MAX_ASSETS);
  const values = readNumbers(term.name, cells);
  refuseZeros(term, values, varied);
  return values;
}

/** Text that is no number may be a tenor, a date or a schedule, and is left to the trade's calendar. */
export function readTime(name: string, cell: Cell, place = "the value"): number | string {
  return isLabel(cell) ? cell : readNumber(name, cell, () => place);
}

/** The cells of a list in a term sheet, padding included: along the name's row, or down from it. */
function sheetLine(term: Term, cells: Grid, mayRunDown: boolean): readonly Cell[] {
  const stray = cells.slice(1).flat().find(isFilled);
  if (stray === undefined) return cells[0];
  if (mayRunDown && cells.every((row) => filledLength(row) <= 1)) return column(cells, 0);
  const rule = mayRunDown
    ? "must be one row or one column from its name"
    : "must lie along its name's row, as spots does";
  throw new PricingError(term.name, `${rule}, but a row below it with no name holds ${showCell(stray)}.`);
}

/** The first `length` cells, and any filled ones beyond them, for validation to refuse. */
function take(cells: readonly Cell[], length: number): readonly Cell[] {
  return cells.slice(0, Math.max(length, filledLength(cells)));
}

/**
 * A range is read cell by cell. In a term sheet the blanks after a lone value are padding, and so are those after a
 * list, unless a blank has a meaning of its own: no call.
 */
function readPerObservation(term: NumericTerm, { cells, sheet }: Entry): number[] {
  const line = sheet ? sheetLine(term, cells, true) : lineCells(term.name, cells);
  const [first] = line;
  const isOne = filledLength(line) <= 1;
  const isPadded = sheet && (isOne || term.name !== "autocallBarrier");
  const list =
    isOne && isListText(first)
      ? splitList(first)
      : take(line, isPadded ? 1 : Math.min(line.length, term.maxLength ?? 0));
  return readEntries(
    term,
    list.map((cell) => (isNothing(cell) ? 0 : cell)),
  );
}

function readList(term: NumericTerm, { cells, sheet, varied }: Entry): Value {
  const line = listCells(term.name, sheet ? sheetLine(term, cells, true) : lineCells(term.name, cells));
  if (!takesZero(term)) return readEntries(term, sheet ? take(line, 1) : line, varied);
  if (isPair(term)) return readEntries(term, take(line, 2));
  const list = take(line, 1);
  if (isStructured(term) && !list.some(isFilled)) {
    throw new PricingError(term.name, "is blank or 0, but must hold times. Fill it in, or leave the term out.");
  }
  const gap = list.findIndex((cell) => !isFilled(cell));
  if (gap < 0 && !holdsTimes(term)) return readEntries(term, list);
  checkLength(term.name, list.length, term.maxLength ?? MAX_ASSETS);
  if (gap < 0) return list.map((cell, i) => readTime(term.name, cell, list.length > 1 ? `entry ${i + 1}` : undefined));
  const cure = `Close the gap, or for a true zero enter it as text: '0.`;
  throw new PricingError(term.name, `entry ${gap + 1} is blank or 0, and Excel does not say which. ${cure}`);
}

/** The row is read by column, so one number stands for all only where the sheet has no room for a second. */
function sheetPerAsset(term: NumericTerm, cells: Grid, sheet: SheetLayout, tradeAssets: number): readonly Cell[] {
  const assets = sheet.spots?.count ?? tradeAssets;
  const runsDown = sheet.spots?.across === false;
  const along = sheetLine(term, cells, !sheet.spots?.across);
  const length = filledLength(along);
  if (length > assets) {
    const found = `entry ${length} is ${showCell(along[length - 1])}, but spots has only ${assets}`;
    throw new PricingError(term.name, `${found}. Each asset needs a spot that is not blank or 0.`);
  }
  if (length === 0) return [0];
  return take(runsDown && length === 1 ? column(cells, 0) : along, assets);
}

/** Refuses a term whose labels, or whose sheet's header, put the assets in another order than the rest of the call. */
function checkOrder(name: string, { sheet, assetNames }: Entry, labels?: readonly string[]): void {
  if (labels && sheet) checkSameOrder(name, labels, sheet.assetNames, "the header of the term sheet");
  const names = labels ?? sheet?.assetNames;
  if (names && assetNames) checkSameOrder(name, names, assetNames, "the header of another term sheet");
}

function readPerAsset(term: NumericTerm, entry: Entry, assets: number): number | number[] {
  const { cells, sheet, varied } = entry;
  checkOrder(term.name, entry);
  const line = sheet ? sheetPerAsset(term, cells, sheet, assets) : lineCells(term.name, cells);
  // A blank rate is as likely meant for the payoff currency's.
  if (term.name === "assetRates" && !varied?.length && [cells[0][0], ...line].includes(BLANK)) {
    throw new PricingError(term.name, "the cell is blank, but must hold a number. For zero enter 0.");
  }
  const values = readEntries(term, listCells(term.name, line), varied);
  return values.length === 1 ? values[0] : values;
}

/** The cells of a list that has one for each of so many assets, unread. In a term sheet they may be padded. */
export function cellsByAsset({ term, cells, sheet }: Entry, assets: number): readonly Cell[] {
  if (!sheet) return listCells(term.name, lineCells(term.name, cells));
  const along = sheetLine(term, cells, !sheet.spots?.across);
  const runsDown = sheet.spots?.across === false && filledLength(along) === 1;
  return listCells(term.name, take(runsDown ? column(cells, 0) : along, assets));
}

function readSquare(term: NumericTerm, entry: Entry): number[][] {
  const { cells, sheet, argument, assetNames } = entry;
  const name = argument ?? term.name;
  const { matrix, names } = readMatrixOf(assetNames ?? sheet?.assetNames ?? [], name, cells, sheet !== undefined);
  checkOrder(name, entry, names);
  if (term.name === "covariance") refuseCovarianceSlips(name, matrix);
  return matrix;
}

function readNames(term: Term, entry: Entry): Value {
  const { cells, sheet } = entry;
  const line = take(sheet ? sheetLine(term, cells, true) : lineCells(term.name, cells), 1);
  const gap = line.findIndex((cell) => !isFilled(cell) || isErrorValue(cell));
  if (gap >= 0) throw new PricingError(term.name, `entry ${gap + 1} is ${showCell(line[gap])}, but must be a name.`);
  const names =
    line.length > 1
      ? line.map(String)
      : String(line[0])
          .split(/\s*[,;]\s*/)
          .filter(Boolean);
  if (term.name === "names") checkOrder(term.name, entry, names);
  return names;
}

export function holdsOneValue({ cells, sheet }: Entry): boolean {
  return sheet ? cells.every((row, i) => filledLength(row) <= (i === 0 ? 1 : 0)) : isSingle(cells);
}

/** @param assets the trade's number of spots */
export function readValue(entry: Entry, assets: number): Value {
  const { term, cells, sheet, read } = entry;
  if (read) return read(entry, assets);
  const single = () => (sheet ? cells[0][0] : singleCell(term.name, cells));
  switch (term.shape) {
    case "choice":
      return readChoice(term, single());
    case "number":
      refuseBlank(term, single());
      return holdsTimes(term) && isLabel(single()) ? String(single()) : readEntries(term, [single()])[0];
    case "names":
      return readNames(term, entry);
    case "table":
      return term === VOL_SURFACE ? readSurfaceCells(entry) : readTable(term, entry, assets);
    case "list":
      return term.isPerObservation ? readPerObservation(term, entry) : readList(term, entry);
    case "perAsset":
      return readPerAsset(term, entry, assets);
    case "matrix":
      return readSquare(term, entry);
    case "pairwise":
      return holdsOneValue(entry) ? readEntries(term, [single()])[0] : readSquare(term, entry);
  }
}
