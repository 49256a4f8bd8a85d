// One range or file as series: each a column's numbers for one asset, oldest first. Nothing is chosen or refused for
// its numbers yet, since most columns of a download will not be used.
import { type Cell, type Grid, MAX_HISTORY_CELLS, toGrid } from "../text/grid.js";
import type { DecimalMark } from "../text/number.js";
import { openCsv } from "../csv/table.js";
import { PricingError } from "../errors.js";
import { MAX_ASSETS } from "../terms/terms.js";
import { paceOfDates } from "./calendar.js";
import { findDecimalMark, isGap, priceOf, PRICES } from "./cell.js";
import { type Block, findLayout } from "./columns.js";
import { findTable } from "./table.js";
import { readDates } from "./timeline.js";

/** A range as a host passes it, or a file's bytes or text. Text travels to a worker in a quarter of the room. */
export type HistorySource = ({ readonly cells: unknown } | { readonly csv: Uint8Array | string }) & {
  /** A file's name. */
  readonly name?: string;
};

/** The rows of a block, oldest first. */
export interface Timeline {
  /** Counted from 1 at the top of the range or file. */
  readonly rows: readonly number[];
  /** Days since 1970. */
  readonly days?: readonly number[];
  readonly isReversed: boolean;
}

export interface Series {
  readonly timeline: Timeline;
  /** Counted from 1. */
  readonly column: number;
  /** Empty if it has none. */
  readonly heading: string;
  /** If a ticker or a row of names gives it, apart from the heading. */
  readonly asset?: string;
  readonly cells: readonly Cell[];
  readonly mark: DecimalMark;
  /** NaN for a gap, and for a cell that holds no number. */
  readonly values: readonly number[];
}

export interface Sheet {
  readonly series: Series[];
  readonly textRows: readonly number[];
  /** Rows of data in which every column is a gap. */
  readonly emptyRows: readonly number[];
  /** Whether the dates can be read in more than one way, and if so whether that changes their frequency. */
  readonly doubt?: "dates" | "frequency";
  readonly otherTable?: number;
}

/** Room for a whole bar for each asset. */
const MOST_COLUMNS = 10 * MAX_ASSETS;

function checkWidth(grid: Grid): void {
  const width = grid[0].length;
  if (width <= MOST_COLUMNS) return;
  throw new PricingError(
    PRICES,
    `there are ${width} columns, but the limit is ${MOST_COLUMNS}, for ${MAX_ASSETS} assets.`,
  );
}

function doubtOf(readings: readonly number[][][]): Sheet["doubt"] {
  if (readings.length < 2) return undefined;
  const rates = readings.map(([days]) => paceOfDates([...new Set(days)].sort((a, b) => a - b)).perYear);
  return new Set(rates).size > 1 ? "frequency" : "dates";
}

/** @param hasZeros whether a blank in a range may be a zero, as it may among returns */
export function readSheet(source: HistorySource, hasZeros: boolean): Sheet {
  const range = "csv" in source ? [...openCsv(PRICES, source.csv)] : source.cells;
  const grid = toGrid(PRICES, range, MAX_HISTORY_CELLS);
  checkWidth(grid);
  const table = findTable(grid);
  const { blocks: whole, isLong, textRows } = findLayout(table);
  const rowOf = (i: number) => table.body[i].number;
  const holdsData = ({ columns, dates }: Block, i: number) =>
    columns.some(({ cells }) => !isGap(cells[i]) || (hasZeros && cells[i] === 0 && !isGap(dates?.[i] ?? 0)));
  const blocks = whole.map((block) => ({ ...block, places: block.places.filter((i) => holdsData(block, i)) }));
  const live = blocks.filter(({ places }) => places.length > 0);
  const lists = live.flatMap(({ dates, places }) =>
    dates ? { cells: places.map((i) => dates[i]), rows: places.map(rowOf) } : [],
  );
  const readings = lists.length > 0 ? readDates(lists, isLong) : [];

  const columns = [...new Set(blocks.flatMap((block) => block.columns))];
  const marks = new Map(columns.map((column) => [column, findDecimalMark(column.cells)]));
  const usualMark = [...marks.values()].find(Boolean) ?? ".";
  const series = blocks.flatMap((block) => {
    const days: number[] | undefined = readings[0]?.[live.indexOf(block)];
    const isReversed = days !== undefined && days[0] > days[days.length - 1];
    const order = block.places.map((_, k) => k);
    if (days) order.sort((a, b) => days[a] - days[b]);
    const places = order.map((k) => block.places[k]);
    const timeline = { rows: places.map(rowOf), days: days && order.map((k) => days[k]), isReversed };
    return block.columns.map((column): Series => {
      const [cells, mark] = [places.map((i) => column.cells[i]), marks.get(column) ?? usualMark];
      const values = cells.map((cell) => (cell === 0 ? NaN : (priceOf(cell, mark) ?? NaN)));
      const asset = block.ticker ?? column.asset;
      return { timeline, column: column.number, heading: column.heading, asset, cells, mark, values };
    });
  });
  const used = new Set(live.flatMap(({ places }) => places));
  const emptyRows = table.body.flatMap(({ number }, i) => (used.has(i) ? [] : number));
  return { series, textRows, emptyRows, doubt: doubtOf(readings), otherTable: table.otherTable };
}
