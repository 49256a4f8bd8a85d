// Cuts a term sheet into its terms: names in the first column, values to their right and on the rows below.
import { distance } from "fastest-levenshtein";
import { PricingError, show } from "../errors.js";
import { findTerm, foldName, requireTerm } from "../terms/names.js";
import { ASSETS, isPayoff, isUnderlying } from "../terms/pick.js";
import { surfaceAsset } from "../terms/surface/parts.js";
import { isStructured, type Term, TERMS } from "../terms/terms.js";
import type { Entry, SheetLayout } from "./entry.js";
import { splitFit, withFitMarketFirst } from "./fit.js";
import { type Cell, column, filledLength, type Grid, isFilled, showCell } from "../text/grid.js";
import { isMatrix } from "./list.js";
import { checkSameOrder, isHeading } from "./matrix.js";
import { isBasisPoints, isLabel } from "../text/number.js";
import { CORNER, readQuotes } from "./quotes.js";
import { readSchedule } from "./schedule.js";
import { surfaceHeight, VOL_SURFACE } from "./surface.js";
import { tableHeight } from "./table.js";

/** Alone in a header, such a word names the one asset. */
const TICKER = /^(?!VALUE|INPUT)[A-Z][A-Z\d.]*( [A-Z]{2}( Equity)?| Index)?$/;

/** Whether a term's name, alone in its row, is more likely a title than a value of 0. A position changes no price. */
function mayBeTitle(term: Term): boolean {
  return term.name === "position" || isStructured(term) || (term.isRare === true && term.default !== "0");
}

/** Those that a title must not resemble. */
const NAMES = TERMS.filter((term) => !term.isRare && !mayBeTitle(term))
  .flatMap((term) => [term.name, ...term.aliases])
  .map(foldName);

interface Block {
  readonly term: Term;
  /** The row of the sheet that holds the name, from 0. */
  readonly top: number;
  readonly rows: (readonly Cell[])[];
  readonly margin?: readonly Cell[];
  /** A column of a schedule has its own length, and no padding. */
  readonly isExact?: boolean;
  readonly argument?: string;
  readonly asset?: string;
}

/** An `underlying` is a payoff, or else the assets. */
export function mentionOf(term: Term, name: string, cells: Grid): Pick<Entry, "term" | "argument"> {
  if (term.name !== "payoff" || !isUnderlying(name)) return { term };
  const filled = cells.flat().filter(isFilled);
  return filled.length > 1 || !isPayoff(filled[0]) ? { term: ASSETS } : { term, argument: "underlying" };
}

/**
 * What a row of several tickers does. Beside spots it heads their columns, unless it lists fewer. Under the word
 * `assets` it also picks if it lists others than a header above. Without spots it may have to do both.
 */
function roleOfTickers(
  spots: readonly Cell[] | undefined,
  word: string,
  labels: readonly Cell[],
  above: readonly string[],
) {
  if (labels.length < 2) return "pick";
  const isCorner = CORNER.test(foldName(word)) && foldName(word) !== ASSETS.name;
  if (!spots) return isCorner ? "both" : "pick";
  if (labels.length < Math.max(above.length, filledLength(spots) - 1)) return "pick";
  return isCorner || above.length === 0 || labels.join() === above.join() ? "header" : "pick";
}

/** Tickers may be numbers, as in Tokyo, where the corner says that the row holds names. */
function isHeaderRow(corner: string, values: readonly Cell[]): boolean {
  const isTicker = (cell: Cell) => !isFilled(cell) || isLabel(cell) || /^\d+$/.test(String(cell));
  if (isHeading(values)) return !corner || CORNER.test(foldName(corner));
  return values.every(isTicker) && (corner ? CORNER.test(foldName(corner)) : values.filter(isLabel).length > 0);
}

/** A name as typed in a cell, where it may end in a colon. */
export function bareName(text: string): string {
  return text.replace(/:$/, "");
}

/** Whether text alone on its row may be a term, misspelt or with a unit, whose value is 0. Otherwise it is a title. */
function resemblesTerm(text: string): boolean {
  const folded = foldName(text.slice(0, 80).split("(")[0]);
  const isNear = (name: string, edits: number) =>
    Math.abs(folded.length - name.length) <= edits && distance(folded, name) <= edits;
  return NAMES.some((name) => isNear(name, name.length / 3));
}

/** Whether a name cell is the label of the next row of a matrix, as the labels above that matrix foretell. */
function labelsNextRow(block: Block, name: Cell, assetNames: readonly string[]): boolean {
  if (!isMatrix(block.term)) return false;
  const filled = block.rows.filter((row) => row.some(isFilled));
  const isName = (cell: Cell) => isLabel(cell) || (Number(cell) > 1 && assetNames.includes(String(cell)));
  const labels = filled[0]?.filter(isFilled);
  const expected = labels?.every(isName) ? labels[filled.length - 1] : assetNames[filled.length];
  return expected !== undefined && isName(name) && foldName(String(expected)) === foldName(String(name));
}

/** Whether a row with no name carries on the term above it, and is not a header for those below. */
function continues(block: Block, values: readonly Cell[]): boolean {
  if (block.term === ASSETS && values.filter(isFilled).length > 1) return false;
  if (!isHeading(values) || values.filter(isFilled).length <= 1) return true;
  return isMatrix(block.term) && block.rows.every(isHeading);
}

/** Whether a list runs down from a name that has a blank beside it, as when the first observation has no call. */
function startsBelow(term: Term, grid: Grid, top: number): boolean {
  let row = top + 1;
  while (row < grid.length && !grid[row].some(isFilled)) row++;
  const [name, value = 0] = grid[row] ?? [];
  return term.shape === "list" && !isFilled(name) && isFilled(value) && /^[\d.]/.test(String(value));
}

/** Two names for one term, as "coupon frequency" and "autocall dates" are, were meant as two things. */
function checkOneName(term: Term, text: string, seen: Map<Term, string>): void {
  const other = seen.get(term) ?? text;
  seen.set(term, text);
  if (!isStructured(term) || foldName(other) === foldName(text)) return;
  throw new PricingError(term.name, `the term sheet gives it as both ${show(other)} and ${show(text)}. Keep one.`);
}

function refuseRow(index: number, problem: string): never {
  throw new PricingError("terms", `row ${index + 1} of the term sheet ${problem}`);
}

interface Parts {
  readonly blocks: Block[];
  readonly assetNames: string[];
  /** The text of every row that was skipped and held one cell. */
  readonly titles: string[];
  readonly loneName?: string;
}

function cut(grid: Grid): Parts {
  const [blocks, titles]: [Block[], string[]] = [[], []];
  let assetNames: string[] = [];
  let open: Block | undefined;
  let loneName: string | undefined;
  const seen = new Map<Term, string>();
  const spots = grid.find(([name]) => isLabel(name) && findTerm(bareName(name))?.name === "spots");
  for (let i = 0; i < grid.length; i++) {
    const [name, ...values] = grid[i];
    const schedule = readSchedule(grid, i);
    if (schedule) {
      for (const { term, cells } of schedule.entries) blocks.push({ term, top: i, rows: [...cells], isExact: true });
      [i, open] = [i + schedule.height - 1, undefined];
      continue;
    }
    const quotes = readQuotes(grid, i);
    if (quotes) {
      for (const { term, cells } of quotes.entries) blocks.push({ term, top: i, rows: [...cells] });
      [i, open, assetNames] = [i + quotes.height - 1, undefined, quotes.names];
      continue;
    }
    if (open && (isFilled(name) ? labelsNextRow(open, name, assetNames) : continues(open, values))) {
      open.rows.push(values);
      continue;
    }
    open = undefined;
    // A title may be "+100bp".
    if (isFilled(name) && !isLabel(name) && !isBasisPoints(name))
      refuseRow(i, `starts with ${showCell(name)}, but must start with a name.`);
    const text = isLabel(name) ? bareName(name) : "";
    const filled = values.filter(isFilled);
    const asset = surfaceAsset(text);
    const found = asset === undefined ? findTerm(text) : VOL_SURFACE;
    const mention = found && mentionOf(found, text, [values]);
    const role = mention?.term === ASSETS ? roleOfTickers(spots, text, filled, assetNames) : undefined;
    if (role === "both") blocks.push({ term: ASSETS, top: i, rows: [filled], argument: "header" });
    const isHeader = role === "header" || role === "both";
    const term = isHeader ? undefined : mention?.term;
    if (term?.shape === "table") {
      const rows = grid.slice(i, i + (term === VOL_SURFACE ? surfaceHeight : tableHeight)(grid, i, assetNames));
      const margin = rows.map((row, k) => (k === 0 ? 0 : row[0]));
      if (rows.length > 0) blocks.push({ term, top: i, rows: rows.map((row) => row.slice(1)), margin, asset });
      else if (filled.length === 1 && /\d/.test(String(filled[0])))
        blocks.push({ term, top: i, rows: [values], asset });
      i += Math.max(0, rows.length - 1);
    } else if (term?.name === "names" && filled.length > 1) {
      checkSameOrder("names", filled.map(String), assetNames, "the header above");
      assetNames = filled.map(String);
      blocks.push({ term, top: i, rows: [values] });
    } else if (term && (!mayBeTitle(term) || filled.length > 0 || startsBelow(term, grid, i))) {
      checkOneName(term, text, seen);
      open = { ...mention, term, top: i, rows: [values] };
      blocks.push(open);
    } else if (
      isHeader ||
      (filled.length > 0 && isHeaderRow(text, values) && (filled.length > 1 || isHeading(values)))
    ) {
      checkSameOrder("terms", filled.length > 1 ? filled.map(String) : [], assetNames, "the header above");
      if (filled.length > 1) assetNames = filled.map(String);
      else titles.push(String(filled[0]));
      if (filled.length === 1 && TICKER.test(String(filled[0]))) loneName = String(filled[0]);
    } else if (!text) {
      if (filled.length > 0) refuseRow(i, `holds ${showCell(filled[0])}, but has no name in the first column.`);
    } else if (filled.length > 0 || resemblesTerm(text)) {
      requireTerm(text);
    } else {
      titles.push(text);
    }
  }
  return { blocks, assetNames, titles, loneName };
}

/** Refuses anything beside or below a single value: a unit such as "months", or a row that has lost its name. */
function checkSingle({ term, top, rows }: Block): void {
  rows.forEach((row, i) => {
    const extra = row.find((cell, j) => i + j > 0 && isFilled(cell));
    if (extra === undefined) return;
    const found = `row ${top + i + 1} of the term sheet also holds ${showCell(extra)}`;
    const cure = i > 0 ? "Give that row a name, or clear it." : "Keep notes and units outside the range.";
    throw new PricingError(term.name, `takes one value, right beside its name, but ${found}. ${cure}`);
  });
}

/** Refuses a title such as "American" that nothing in the sheet bears out, since it was probably meant as a term. */
function checkTitle(title: string, blocks: readonly Block[]): void {
  const value = foldName(title);
  // This word also heads a remark.
  if (value === "note") return;
  for (const term of TERMS.filter((one) => !isStructured(one))) {
    if (term.shape !== "choice" || value === term.default || blocks.some((block) => block.term === term)) continue;
    if (term.choices.some((choice) => choice.value === value)) {
      throw new PricingError(term.name, `${show(title)} stands alone in the term sheet. Put ${term.name} on its left.`);
    }
  }
}

function spotsLayout(blocks: readonly Block[]): SheetLayout["spots"] {
  const rows = blocks.filter((block) => block.term.name === "spots").at(-1)?.rows;
  if (!rows) return undefined;
  const [along, down] = [filledLength(rows[0]), filledLength(column(rows, 0))];
  return along + down > 0 ? { count: Math.max(along, down), across: down <= 1 } : undefined;
}

function readRows(range: Grid): Entry[] {
  if (!range.some((row) => row.some(isFilled))) return [];
  // Empty columns on the right stay, because they may hold zeros.
  const indent = range.reduce(
    (least, row) => (row.some(isFilled) ? Math.min(least, row.findIndex(isFilled)) : least),
    Infinity,
  );
  const grid = range.map((row) => row.slice(indent));
  const { blocks, assetNames, titles, loneName } = cut(grid);
  if (blocks.length === 0 || grid[0].length < 2) {
    const first = showCell(grid.flat().find(isFilled) ?? 0);
    const rule = "A term sheet has names in its first column and values to their right";
    throw new PricingError("terms", `the range that starts with ${first} holds no term with a value. ${rule}.`);
  }
  for (const title of titles) checkTitle(title, blocks);
  for (const block of blocks) if (block.term.shape === "number" || block.term.shape === "choice") checkSingle(block);
  const sheet = { spots: spotsLayout(blocks), assetNames, loneName };
  return blocks.map(({ term, rows, margin, isExact, argument, asset }) =>
    isExact ? { term, cells: rows } : { term, cells: rows, sheet, margin, argument, asset },
  );
}

/** The terms of a term sheet, from the top. Empty rows, titles and header rows are skipped. */
export function readSheet(range: Grid): Entry[] {
  const parts = splitFit(range);
  if (!parts) return readRows(range);
  const market = readRows(parts.market).map((entry) => ({ ...entry, isOfFit: entry.term.group === "market" }));
  const names = market.find(({ term }) => term.name === "names")?.cells[0] ?? [];
  const fittedTo = names.filter(isFilled).map(String);
  const rest = readSheet(parts.rest).map((entry) => (entry.term.name === "model" ? { fittedTo, ...entry } : entry));
  return withFitMarketFirst([...rest, ...market]);
}
