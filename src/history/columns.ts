// Sorts a table's columns into dates, tickers and the rest, and its rows into runs that have each date once.
import { assetName } from "../text/assets.js";
import { dateOf, showDate } from "../time/date.js";
import { type Cell, isFilled, showCell } from "../text/grid.js";
import { PricingError } from "../errors.js";
import { isDateText, isGap, isNumeric, isWord, PRICES } from "./cell.js";
import { fieldOf, isDateHeading, isKeyHeading, isNameHeading } from "./fields.js";
import { findAssetNames, findHeader } from "./header.js";
import { refuseText, type Table } from "./table.js";
import { stepsLikeDates } from "./timeline.js";

export interface Column {
  /** Counted from 1. */
  readonly number: number;
  /** Empty if it has none. */
  readonly heading: string;
  /** From a row of names above or below the headings. */
  readonly asset?: string;
  /** One for each row of the table's body. */
  readonly cells: readonly Cell[];
}

/** Columns that share their dates: all of a plain table, one security of Bloomberg's, or one ticker of a long table. */
export interface Block {
  readonly dates?: readonly Cell[];
  readonly columns: readonly Column[];
  /** Its rows, as places in the table's body. */
  readonly places: readonly number[];
  readonly ticker?: string;
}

export interface Layout {
  readonly blocks: Block[];
  readonly isLong: boolean;
  /** Rows that hold something other than data. */
  readonly textRows: number[];
}

const CLOCK = /^\d\d?:\d\d(:\d\d(\.\d+)?)?\s?([ap]m)?$/i;
const TIME_HEADING = /^\W*(time|zeit|uhrzeit|heure|hora|ora|czas)\W*$/i;
const DATE_PARTS = [/^(year|yyyy|jahr)$/i, /^(month|mm|monat)$/i, /^(day|dd|tag)$/i];
/** So many cells show what a column holds. */
const SAMPLE = 5;

function sampleOf({ cells }: Column): Cell[] {
  const sample: Cell[] = [];
  for (let i = 0; i < cells.length && sample.length < SAMPLE; i++) if (!isGap(cells[i])) sample.push(cells[i]);
  return sample;
}

/** Row numbers, as a data frame writes them beside its data. Stacked frames each start again. */
function isCounter({ cells }: Column): boolean {
  const first = Number(cells[0]);
  const follows = (cell: Cell, i: number) => Number(cell) === first || Number(cell) === Number(cells[i - 1]) + 1;
  return first <= 1 && first >= 0 && Number(cells[2]) === first + 2 && Number.isInteger(first) && cells.every(follows);
}

/** @param earlier the dates to its left, if there are any */
function isDates(column: Column, isFirst: boolean, earlier?: Column): boolean {
  const sample = sampleOf(column);
  if (sample.some(isDateText)) return true;
  // A column headed "Day" may hold the days of the week.
  if (sample.length > 0 && !sample.some((cell) => /\d/.test(String(cell)))) return false;
  if (isDateHeading(column.heading)) {
    const isDate = (cell: Cell) => dateOf(cell, "ymd") !== undefined;
    // Further right, a heading such as DATA or DAY may be a ticker.
    if (isFirst || (/date|time/i.test(column.heading) && sample.every(isDate))) return true;
  }
  // A table spells its dates in one way, and a company's number repeats.
  if (earlier && sampleOf(earlier).some(isDateText)) return false;
  if (isKeyHeading(column.heading) && 2 * new Set(column.cells).size < column.cells.length) return false;
  return stepsLikeDates(column.cells.filter((cell) => !isGap(cell)));
}

/** Dates whose year, month and day have a column each get one column. */
function joinDateParts(columns: Column[]): Column[] {
  const [year, month, day] = DATE_PARTS.map((part) => columns.find(({ heading }) => part.test(heading)));
  if (!year || !month || !/^\d{4}$/.test(String(year.cells[0]))) return columns;
  const cells = year.cells.map((cell, i) => `${cell}-${month.cells[i]}-${day?.cells[i] ?? 1}`);
  return columns.flatMap((c) => (c === year ? { ...year, cells } : c === month || c === day ? [] : c));
}

/** The dates with the times of the next column, if it holds times: as text, as hhmmss or as Excel's fraction of a day. */
function withTimes(dates: Column, next: Column): Column | undefined {
  const sample = sampleOf(next);
  const isTime = (cell: Cell) => Number(cell) < 1 || (/^\d+$/.test(String(cell)) && Number(cell) < 240_000);
  const isClock = sample.length > 0 && sample.every((cell) => CLOCK.test(String(cell)));
  if (!isClock && !(TIME_HEADING.test(next.heading) && sample.every(isTime))) return undefined;
  const clock = (cell: Cell) => {
    if (CLOCK.test(String(cell))) return cell;
    if (Number(cell) < 1) return new Date(Math.round(Number(cell) * 86_400) * 1000).toISOString().slice(11, 19);
    return String(cell)
      .padStart(6, "0")
      .replace(/(..)(..)(..)/, "$1:$2:$3");
  };
  const cells = dates.cells.map((cell, i) => {
    if (isGap(cell) || isGap(next.cells[i]) || Number(next.cells[i]) < 0) return cell;
    const day = isNumeric(cell) ? dateOf(cell, "ymd") : undefined;
    return `${day === undefined ? cell : showDate(day)} ${clock(next.cells[i])}`;
  });
  return { ...dates, cells };
}

/** Each column of dates with the columns on its right. Of several side by side, the first counts. */
function splitAtDates(all: readonly Column[]): { dates?: Column; columns: Column[] }[] {
  const runs: { dates?: Column; columns: Column[] }[] = [{ columns: [] }];
  for (const column of all) {
    const run = runs[runs.length - 1];
    const isFirst = runs.length === 1 && run.columns.every((c) => isKeyHeading(c.heading) || sampleOf(c).every(isWord));
    const timed = run.dates && run.columns.length === 0 && withTimes(run.dates, column);
    if (timed) run.dates = timed;
    else if (isFirst && !isKeyHeading(column.heading) && isCounter(column)) continue;
    else if (!isDates(column, isFirst, run.dates)) run.columns.push(column);
    else if (!run.dates || run.columns.length > 0) runs.push({ dates: column, columns: [] });
  }
  if (runs.length === 1) return runs;
  const [{ columns: before }, ...dated] = runs;
  const isDateLast = dated[dated.length - 1].columns.length === 0 && before.some((c) => sampleOf(c).some(isNumeric));
  if (isDateLast) return dated.map(({ dates }, k) => ({ dates, columns: runs[k].columns }));
  const orphan = before.find(({ heading }) => fieldOf(heading) && dated[0].columns.some((c) => c.heading === heading));
  if (orphan) {
    throw new PricingError(PRICES, `column ${orphan.number} has no dates on its left, as the later assets have.`);
  }
  dated[0].columns.unshift(...before);
  // A second date within a bar, such as its closing time, starts no new asset.
  const isSameDay = (a: Cell, b: Cell) => Math.abs((dateOf(a, "ymd") ?? NaN) - (dateOf(b, "ymd") ?? NaN)) < 1;
  const [first, second] = dated;
  const isClosingTime = (cell: Cell, i: number) =>
    cell !== first.dates?.cells[i] && isSameDay(cell, first.dates?.cells[i] ?? 0);
  if (dated.length === 2 && second.dates?.cells.every(isClosingTime)) first.columns.push(...second.columns.splice(0));
  return dated.filter(({ columns }) => columns.length > 0);
}

/** The places of each ticker's rows, whatever its case. A blank stands for the ticker above it. */
function groupRows({ cells }: Column): number[][] {
  const groups = new Map<string, number[]>();
  let key = "";
  cells.forEach((cell, i) => {
    if (isFilled(cell)) key = String(cell).normalize("NFKC").toLowerCase().replace(/\.$/, "");
    if (!groups.get(key)?.push(i)) groups.set(key, [i]);
  });
  return [...groups.values()];
}

/** A long table's blocks, or the one block of a table that names its ticker in every row. */
function splitByTicker(dates: readonly Cell[], columns: readonly Column[]): Block[] | undefined {
  const repeats = (groups: readonly number[][]) =>
    dates.length - groups.reduce((count, places) => count + new Set(places.map((i) => dates[i])).size, 0);
  const isLong = 4 * repeats([dates.map((_, i) => i)]) > dates.length;
  const isText = (column: Column) => sampleOf(column).some(isWord);
  const isCode = (column: Column) =>
    isFilled(column.cells[0]) && column.cells.every((c) => Number.isInteger(Number(c)));
  const keys = columns
    .filter((column) => (isKeyHeading(column.heading) || isLong) && (isText(column) || isCode(column)))
    .map((column) => ({ column, groups: groupRows(column) }))
    .filter(({ column, groups }) => isText(column) || groups.length <= (isLong ? dates.length / 3 : 1));
  const rank = ({ column, groups }: (typeof keys)[number]) => [groups.length, -Number(isKeyHeading(column.heading))];
  const [key] = keys
    .filter(({ groups }) => !isLong || 10 * repeats(groups) < dates.length)
    .map((candidate) => ({ ...candidate, rank: [repeats(candidate.groups), ...rank(candidate)] }))
    // The fewest assets that leave each date once: a company keeps its number when its ticker changes.
    .sort((a, b) => a.rank.map((x, k) => x - b.rank[k]).find(Boolean) ?? 0);
  if (!key) return undefined;
  const names = keys.find(({ column }) => isNameHeading(column.heading) && isText(column))?.column ?? key.column;
  const rest = columns.filter((c) => c !== key.column && !(isKeyHeading(c.heading) && (isText(c) || isCode(c))));
  // One asset's fields may lie in rows, as "open" and "close" beside a column of values.
  const fields = key.groups.map(([i]) => String(key.column.cells[i]));
  const areFields = isLong && rest.length === 1 && fields.every(fieldOf) && !isKeyHeading(key.column.heading);
  return key.groups.map((places, k) => {
    const ticker = places
      .map((i) => names.cells[i])
      .filter(isFilled)
      .at(-1);
    if (areFields) {
      const asset = names === key.column ? assetName(0) : String(ticker);
      return { dates, columns: [{ ...rest[0], heading: fields[k] }], places, ticker: asset };
    }
    return { dates, columns: rest, places, ticker: ticker === undefined ? undefined : String(ticker) };
  });
}

export function findLayout(table: Table): Layout {
  const { above, body, notes } = table;
  const header = findHeader(table);
  const all = body[0].cells
    .map((_, j) => ({ number: j + 1, heading: String(header?.cells[j] || ""), cells: body.map((row) => row.cells[j]) }))
    .filter(({ heading, cells }) => heading || cells.some(isFilled));
  const runs = splitAtDates(joinDateParts(all));
  if (table.isTextLed && !runs[0]?.dates) refuseText(body[0]);
  const values = runs.flatMap(({ columns }) => columns);
  const nameless =
    header && values.find((column) => !column.heading && sampleOf(column).some((c) => /\d/.test(String(c))));
  if (nameless) {
    const i = nameless.cells.findIndex((cell) => !isGap(cell));
    const found = `row ${body[i].number} holds ${showCell(nameless.cells[i])} in column ${nameless.number}`;
    const cure = "Name the column, or look for a separator inside a number";
    throw new PricingError(PRICES, `${found}, which has no name in the header. ${cure}.`);
  }
  // Numbers between the header and the data may be a row with a mistyped date, so they are reported.
  const between = above.filter(
    (row) => header && row.number > header.number && row.cells.some(isNumeric) && !isKeyHeading(row.cells[0]),
  );
  const textRows = [...between, ...notes].map((row) => row.number);
  const long = runs.length === 1 && runs[0].dates && splitByTicker(runs[0].dates.cells, values);
  if (long) return { blocks: long, isLong: long.length > 1, textRows };
  const assets = findAssetNames(
    table,
    header,
    values.map(({ number }) => number - 1),
  );
  const places = body.map((_, i) => i);
  const named = (column: Column) => ({ ...column, asset: assets?.[values.indexOf(column)] });
  const blocks = runs.map(({ dates, columns }) => ({ dates: dates?.cells, columns: columns.map(named), places }));
  return { blocks, isLong: false, textRows };
}
