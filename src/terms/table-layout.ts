// Finds a table in its cells: whether its times run down or across, and which cells are titles, a header or padding.
import { isBasisPoints, isLabel, parseNumber, withUnitsJoined } from "../text/number.js";
import { isSerial, isTimeText } from "../time/moment.js";
import { asCell } from "./calendar.js";
import { PricingError, show } from "../errors.js";
import { MAX_ROWS, type NumericTerm, type Range } from "./terms.js";
import { isInside } from "./values.js";
import { transposed } from "../text/grid.js";

/** A blank is undefined. */
type Cells = readonly (readonly unknown[])[];

export interface Line {
  /** Its row among the cells, from 0, or its column if the times run across. */
  readonly index: number;
  readonly time: unknown;
  /** As many as `Layout.width`. */
  readonly values: readonly unknown[];
}

export interface Layout {
  readonly isAcross: boolean;
  /** Where in a line its time is. */
  readonly indent: number;
  /** The places after the time, blank ones too. */
  readonly width: number;
  /** Above the values. It is empty without a header. */
  readonly labels: readonly unknown[];
  /** The titles and the header, from the nearest up. Each starts above the times. */
  readonly heads: Cells;
  readonly lines: readonly Line[];
  /** Whether it is a square of bare numbers that makes as much sense the other way. */
  readonly isDoubtful?: boolean;
}

/** Titles and a header may take this many lines beyond the limit. */
const HEAD_LINES = 5;
/** As many cells as a range may have. */
const MOST_CELLS = 1_000_000;
/** Where a table's numbers usually lie. It only tells the two readings of a square of bare numbers apart. */
const USUAL: Readonly<Record<string, Range>> = {
  rateCurve: { min: -0.2, max: 0.2 },
  dividendCurve: { min: -0.2, max: 0.2 },
  discountCurve: { min: 0.3, max: 1.2 },
  volCurve: { min: 0.01, max: 0.95 },
};

/** Beside such a word, numbers are no row of the table: they name assets, as in Tokyo and Hong Kong, or are spots. */
const CORNER = /^(?!.*\d)(t$|ex|.*(time|dat[eu]|tenor|term|year|month|day|matur|pillar|spot|ticker|asset|name))/i;
/** Text that was meant as a date, and is no title. */
const NEAR_DATE = /^\d+\D+\d/;

export const isGiven = (cell: unknown) => cell !== undefined;
/** Text that is neither a number nor a time. */
export const isWord = (cell: unknown) => typeof cell === "string" && isLabel(cell) && !isTimeText(cell);

function refuseSize(name: string, lines: number): never {
  throw new PricingError(name, `there are ${lines} rows, but the limit is ${MAX_ROWS}.`);
}

/** A table in one piece of text, as in "6M 3%; 1Y 3.2%" or "15 Jun 2027: 1.2; 15 Sep 2027: 1.3". */
function rowsOfText(text: string): string[][] {
  return text.split(/[;\n]/).map((line) => {
    const row = withUnitsJoined(line);
    const [time, rest] = row.split(/[:=]/, 2);
    const words = (part: string) => part.trim().split(/,?\s+/);
    const [, date, after] = /^\s*(\d\d? \p{L}+\.? \d{4}|\p{L}+\.? \d\d?,? \d{4}),? ([^:=]+)$/u.exec(row) ?? [];
    if (date) return [date, ...words(after)];
    return rest === undefined || /[:=].*[:=]/.test(row) ? words(row) : [time, ...words(rest)];
  });
}

function cellsOf(name: string, value: unknown): Cells {
  const given = typeof value === "string" ? rowsOfText(value) : value;
  if (!Array.isArray(given)) {
    throw new PricingError(name, `must be a table, each row a time and its numbers, but is ${show(value)}.`);
  }
  const rows: readonly unknown[] = given.some(Array.isArray) ? given : [given];
  const width = rows.reduce((most: number, row) => Math.max(most, Array.isArray(row) ? row.length : 1), 1);
  if (rows.length * width > MOST_CELLS) refuseSize(name, Math.max(rows.length, width));
  const clean = (cell: unknown) => (cell === null || cell === "" ? undefined : cell);
  return Array.from(rows, (row) => {
    const cells: readonly unknown[] = Array.isArray(row) ? row : [row];
    return Array.from({ length: width }, (_, j) => clean(asCell(cells[j])));
  });
}

function layOut(cells: Cells, isAcross: boolean): Layout {
  const filled = cells.map((row, index) => ({ row, index })).filter(({ row }) => row.some(isGiven));
  const belowTitles = filled.findIndex(({ row }) => row.filter(isGiven).length > 1);
  function isHead(row: readonly unknown[], k: number): boolean {
    const first = row.find(isGiven);
    if (row.every((cell) => !isGiven(cell) || isWord(cell)) && !NEAR_DATE.test(String(first))) return true;
    return k === belowTitles && isWord(first) && CORNER.test(String(first)) && !row.some(isTimeText);
  }
  const start = filled.findIndex(({ row }, k) => !isHead(row, k));
  const body = start < 0 ? [] : filled.slice(start);
  const indent = Math.min(cells[0].length - 1, ...body.map(({ row }) => row.findIndex(isGiven)));
  return {
    isAcross,
    indent,
    width: cells[0].length - indent - 1,
    labels: start > 0 ? filled[start - 1].row.slice(indent + 1) : [],
    heads: filled
      .slice(0, Math.max(0, start))
      .map(({ row }) => row.slice(indent))
      .reverse(),
    lines: body.map(({ row, index }) => ({ index, time: row[indent], values: row.slice(indent + 1) })),
  };
}

/** The places after the time, up to the last that holds a number or a label. */
export function filledWidth({ labels, lines }: Layout): number {
  const lengthOf = (cells: readonly unknown[]) => cells.length - [...cells, 0].reverse().slice(1).findIndex(isGiven);
  return Math.max(
    0,
    ...[labels, ...lines.map(({ values }) => values)].map((one) => (one.some(isGiven) ? lengthOf(one) : 0)),
  );
}

/** How much speaks against a reading: cells of the wrong kind, and then a count of columns that does not fit. */
function faultsOf(layout: Layout, columns: number): number {
  const { lines, labels } = layout;
  if (lines.length === 0) return Infinity;
  const misplaced = lines.map(({ time, values }) => {
    const isNoTime = isWord(time) || (typeof time === "string" && (time.endsWith("%") || isBasisPoints(time)));
    return Number(isNoTime) + values.filter((cell) => typeof cell === "string" && isLabel(cell)).length;
  });
  const width = filledWidth(layout);
  const fits = width === 1 || (width > 1 && (width <= columns || (columns > 1 && labels.some(isGiven))));
  const hasHeader = labels.some(isWord);
  return 4 * misplaced.reduce((a, b) => a + b, 0) + (fits ? 0 : 2) + (hasHeader ? 0 : 1);
}

const asNumber = (cell: unknown) => (typeof cell === "string" ? (parseNumber(cell, ".") ?? NaN) : (cell as number));

/** A square of bare numbers is read down, unless only the other reading makes sense. */
function readSquare(name: string, down: Layout, across: Layout, spots: readonly number[]): Layout {
  const timesOf = ({ lines }: Layout) => lines.map(({ time }) => asNumber(time));
  const [isDatedDown, isDatedAcross] = [down, across].map((one) => timesOf(one).every(isSerial));
  if (isDatedDown || isDatedAcross)
    return isDatedDown ? { ...down, isDoubtful: isDatedAcross && down.lines.length > 1 } : across;
  const range = name === "forwardCurve" ? { min: Math.min(...spots) / 3, max: 3 * Math.max(...spots) } : USUAL[name];
  const isUsual = ({ lines }: Layout) =>
    lines.every(({ values }) => values.every((cell) => !isGiven(cell) || isInside(asNumber(cell), range)));
  const ascends = (one: Layout) => timesOf(one).every((time, k, times) => k === 0 || time > times[k - 1]);
  const isOrdered = ascends(across) && (name === "forwardCurve" || !ascends(down));
  if (!isOrdered || range === undefined || !isUsual(across)) return down;
  return isUsual(down) ? { ...down, isDoubtful: true } : across;
}

/** Whether the cells are of the right kinds is left to whoever reads them. */
export function findLayout(term: NumericTerm, value: unknown, assets: number, spots: readonly number[] = []): Layout {
  const cells = cellsOf(term.name, value);
  const turned = transposed(cells);
  const longest = Math.max(...[cells, turned].map((lines) => lines.filter((line) => line.some(isGiven)).length));
  if (longest > MAX_ROWS + HEAD_LINES) refuseSize(term.name, longest);
  if (longest === 0) return { isAcross: false, indent: 0, width: 0, labels: [], heads: [], lines: [] };
  const [down, across] = [layOut(cells, false), layOut(turned, true)];
  const columns = term.columns === "one" ? 1 : assets;
  const [againstDown, againstAcross] = [faultsOf(down, columns), faultsOf(across, columns)];
  const isTie = againstDown === againstAcross && Number.isFinite(againstDown);
  const layout = isTie ? readSquare(term.name, down, across, spots) : againstAcross < againstDown ? across : down;
  return layout.lines.length > MAX_ROWS ? refuseSize(term.name, layout.lines.length) : layout;
}

/** Where the user finds a line, as in "row 3 (6M)". */
export function placeOf({ isAcross }: Layout, { index, time }: Line): string {
  return `${isAcross ? "column" : "row"} ${index + 1}${isTimeText(time) ? ` (${time})` : ""}`;
}
