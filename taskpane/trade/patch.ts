// Plans the least change that makes a term sheet say what the form says. The sheet is the user's: its titles, order,
// formats, and the formulas behind values that did not change, all stay.
import { isFilled, toGrid } from "../../src/text/grid.js";
import { isLabel } from "../../src/text/number.js";
import { bareName, readSheet } from "../../src/cells/sheet.js";
import { isSerial } from "../../src/time/moment.js";
import { PricingError } from "../../src/errors.js";
import { findTerm } from "../../src/terms/names.js";
import { holdsTimes, type Term, TERMS } from "../../src/terms/terms.js";
import { isParts } from "../../src/terms/surface/parts.js";
import { isPair } from "../../src/terms/values.js";
import type { Block, Contents, Written } from "../workbook.js";
import { TODAY } from "./dates.js";
import type { Sources, Values } from "./draft.js";
import { defaultOf } from "./fields.js";
import { readTerms, termRows } from "./layout.js";
import { tidied } from "./table-text.js";
import type { TableCells, Value } from "../../src/cells/entry.js";

export interface Patch {
  /** Rows to insert first. They go inside the sheet, so that every reference to it grows. */
  readonly insert: { readonly row: number; readonly count: number };
  /** From the sheet's corner, once the rows are in. */
  readonly block: Block;
  readonly terms: readonly Term[];
  /** How many filled cells it overwrites or clears, and how many of those hold formulas. */
  readonly filled: number;
  readonly formulas: number;
}

type Spot = readonly [row: number, column: number];
type Change = readonly [Spot, Written];

interface Mention {
  readonly term: Term;
  readonly top: number;
  readonly height: number;
  /** Its filled cells, the name first. */
  readonly spots: readonly Spot[];
}

const NO_ROOM = "Insert it as a new term sheet instead.";

/** A term is unplaced if no row starts with its name, as the spots are in a list of quotes. */
function locate({ values }: Contents): { left: number; mentions: Mention[]; unplaced: Term[] } {
  const grid = toGrid("terms", values);
  const entries = readSheet(grid);
  const left = grid[0].findIndex((_, j) => grid.some((row) => isFilled(row[j])));
  const names = grid
    .map((row) => row[left])
    .map((name) => (isLabel(name) ? findTerm(bareName(name).replace(/\[.*/, "")) : undefined));
  let next = 0;
  const unplaced: Term[] = [];
  const mentions = entries.flatMap(({ term, cells }) => {
    // A header such as "Ticker" reads like a term, but has other cells beside it.
    const isOwn = (i: number) => term.shape !== "names" || grid[i][left + 1] === cells[0][0];
    const top = names.findIndex((name, i) => i >= next && name === term && isOwn(i));
    if (top < 0) {
      unplaced.push(term);
      return [];
    }
    next = top + cells.length;
    const spots = cells.flatMap((_, i) =>
      values[top + i].flatMap((value, j): Spot[] => (value === null ? [] : [[top + i, j]])),
    );
    return { term, top, height: cells.length, spots };
  });
  return { left, mentions, unplaced };
}

/** A value's entries in a row, where one number and a list that repeats it are the same. */
function normal(term: Term, { [term.name]: value, type }: Values): string {
  if (isParts(value)) return JSON.stringify(value);
  if (term.shape === "table" && typeof value === "object") {
    // A cell that holds 0 is read as a blank.
    const cells = (value as TableCells).map((row) => row.map((cell) => (cell === 0 || cell === "0" ? null : cell)));
    return tidied(cells).join("\n");
  }
  const entries = [value ?? (term.shape === "choice" ? defaultOf(term, type) : undefined)].flat(2);
  return String((term.shape === "perAsset" || isPair(term)) && new Set(entries).size === 1 ? entries[0] : entries);
}

function differing(a: Values, b: Values): Term[] {
  return TERMS.filter((term) => normal(term, a) !== normal(term, b));
}

/** A list or a matrix with the entries that were edited, and otherwise those that the sheet has now. */
function withEdits(now: unknown, loaded: unknown, edited: unknown): unknown {
  if (!Array.isArray(edited)) return edited === loaded ? now : edited;
  const isAlike = (other: unknown): other is unknown[] => Array.isArray(other) && other.length === edited.length;
  return isAlike(now) && isAlike(loaded) ? edited.map((entry, i) => withEdits(now[i], loaded[i], entry)) : edited;
}

/** The cells to change where the new value has as many entries as the old, in whatever layout; otherwise undefined. */
function inPlace({ term, spots }: Mention, rows: Written[][], { values, formulas }: Contents): Change[] | undefined {
  const entries = rows
    .flat()
    .slice(1)
    .filter(({ value }) => value !== undefined);
  const takesText = term.shape === "choice" || term.shape === "names" || holdsTimes(term);
  const held = spots.slice(1).filter(([i, j]) => takesText || !isLabel(values[i][j] ?? 0));
  if (held.length !== entries.length) return undefined;
  // Values may have spilled from a formula in the first cell, and then cannot be changed one by one.
  const maySpill = held.every(([i, j], k) => Boolean(formulas[i][j]) === (k === 0));
  return held.flatMap(([i, j], k): Change[] => {
    const { value, formula, style } = entries[k];
    if (!maySpill && values[i][j] === value) return [];
    const changesKind = holdsTimes(term) && isSerial(values[i][j]) !== (isSerial(value) || value === TODAY);
    return [[[i, j], { value, ...(formula && { formula }), ...(changesKind && { style: { format: style?.format } }) }]];
  });
}

/** Whether two tables have the same cells filled. */
function lieAlike(a: Value | undefined, b: Value): boolean {
  const pattern = (cells: Value) => String(tidied(cells as TableCells).map((row) => [...row.map(Boolean), "/"]));
  return typeof a === "object" && typeof b === "object" && pattern(a) === pattern(b);
}

/** Refuses a patch after which the sheet would not read as the form does. */
function verify({ insert, block }: Patch, { values }: Contents, wanted: Values): void {
  const after = values.map((row) => [...row]);
  after.splice(insert.row, 0, ...Array.from({ length: insert.count }, () => values[0].map(() => null)));
  block.forEach((row, i) => row.forEach((cell, j) => cell && (after[i][j] = cell.value ?? null)));
  const [wrong] = differing(readTerms(after).values, wanted);
  if (wrong) throw new PricingError(wrong.name, `cannot be written in this term sheet's layout. ${NO_ROOM}`);
}

const grows = ([{ height }, rows]: [Mention, Written[][]]) => rows.length > height;

/**
 * @param loaded what the form held when it was last in step with the sheet. Only entries edited since are written, so
 *   a spot that has ticked in the meantime is left alone.
 * @param sources of the tables that are to be linked
 */
export function planPatch(contents: Contents, loaded: Values, edited: Values, sources: Sources = {}): Patch {
  const { left, mentions, unplaced } = locate(contents);
  const changed = differing(loaded, edited);
  // A payoff that the sheet leaves out means another once the trade is a note.
  const changesDefault = (term: Term) =>
    term.shape === "choice" && defaultOf(term, loaded.type) !== defaultOf(term, edited.type);
  const terms = TERMS.filter(
    (term) => changed.includes(term) || changesDefault(term) || (sources[term.name] && edited[term.name]),
  );
  const lost = terms.find((term) => unplaced.includes(term));
  if (lost) throw new PricingError(lost.name, "has no row of its own in this term sheet. Change it in its cells.");
  const changes: Change[] = [];
  const added: Written[][] = [];
  /** Tables that are written again from the row of their name. One of them may grow, upwards. */
  const rewritten: [Mention, Written[][]][] = [];
  const wanted = readTerms(contents.values).values;
  const room = contents.values[0].length - left;
  for (const term of terms) {
    const [now, source] = [wanted[term.name], sources[term.name]];
    const typed = edited[term.name] ?? (changesDefault(term) ? defaultOf(term, edited.type) : undefined);
    const isTable = term.shape === "table" && !isParts(now);
    const before = isTable && typeof now === "object" ? tidied(now as TableCells) : now;
    const value = (source ? typed : (withEdits(before, loaded[term.name], typed) ?? typed)) as Value | undefined;
    wanted[term.name] = value;
    const own = mentions.filter((mention) => mention.term === term);
    const last = own.at(-1);
    const rows = value === undefined ? [] : termRows(term, value, { values: edited, room, source });
    const mayStay = last && value !== undefined && (!isTable || (!source && lieAlike(now, value)));
    const kept = mayStay ? inPlace(last, rows, contents) : undefined;
    changes.push(...(kept ?? own.flatMap(({ spots }) => spots.map((spot): Change => [spot, {}]))));
    if (value === undefined || kept || (!last && value === defaultOf(term, edited.type))) continue;
    const needed = Math.max(...rows.map(({ length }) => length));
    if (needed > room)
      throw new PricingError(term.name, `needs ${needed} columns, but the term sheet has ${room}. ${NO_ROOM}`);
    const mayGrow = last && last.top > 0 && !rewritten.some(grows);
    if (isTable && last && (rows.length <= last.height || mayGrow)) rewritten.push([last, rows]);
    else added.push(...rows);
  }

  const [grown, grownRows = []] = rewritten.find(grows) ?? [];
  const count = added.length + (grown ? grownRows.length - grown.height : 0);
  const insert = { row: (grown ?? mentions.at(-1))?.top ?? 0, count };
  if (insert.row === 0 && insert.count > 0) throw new Error(`The term sheet has no room for more terms. ${NO_ROOM}`);
  const block = Array.from({ length: contents.values.length + insert.count }, (): (Written | undefined)[] => []);
  for (const [[i, j], cell] of changes) block[i < insert.row ? i : i + insert.count][j] = cell;
  const put = (top: number, rows: Written[][]) =>
    rows.forEach((row, i) => row.forEach((cell, j) => (block[top + i][left + j] = cell)));
  put(insert.row, [...added, ...grownRows]);
  for (const [{ top }, rows] of rewritten) if (rows !== grownRows) put(top < insert.row ? top : top + count, rows);
  const formulas = changes.filter(([[i, j]]) => contents.formulas[i][j]).length;
  const patch = { insert, block, terms, filled: changes.length, formulas };
  verify(patch, contents, wanted);
  return patch;
}
