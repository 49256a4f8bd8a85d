// Cuts a term sheet into its terms: names in the first column, values to their right and on the rows below.
import { distance } from "fastest-levenshtein";
import { PricingError, show } from "../errors.js";
import { findTerm, foldName, requireTerm } from "../terms/names.js";
import { isStructured, type Term, TERMS } from "../terms/terms.js";
import type { Entry, SheetLayout } from "./entry.js";
import { type Cell, column, filledLength, type Grid, isFilled, showCell } from "../text/grid.js";
import { isMatrix } from "./list.js";
import { checkSameOrder, isHeading } from "./matrix.js";
import { isLabel } from "../text/number.js";
import { readSchedule } from "./schedule.js";
import { tableHeight } from "./table.js";

/** What people write in the corner of a header row. */
const CORNER = /^(asset|assetname|name|ticker|symbol|stock|term|parameter|input)s?$/;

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
  if (!isMatrix(block.term) || !isLabel(name)) return false;
  const filled = block.rows.filter((row) => row.some(isFilled));
  const hasHeader = filled.length > 0 && isHeading(filled[0]);
  const expected = hasHeader ? filled[0].filter(isLabel)[filled.length - 1] : assetNames[filled.length];
  return expected !== undefined && foldName(expected) === foldName(name);
}

/** Whether a row with no name carries on the term above it, and is not a header for those below. */
function continues(block: Block, values: readonly Cell[]): boolean {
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
}

function cut(grid: Grid): Parts {
  const [blocks, titles]: [Block[], string[]] = [[], []];
  let assetNames: string[] = [];
  let open: Block | undefined;
  const seen = new Map<Term, string>();
  for (let i = 0; i < grid.length; i++) {
    const [name, ...values] = grid[i];
    const schedule = readSchedule(grid, i);
    if (schedule) {
      for (const { term, cells } of schedule.entries) blocks.push({ term, top: i, rows: [...cells], isExact: true });
      [i, open] = [i + schedule.height - 1, undefined];
      continue;
    }
    if (open && (isFilled(name) ? labelsNextRow(open, name, assetNames) : continues(open, values))) {
      open.rows.push(values);
      continue;
    }
    open = undefined;
    if (isFilled(name) && !isLabel(name)) refuseRow(i, `starts with ${showCell(name)}, but must start with a name.`);
    const text = isLabel(name) ? bareName(name) : "";
    const filled = values.filter(isFilled);
    const term = findTerm(text);
    if (term?.shape === "table") {
      const rows = grid.slice(i, i + tableHeight(grid, i, assetNames));
      const margin = rows.map((row, k) => (k === 0 ? 0 : row[0]));
      if (rows.length > 0) blocks.push({ term, top: i, rows: rows.map((row) => row.slice(1)), margin });
      else if (filled.length === 1 && /\d/.test(String(filled[0]))) blocks.push({ term, top: i, rows: [values] });
      i += Math.max(0, rows.length - 1);
    } else if (term?.shape === "names" && filled.length > 1) {
      checkSameOrder("names", filled.map(String), assetNames, "the header above");
      assetNames = filled.map(String);
      blocks.push({ term, top: i, rows: [values] });
    } else if (term && (!mayBeTitle(term) || filled.length > 0 || startsBelow(term, grid, i))) {
      checkOneName(term, text, seen);
      open = { term, top: i, rows: [values] };
      blocks.push(open);
    } else if (isHeading(values) && filled.length > 0 && (!text || CORNER.test(foldName(text)))) {
      checkSameOrder("terms", filled.length > 1 ? filled.map(String) : [], assetNames, "the header above");
      if (filled.length > 1) assetNames = filled.map(String);
      else titles.push(String(filled[0]));
    } else if (!text) {
      if (filled.length > 0) refuseRow(i, `holds ${showCell(filled[0])}, but has no name in the first column.`);
    } else if (filled.length > 0 || resemblesTerm(text)) {
      requireTerm(text);
    } else {
      titles.push(text);
    }
  }
  return { blocks, assetNames, titles };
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

/** The terms of a term sheet, from the top. Empty rows, titles and header rows are skipped. */
export function readSheet(range: Grid): Entry[] {
  if (!range.some((row) => row.some(isFilled))) return [];
  // Empty columns on the right stay, because they may hold zeros.
  const indent = range.reduce(
    (least, row) => (row.some(isFilled) ? Math.min(least, row.findIndex(isFilled)) : least),
    Infinity,
  );
  const grid = range.map((row) => row.slice(indent));
  const { blocks, assetNames, titles } = cut(grid);
  if (blocks.length === 0 || grid[0].length < 2) {
    const first = showCell(grid.flat().find(isFilled) ?? 0);
    const rule = "A term sheet has names in its first column and values to their right";
    throw new PricingError("terms", `the range that starts with ${first} holds no term with a value. ${rule}.`);
  }
  for (const title of titles) checkTitle(title, blocks);
  for (const block of blocks) if (block.term.shape === "number" || block.term.shape === "choice") checkSingle(block);
  const sheet = { spots: spotsLayout(blocks), assetNames };
  return blocks.map(({ term, rows, margin, isExact }) =>
    isExact ? { term, cells: rows } : { term, cells: rows, sheet, margin },
  );
}
