// A price history as people keep it, in a range or a CSV file, read into clean rows of prices, oldest first.
import { openCsv } from "../csv/table.js";
import { PricingError, show } from "../trade/errors.js";
import { showDate } from "./date.js";
import { MAX_HISTORY_CELLS, showCell, toGrid } from "./grid.js";
import { findDecimalMark, isGap, priceOf } from "./history-cell.js";
import { type Column, findHistoryLayout, type HistoryLayout, PRICES } from "./history-layout.js";
import type { DecimalMark } from "./number.js";
import { periodsPerYear, readDates } from "./timeline.js";

/** A range as a host passes it, or a file's bytes or text. Text travels to a worker in a quarter of the room. */
export type HistorySource = { readonly cells: unknown } | { readonly csv: Uint8Array | string };

export interface SkippedRow {
  /** Counted from 1 at the top of the range or file. */
  readonly row: number;
  readonly reason: string;
}

export interface HistoryReport {
  /** From the header, or "Asset 1" and so on. */
  readonly names: string[];
  readonly rowsUsed: number;
  /** Titles, the header and empty rows do not count. */
  readonly rowsSkipped: number;
  /** The first of the skipped rows, up to a hundred. */
  readonly skipped: SkippedRow[];
  /** Columns of words, such as remarks, by name. */
  readonly ignoredColumns: string[];
  /** Undated rows are taken as oldest first. */
  readonly order: "oldest first" | "newest first" | "undated";
  /** The oldest and newest dates used, as in 2024-01-31. Absent if there are none, or they are ambiguous. */
  readonly span?: readonly [string, string];
  /** Absent if there are no dates, or they are ambiguous or less than a day apart. */
  readonly suggestedPeriodsPerYear?: number;
}

export interface History extends HistoryReport {
  /** A row for each date, oldest first, and a column for each asset. */
  readonly prices: number[][];
}

const MAX_SKIPS_LISTED = 100;
/** Two returns are the fewest that have a sample variance. */
const MIN_ROWS = 3;
/** A price that moves by this factor in one period has changed its unit or been misread. */
const WILD_MOVE = 50;

function checkRoom(assets: number, mostCells: number): void {
  if (assets ** 2 <= mostCells) return;
  const limit = `a formula may spill ${mostCells.toLocaleString("en-US")}. Use at most ${Math.floor(Math.sqrt(mostCells))} assets`;
  throw new PricingError(PRICES, `the result would fill ${assets} × ${assets} cells, but ${limit}.`);
}

/** One asset's prices, with 0 for a gap. */
function readColumn({ name, cells }: Column, rows: readonly number[], usualMark: DecimalMark): number[] {
  const mark = findDecimalMark(cells) ?? usualMark;
  const prices = cells.map((cell, i) => {
    const price = isGap(cell) ? 0 : priceOf(cell, mark);
    if (price !== undefined && price >= 0 && !(typeof cell === "string" && cell.endsWith("%"))) return price;
    const rule =
      price === undefined
        ? `a number with a decimal ${mark === "." ? "point" : "comma"}, or a gap`
        : "a price above 0. Give prices, not returns";
    throw new PricingError(PRICES, `row ${rows[i]} of ${show(name)} is ${showCell(cell)}, but must be ${rule}.`);
  });
  if (prices.some((price) => price > 0)) return prices;
  throw new PricingError(PRICES, `the column ${show(name)} holds no prices. Fill it, or leave it out.`);
}

function checkOneCalendar({ dates: [first, ...others], rows }: HistoryLayout): void {
  for (const { name, cells } of others) {
    const i = cells.findIndex((cell, k) => cell !== first.cells[k]);
    if (i < 0) continue;
    const found = `in row ${rows[i]} ${first.name} has ${showCell(first.cells[i])} and ${name} has ${showCell(cells[i])}`;
    throw new PricingError(PRICES, `each row must have one date, but ${found}.`);
  }
}

function checkMoves(prices: readonly number[][], rows: readonly number[], names: readonly string[]): void {
  for (let i = 1; i < prices.length; i++) {
    const [before, after] = [prices[i - 1], prices[i]];
    const j = after.findIndex((price, k) => price > WILD_MOVE * before[k] || before[k] > WILD_MOVE * price);
    if (j < 0) continue;
    const found = `${show(names[j])} goes from ${show(before[j])} in row ${rows[i - 1]} to ${show(after[j])} in row ${rows[i]}`;
    throw new PricingError(PRICES, `${found}, more than ${WILD_MOVE}-fold. Check its units and separators.`);
  }
}

/** The value that all the readings of the dates agree on. */
function agreed<T>(values: readonly T[]): T | undefined {
  return values.every((value) => String(value) === String(values[0])) ? values[0] : undefined;
}

/**
 * A row with a gap is left out for every asset, which keeps the covariance positive semidefinite.
 * @param mostCells the room that the caller has for a covariance
 */
export function readHistory(source: HistorySource, mostCells = Infinity): History {
  const range = "csv" in source ? [...openCsv(PRICES, source.csv)] : source.cells;
  const layout = findHistoryLayout(toGrid(PRICES, range, MAX_HISTORY_CELLS));
  const { rows, assets, dates, textRows } = layout;
  checkRoom(assets.length, mostCells);
  const names = assets.map(({ name }) => name);
  const usualMark = findDecimalMark(assets.flatMap(({ cells }) => cells)) ?? ".";
  const columns = assets.map((asset) => readColumn(asset, rows, usualMark));
  const table = rows.map((_, i) => columns.map((prices) => prices[i]));
  const skipped = textRows.map((row) => ({ row, reason: "not a row of prices" }));

  checkOneCalendar(layout);
  const calendar = dates.at(0)?.cells;
  const used: number[] = [];
  table.forEach((prices, i) => {
    const [gap, last] = [prices.indexOf(0), used.at(-1)];
    if (gap >= 0) skipped.push({ row: rows[i], reason: `no price for ${names[gap]}` });
    else if (!calendar || last === undefined || calendar[i] !== calendar[last] || isGap(calendar[i])) used.push(i);
    else if (prices.every((price, j) => price === table[last][j]))
      skipped.push({ row: rows[i], reason: "a repeated row" });
    else
      throw new PricingError(
        PRICES,
        `rows ${rows[last]} and ${rows[i]} have one date, ${showCell(calendar[i])}, but different prices.`,
      );
  });
  skipped.sort((a, b) => a.row - b.row);
  if (used.length < MIN_ROWS) {
    const first = skipped.length > 0 ? ` Row ${skipped[0].row} was skipped: ${skipped[0].reason}.` : "";
    throw new PricingError(
      PRICES,
      `needs ${MIN_ROWS} rows with a price for every asset, but has ${used.length}.${first}`,
    );
  }

  const pick = <T>(list: readonly T[]) => used.map((i) => list[i]);
  const readings = calendar ? readDates(PRICES, pick(calendar), pick(rows)) : [];
  const prices = pick(table);
  checkMoves(prices, pick(rows), names);
  const isReversed = readings.some((days) => days[0] > days[days.length - 1]);
  if (isReversed) for (const list of [prices, ...readings]) list.reverse();
  return {
    prices,
    names,
    rowsUsed: used.length,
    rowsSkipped: skipped.length,
    skipped: skipped.slice(0, MAX_SKIPS_LISTED),
    ignoredColumns: layout.notes.map(({ name }) => name),
    order: !calendar ? "undated" : isReversed ? "newest first" : "oldest first",
    span: agreed(readings.map((days) => [showDate(days[0]), showDate(days[days.length - 1])] as const)),
    suggestedPeriodsPerYear: agreed(readings.map(periodsPerYear)),
  };
}
