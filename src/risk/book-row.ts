// Reads the rows of a book into trades. Rows may have different numbers of assets and give their market in different
// ways, so most of the work is deciding which blank cells are zeros and which are not part of the trade.
import type { Entry } from "../cells/entry.js";
import { type Cell, filledLength, isFilled, showCell } from "../text/grid.js";
import { listCells } from "../cells/list.js";
import { areRivals } from "../cells/merge.js";
import { isNothing } from "../cells/schedule.js";
import { takesZero } from "../cells/slips.js";
import { VOL_SURFACE } from "../cells/surface.js";
import { readValue } from "../cells/value.js";
import { PricingError } from "../errors.js";
import { countCorrelated, JUMP_GROUPS } from "../terms/model-rules.js";
import { requireTerm } from "../terms/names.js";
import {
  isNumericTerm,
  isStructured,
  type NumericTerm,
  type Term,
  type TermName,
  unmetCondition,
} from "../terms/terms.js";
import type { Trade } from "../terms/trade.js";
import { isPair } from "../terms/values.js";
import { BOOK, type Column } from "./book-header.js";
import { withoutUnused } from "./book-unused.js";
import { Scenarios, type Setting } from "./scenario.js";
import type { EntryVariable } from "./variable.js";

/** In cells a blank cannot always be told from a zero. In a file it is a value that is missing. */
export type Blanks = "zero" | "missing";

/** What a row says. */
export interface Holding {
  readonly trade: Trade;
  /** On its cells. Those on the trade come with its price. */
  readonly warnings: readonly string[];
}

/** The columns of one term. */
interface Group {
  readonly term: Term;
  whole?: number;
  /** In the order of their places. */
  readonly entries: { readonly variable: EntryVariable; readonly column: number }[];
}

/** What one row gives. */
interface Given {
  readonly later: Entry[];
  readonly settings: Setting[];
}

type Row = readonly Cell[];

const SPOTS = requireTerm("spots");

function cellIn(row: Row, column: number | undefined): Cell {
  return column === undefined ? 0 : (row[column] ?? 0);
}

function hasEntries({ entries }: Group, row: Row): boolean {
  return entries.some(({ column }) => isFilled(cellIn(row, column)));
}

function isGiven(group: Group, row: Row): boolean {
  return isFilled(cellIn(row, group.whole)) || hasEntries(group, row);
}

/** A list's entries in their places, with blanks for those that have no column. */
function listIn({ entries }: Group, row: Row): Cell[] {
  const cells = new Array<Cell>(entries[entries.length - 1].variable.at[0] + 1).fill(0);
  for (const { variable, column } of entries) cells[variable.at[0]] = cellIn(row, column);
  return cells;
}

/** Whether a term is a list that ends at its last filled entry. */
function isOpenList(term: Term): boolean {
  return term.shape === "list" && !isPair(term);
}

/** Each is given whole or not at all. */
const WHOLE_GROUPS: readonly (readonly TermName[])[] = [...JUMP_GROUPS, ["fxVols", "fxCorrelation"]];

/** Whether a blank cell leaves the term out, and is never its 0. */
function isOptional(term: Term): boolean {
  if (isStructured(term)) return term.default !== "0";
  if (!isNumericTerm(term) || isOpenList(term) || term.shape === "table" || term.unit === "date") return true;
  return term.group === "accuracy" && !takesZero(term);
}

/** A row may put a dash or a 0 under the terms of other products. */
function isLeftOut(column: Column, cell: Cell): boolean {
  if (typeof column !== "object" || !isNumericTerm(column.term) || !isStructured(column.term)) return false;
  return (
    isNothing(cell) ||
    (cell === "0" && column.kind === "term" && (!takesZero(column.term) || column.term.unit === "years"))
  );
}

export class RowReader {
  private readonly groups = new Map<TermName, Group>();
  private readonly scenarios: Scenarios;

  constructor(
    private readonly columns: readonly Column[],
    shared: readonly Entry[],
    private readonly blanks: Blanks,
  ) {
    const variables = columns.filter((variable) => typeof variable === "object");
    this.scenarios = new Scenarios(shared, variables);
    columns.forEach((variable, column) => {
      if (typeof variable !== "object") return;
      const group = this.groups.get(variable.term.name) ?? { term: variable.term, entries: [] };
      this.groups.set(variable.term.name, group);
      if (variable.kind === "term") group.whole = column;
      else group.entries.push({ variable, column });
    });
    for (const { entries } of this.groups.values()) entries.sort((a, b) => a.variable.at[0] - b.variable.at[0]);
  }

  /** Also of a row that cannot be read. */
  hasOneAsset(row: Row): boolean {
    try {
      return this.readSpots(row, { later: [], settings: [] }) === 1;
    } catch (error) {
      if (error instanceof PricingError) return false;
      throw error;
    }
  }

  read(cells: Row): Holding {
    const row = cells.map((cell, j) => (isLeftOut(this.columns[j], cell) ? 0 : cell));
    const given: Given = { later: [], settings: [] };
    row.forEach((cell, j) => {
      const column = this.columns[j];
      if (!isFilled(cell)) return;
      if (column === undefined) {
        const cure = "Name the column, or look for a separator inside a value.";
        throw new PricingError(BOOK, `column ${j + 1} holds ${showCell(cell)}, but has no name in the header. ${cure}`);
      }
    });
    const assets = this.readSpots(row, given);
    for (const group of this.groups.values()) {
      if (group.term !== SPOTS && this.counts(group, row)) this.readGroup(group, row, assets, given);
    }
    const draft = this.scenarios.draft(given.settings, given.later);
    const trade = withoutUnused(draft, (name) => this.isOwn(name, row)) as unknown as Trade;
    return { trade, warnings: this.scenarios.warnings(trade, given.later) };
  }

  /** Gives the number of assets. Columns for all the spots list the row's own; fewer change some of the shared ones. */
  private readSpots(row: Row, { later, settings }: Given): number {
    const group = this.groups.get("spots");
    if (!group) return this.scenarios.assets;
    const { whole, entries } = group;
    if (whole !== undefined && !hasEntries(group, row)) {
      const cells = listCells("spots", [cellIn(row, whole)]);
      later.push({ term: SPOTS, cells: [cells] });
      return cells.length;
    }
    if (isFilled(cellIn(row, whole))) throw new PricingError("spots", "is given both whole and by entry. Clear one.");
    if (entries.length < this.scenarios.assets) {
      for (const { variable, column } of entries) settings.push({ variable, cell: cellIn(row, column) });
      return this.scenarios.assets;
    }
    const cells = listIn(group, row);
    const assets = Math.max(1, filledLength(cells));
    later.push({ term: SPOTS, cells: [cells.slice(0, assets)] });
    return assets;
  }

  /** Whether a term's columns are part of this row's trade. Blank ones are, where 0 is a value that the trade needs. */
  private counts(group: Group, row: Row): boolean {
    const { term } = group;
    const rival = [...this.groups.values()].find((other) => areRivals(term, other.term) && isGiven(other, row));
    if (isGiven(group, row)) {
      if (!rival) return true;
      throw new PricingError(term.name, `cannot be given beside ${rival.term.name}, but this row has both. Clear one.`);
    }
    if (this.blanks === "missing" || rival || isOptional(term) || this.lacksGroup(term, row)) return false;
    if (areRivals(term, VOL_SURFACE) && this.scenarios.has("volSurface")) return false;
    if (term.name === "assetRates") return this.refuseBlankRates(row);
    if (term.requiredUnder) return this.choice("model", row) === term.requiredUnder;
    if (term.name === "strike" && this.choice("type", row) === "note") return false;
    return !unmetCondition(term, (name) => this.choice(name, row));
  }

  private isOwn(name: TermName, row: Row): boolean {
    const group = this.groups.get(name);
    return group !== undefined && isGiven(group, row);
  }

  private isMentioned(name: TermName, row: Row): boolean {
    return this.isOwn(name, row) || this.scenarios.has(name);
  }

  /** Whether the term is of a group that neither the row nor the shared terms say anything of. */
  private lacksGroup({ name }: Term, row: Row): boolean {
    return WHOLE_GROUPS.some((names) => names.includes(name) && !names.some((one) => this.isMentioned(one, row)));
  }

  /** Blank rates are no part of a plain trade. In a quanto they may be 0, or be meant as the payoff currency's. */
  private refuseBlankRates(row: Row): false {
    if (!this.isMentioned("fxVols", row)) return false;
    throw new PricingError(
      "assetRates",
      "is blank or 0 beside fxVols. Fill it in, or for a true zero enter it as text: '0.",
    );
  }

  /** How many places a term has along each side in this row's trade. */
  private sizeOf(term: Term, row: Row, assets: number): number {
    if (term.shape === "list") return isPair(term) ? 2 : 0;
    return term.shape === "pairwise" ? countCorrelated(this.choice("model", row), assets) : assets;
  }

  private choice(name: TermName, row: Row): unknown {
    const term = requireTerm(name);
    const cell = cellIn(row, this.groups.get(name)?.whole);
    return isFilled(cell) ? readValue({ term, cells: [[cell]] }, 0) : (this.scenarios.shared(term) ?? term.default);
  }

  private readGroup(group: Group, row: Row, assets: number, { later, settings }: Given): void {
    const { term, whole } = group;
    const [wholeCell, byEntry] = [cellIn(row, whole), hasEntries(group, row)];
    const size = this.sizeOf(term, row, assets);
    // Columns for assets that this row does not have are padding, unless they are filled, which is refused later.
    const entries = group.entries
      .map(({ variable, column }) => ({ variable, cell: cellIn(row, column) }))
      .filter(({ variable: { at }, cell }) => isFilled(cell) || at[at.length - 1] < size);
    const isWholeList = term.shape === "perAsset" && entries.length === size && entries[size - 1].variable.at[0] < size;
    // Weights that are all 0 are no basket, so blank ones mean the default.
    if (term.name === "weights" && !isGiven(group, row) && (whole !== undefined || isWholeList)) return;
    if (whole !== undefined && (isFilled(wholeCell) || !byEntry)) later.push({ term, cells: [[wholeCell]] });
    if (whole !== undefined && !byEntry) return;

    const blanksAreZero = this.blanks === "zero" ? takesZero(term as NumericTerm) : term.default === "0";
    const blank = entries.find(({ cell }) => !isFilled(cell));
    if (isFilled(wholeCell) && (this.blanks === "missing" || !blanksAreZero)) {
      settings.push(...entries.filter(({ cell }) => isFilled(cell)));
    } else if (blank && this.blanks === "missing" && !blanksAreZero) {
      throw new PricingError(
        blank.variable.name,
        `is blank, but the row ${size === assets ? `has ${assets} assets and ` : ""}needs it.`,
      );
    } else if (isOpenList(term) && group.entries.every(({ variable }, i) => variable.at[0] === i)) {
      later.push({ term, cells: [listIn(group, row)] });
    } else if (isWholeList) {
      later.push({ term, cells: [entries.map(({ cell }) => cell)] });
    } else {
      for (const entry of entries) settings.push(entry);
    }
  }
}
