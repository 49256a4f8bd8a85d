// Finds the parts of a price history: its header, its rows of prices, and which columns are dates.
import { PricingError, show } from "../trade/errors.js";
import { MAX_ASSETS } from "../trade/terms.js";
import { assetName } from "./assets.js";
import { type Cell, column, filledLength, type Grid, isFilled, showCell } from "./grid.js";
import { isDateText, isGap, isNumeric } from "./history-cell.js";
import { isLabel } from "./number.js";
import { stepsLikeDates } from "./timeline.js";

export const PRICES = "prices";

const DATE_HEADER =
  /(^|[^a-z])(dates?|datum|data|fecha|day|week|month|year|period|time|datetime|timestamp|as of)$|^date\b/i;
const TICKER_HEADER = /^(ticker|symbol|asset|name)s?$/i;
/** Alone, or after a ticker or a prefix, as in AAPL.Volume and PX_OPEN. */
const VOLUME = /(^|[ ._])volume$/i;
const OPEN_OR_HIGH = /(^|[._])(open|high)$/i;

export interface Column {
  readonly name: string;
  /** One for each row of prices. */
  readonly cells: readonly Cell[];
}

export interface HistoryLayout {
  /** The number of each row of prices, counted from 1 at the top of the range or file. */
  readonly rows: number[];
  /** Rows among or below the prices that hold something else: notes, totals, a repeated header. */
  readonly textRows: number[];
  readonly assets: Column[];
  readonly dates: Column[];
  /** Columns of words alone, such as remarks. */
  readonly notes: Column[];
}

interface Row {
  readonly number: number;
  readonly cells: readonly Cell[];
}

const isDateHeader = (cell: Cell) => typeof cell === "string" && DATE_HEADER.test(cell);

/** A row of data starts with a date or a price, or is all gaps. */
function isData({ cells }: Row): boolean {
  const first = cells.find((cell) => !isGap(cell));
  return first === undefined || isNumeric(first) || isDateText(first);
}

function countFilled({ cells }: Row): number {
  return cells.filter(isFilled).length;
}

function isHeaderLike({ cells }: Row): boolean {
  return (
    isDateHeader(cells.find(isFilled) ?? 0) || !cells.some((cell) => isFilled(cell) && /\d[.,]\d/.test(String(cell)))
  );
}

/** Where the data starts. A lone date or number above a header is a title, and a rule of dashes is nothing. */
function findStart(rows: readonly Row[]): number {
  const start = rows.findIndex((row, i) => {
    if (!isData(row) || row.cells.every(isGap)) return false;
    return countFilled(row) > 1 || i + 1 === rows.length || isData(rows[i + 1]);
  });
  if (start >= 0) return start;
  const last = rows.at(-1);
  if (last && rows.every(({ cells }) => !cells.some(isNumeric)) && isHeaderLike(last)) {
    throw new PricingError(PRICES, `there is a header in row ${last.number}, but no row of prices below it.`);
  }
  const found = last ? `row ${last.number} starts with ${showCell(last.cells.find(isFilled) ?? 0)}` : "there are none";
  throw new PricingError(PRICES, `each row must be a date and prices, or prices alone, but ${found}.`);
}

/** Of the rows above the data, the one that names its columns, if any does. */
function findHeader(above: readonly Row[], width: number): Row | undefined {
  const wide = above.filter((row) => countFilled(row) >= Math.min(2, width) && !row.cells.every(isGap));
  const full = wide.filter((row) => countFilled(row) >= width - 1).reverse();
  const firstOf = ({ cells }: Row) => cells.find(isFilled) ?? 0;
  const header =
    full.find((row) => TICKER_HEADER.test(String(firstOf(row)))) ??
    full.find((row) => isDateHeader(firstOf(row)) && countFilled(row) > 1) ??
    full[0];
  if (
    header &&
    header.cells.some(isNumeric) &&
    !isDateHeader(firstOf(header)) &&
    !TICKER_HEADER.test(String(firstOf(header)))
  ) {
    if (countFilled(header) >= width) refuseText(header);
    return undefined;
  }
  return header;
}

function refuseText({ number, cells }: Row): never {
  const first = showCell(cells.find((cell) => !isGap(cell)) ?? 0);
  throw new PricingError(PRICES, `row ${number} holds numbers, but starts with ${first}, which is no date or price.`);
}

/** Row numbers, as a data frame writes them beside its data. */
function isCounter(cells: readonly Cell[]): boolean {
  const first = Number(cells[0]);
  return (first === 0 || first === 1) && cells.length > 2 && cells.every((cell, i) => Number(cell) === first + i);
}

function isDates(title: Cell, cells: readonly Cell[], isFirst: boolean): boolean {
  const filled = cells.filter(isFilled);
  return filled.slice(0, 5).some(isDateText) || (isFirst && isDateHeader(title)) || stepsLikeDates(filled);
}

/** Words with no digit among them cannot be prices in some spelling that was not understood. */
function isNotes(cells: readonly Cell[]): boolean {
  const filled = cells.filter((cell) => !isGap(cell));
  return filled.length > 0 && filled.every((cell) => typeof cell === "string" && !/^#|\p{N}/u.test(cell));
}

function checkAssets(assets: readonly Column[]): void {
  if (assets.length === 0) throw new PricingError(PRICES, "there is no column of prices.");
  if (assets.length > MAX_ASSETS) {
    throw new PricingError(
      PRICES,
      `there are ${assets.length} columns, but the limit is ${MAX_ASSETS}. Each asset is a column.`,
    );
  }
}

/** Refuses the other fields of a quote, in any row of a header. Without a close beside them, OPEN and HIGH are tickers. */
function checkFields(above: readonly Row[]): void {
  for (const { cells } of above) {
    const names = cells.filter(isLabel);
    if (names.length < 2) continue;
    const hasClose = names.some((name) => /close|last|price/i.test(name));
    const field = names.find((name) => VOLUME.test(name) || (hasClose && OPEN_OR_HIGH.test(name)));
    if (!field) continue;
    throw new PricingError(PRICES, `the column ${show(field)} is not an asset. Keep one closing price for each asset.`);
  }
}

function classify(body: readonly Row[], header: Row | undefined): Pick<HistoryLayout, "assets" | "dates" | "notes"> {
  const grid = body.map((row) => row.cells);
  const [assets, dates, notes]: Column[][] = [[], [], []];
  for (let j = 0; j < grid[0].length; j++) {
    const [title, cells] = [header?.cells[j] ?? 0, column(grid, j)];
    const isFirst = assets.length + dates.length === 0;
    if ((!isFilled(title) && !cells.some(isFilled)) || (isFirst && isCounter(cells))) continue;
    if (isDates(title, cells, isFirst)) {
      dates.push({ name: `column ${j + 1}`, cells });
    } else if (isNotes(cells)) {
      notes.push({ name: isFilled(title) ? String(title) : `column ${j + 1}`, cells });
    } else if (header && !isFilled(title)) {
      const i = cells.findIndex(isFilled);
      const found = `row ${body[i].number} holds ${showCell(cells[i])} in column ${j + 1}, which has no name in the header`;
      throw new PricingError(PRICES, `${found}. Name the column, or look for a separator inside a number.`);
    } else {
      assets.push({ name: header ? String(title) : assetName(assets.length), cells });
    }
  }
  checkAssets(assets);
  return { assets, dates, notes };
}

export function findHistoryLayout(grid: Grid): HistoryLayout {
  const all = grid.map((cells, i) => ({ number: i + 1, cells })).filter(({ cells }) => filledLength(cells) > 0);
  const start = findStart(all);
  const [body, text]: Row[][] = [[], []];
  for (const row of all.slice(start)) (isData(row) ? body : text).push(row);
  const width = body.slice(0, 20).reduce((most, row) => Math.max(most, countFilled(row)), 0);
  const above = all.slice(0, start);
  const header = findHeader(above, width);
  checkFields(above.filter((row) => countFilled(row) >= width - 1));
  // Numbers between the header and the data may be a row with a mistyped date, so they are reported.
  const between = above.filter((row) => header && row.number > header.number && row.cells.some(isNumeric));
  const end = body[body.length - 1].number;
  const isRepeat = (row: Row) => row.cells.every((cell, j) => cell === header?.cells[j]);
  const stray = text.find((row) => row.number < end && row.cells.some(isNumeric) && !isRepeat(row));
  if (stray) refuseText(stray);
  return {
    rows: body.map((row) => row.number),
    textRows: [...between, ...text].map((row) => row.number),
    ...classify(body, header),
  };
}
