// The scenarios of a stress test, from a table headed by shifts or from objects, and what each does to one trade.
import { bareName } from "../cells/sheet.js";
import { PricingError, show } from "../errors.js";
import type { AssetNames } from "../terms/assets.js";
import { findTerm, foldName } from "../terms/names.js";
import { SHIFT_TERMS } from "../terms/shift-terms.js";
import type { NumericTerm } from "../terms/terms.js";
import type { Shifts } from "../terms/trade.js";
import { checkNumber, readTermNumber } from "../terms/values.js";
import { type Cell, type Grid, isFilled, showCell } from "../text/grid.js";
import { isLabel } from "../text/number.js";
import { isRecord } from "./book-objects.js";
import type { Blanks } from "./book-row.js";
import { asOutcome, type Outcome } from "./outcome.js";
import { nearMiss, splitBrackets } from "./variable.js";

export const SCENARIOS = "scenarios";

/** A shift of every asset, or of the one that stands in its brackets. */
export interface Shift {
  /** As it was written. */
  readonly name: string;
  readonly term: NumericTerm;
  readonly asset?: string;
}

export interface Move {
  /** Counted from 1, as its source shows it. */
  readonly row: number;
  readonly label?: Cell;
  /** One for each of the shifts, and undefined where it is left out. */
  readonly values: Outcome<readonly (number | undefined)[]>;
  readonly warnings: readonly string[];
}

export interface Moves {
  readonly shifts: readonly Shift[];
  readonly moves: readonly Move[];
  /** What heads the labels, if there are any. */
  readonly labelHead?: string;
  /** Counted from 1. Objects have none. */
  readonly headerRow: number;
}

/** These head a label, even if it is a number or a date. */
const LABEL = /^(scenario|stress|case|event|label|name|description|id|no\.?|number|#|date|day)(name|id|date|no\.?)?$/;
/** No move. An n/a is not: in a history it is a move that is not known. */
const DASH = /^[-\u2013\u2014]+$/;
/** What a term in a header was meant as. */
const MEANT: Readonly<Record<string, string | undefined>> = {
  spots: "spotShift",
  vols: "volShift",
  rate: "rateShift",
  dividends: "dividendShift",
  correlation: "correlationShift",
};
const SHIFT_NAMES = SHIFT_TERMS.map(({ name }) => name).join(", ");

function isShift(text: string): boolean {
  const term = findTerm(splitBrackets(text).name);
  return term !== undefined && SHIFT_TERMS.includes(term);
}

function requireShift(text: string, market: AssetNames): Shift {
  const { name, inside } = splitBrackets(text);
  const term = findTerm(name);
  if (!term || !SHIFT_TERMS.includes(term)) {
    const near = market.find(text) !== undefined ? `spotShift[${text}]` : (term?.name ?? nearMiss(name));
    const meant = near && (MEANT[near] ?? (isShift(near) ? near : undefined));
    const cure = meant ? `Did you mean ${meant}?` : `There are ${SHIFT_NAMES}, and for one asset spotShift[AAPL].`;
    throw new PricingError(SCENARIOS, `${show(text)} is no shift. ${cure}`);
  }
  if (inside === undefined) return { name: term.name, term: term as NumericTerm };
  if (term.shape !== "perAsset") {
    throw new PricingError(text, `${term.name} is one value for the whole market. Leave out the brackets.`);
  }
  const asset = market.list.length > 0 ? market.list[market.place(text, inside)] : inside;
  if (asset !== undefined) return { name: `${term.name}[${asset}]`, term: term as NumericTerm, asset };
  throw new PricingError(text, `there is no such entry, as the number of assets is only ${market.list.length}.`);
}

function checkDistinct(shifts: readonly Shift[]): void {
  const seen = new Set<string>();
  for (const { name } of shifts) {
    if (seen.has(foldName(name))) throw new PricingError(name, "is given twice among the scenarios. Remove one.");
    seen.add(foldName(name));
  }
}

function checked({ name, term, asset }: Shift, value: unknown): number {
  return checkNumber(term, value, asset === undefined ? "the value" : name);
}

function readShift(shift: Shift, cell: Cell): number | undefined {
  if (!isFilled(cell) || DASH.test(String(cell))) return undefined;
  const value = readTermNumber(shift.name, cell, () => "the value");
  return checked(shift, value);
}

/**
 * A 0 under one asset's shift may have been typed to spare it the shift of all.
 * @param warned the shifts of which that has been said, which is once
 */
function zeroWarnings(shifts: readonly Shift[], cells: readonly Cell[], warned: Set<NumericTerm>): string[] {
  const moved = shifts.filter(({ asset }, k) => asset === undefined && isFilled(cells[k]) && cells[k] !== "0");
  return moved.flatMap(({ term }) => {
    const shift = shifts.find((one, k) => one.term === term && one.asset !== undefined && cells[k] === 0);
    if (!shift || warned.has(term)) return [];
    warned.add(term);
    return `${shift.name}: where it is blank or 0, ${term.name} applies. To hold an asset still enter 0 as text: '0.`;
  });
}

/**
 * The first column that is no shift labels the scenarios. Any other must be text, and is passed over.
 * @param typed the table before its numbers were read, so that a label such as -10% comes back as it was
 */
export function movesOfTable(table: Grid, market: AssetNames, blanks: Blanks, typed = table): Moves {
  const heads = (row: readonly Cell[]) => row.map((cell) => (isLabel(cell) ? bareName(cell) : ""));
  const found = table.findIndex((row, i) => heads(row).some(isShift) && !isTitle(table, i));
  const top = found >= 0 ? found : table.findIndex((row) => row.some(isFilled));
  if (top < 0) throw new PricingError(SCENARIOS, "is empty, but needs a header of shifts and a row for each scenario.");
  const rows = table.slice(top + 1);
  const [shifts, columns, labels]: [Shift[], number[], number[]] = [[], [], []];
  const width = rows.reduce((most, { length }) => Math.max(most, length), table[top].length);
  const names = heads(table[top]);
  for (let j = 0; j < width; j++) {
    const [name, cells] = [names[j] ?? "", rows.map((row) => row[j] ?? 0).filter(isFilled)];
    if (!name && cells.length === 0) continue;
    const isText = cells.length > 0 && cells.every(isLabel);
    const isCorner = !isFilled(table[top][j] ?? 0) && columns.length + labels.length === 0 && found >= 0;
    if (!isShift(name) && (LABEL.test(foldName(name)) || isCorner || isText)) labels.push(j);
    else if (!name) {
      const held = `column ${j + 1} holds ${showCell(cells[0])}, but has no name in the header`;
      throw new PricingError(SCENARIOS, `${held}. The first row must name each column's shift, such as spotShift.`);
    } else {
      shifts.push(requireShift(name, market));
      columns.push(j);
    }
  }
  if (shifts.length === 0) throw new PricingError(SCENARIOS, `needs a header of shifts: ${SHIFT_NAMES}.`);
  if (rows.length === 0)
    throw new PricingError(SCENARIOS, "has a header, but no row below it. Give the scenarios too.");
  checkDistinct(shifts);
  const warned = new Set<NumericTerm>();
  const moves = rows.flatMap((row, i): Move[] => {
    // In cells a row of zeros cannot be told from an empty one. Unless a label is missing, it is the market as it stands.
    const mayBeZeros = blanks === "zero" && (labels.length === 0 || i === 0) && row.includes(0);
    if (!mayBeZeros && !row.some(isFilled)) return [];
    const cells = columns.map((j) => row[j] ?? 0);
    const label = labels.length > 0 && isFilled(row[labels[0]] ?? 0) ? typed[top + 1 + i][labels[0]] : undefined;
    const move = { row: top + i + 2, label, warnings: blanks === "zero" ? zeroWarnings(shifts, cells, warned) : [] };
    try {
      return [{ ...move, values: cells.map((cell, k) => readShift(shifts[k], cell)) }];
    } catch (error) {
      return [{ ...move, values: asOutcome(error) }];
    }
  });
  return {
    shifts,
    moves,
    labelHead: labels.length > 0 ? names[labels[0]] || "scenario" : undefined,
    headerRow: top + 1,
  };
}

/** "Spot shift" alone above a header is a title. */
function isTitle(table: Grid, i: number): boolean {
  const next = table.slice(i + 1).find((row) => row.some(isFilled)) ?? [];
  const isHead = (cell: Cell) => isLabel(cell) && isShift(cell);
  return table[i].filter(isFilled).length === 1 && next.some(isHead);
}

export function movesOfObjects(scenarios: unknown, market: AssetNames): Moves {
  if (!Array.isArray(scenarios) || !scenarios.every(isRecord)) {
    throw new PricingError(SCENARIOS, `must be a list of objects of shifts, but is ${show(scenarios)}.`);
  }
  const isLabelKey = (key: string) => LABEL.test(foldName(key));
  const byKey = new Map<string, Shift>();
  for (const key of scenarios.flatMap((scenario) => Object.keys(scenario))) {
    if (!byKey.has(key) && !isLabelKey(key)) byKey.set(key, requireShift(key, market));
  }
  const [keys, shifts] = [[...byKey.keys()], [...byKey.values()]];
  const moves = scenarios.map((scenario, i): Move => {
    const label = Object.entries(scenario).find(([key]) => isLabelKey(key))?.[1] as Cell | undefined;
    const isGiven = (k: number) => scenario[keys[k]] !== undefined && scenario[keys[k]] !== null;
    const move = { row: i + 1, label, warnings: [] };
    try {
      checkDistinct(shifts.filter((_, k) => isGiven(k)));
      return {
        ...move,
        values: shifts.map((shift, k) => (isGiven(k) ? checked(shift, scenario[keys[k]]) : undefined)),
      };
    } catch (error) {
      return { ...move, values: asOutcome(error) };
    }
  });
  return {
    shifts,
    moves,
    labelHead: moves.some(({ label }) => label !== undefined) ? "label" : undefined,
    headerRow: 0,
  };
}

/** Which of the shifts reach a trade, each with the place of its asset there. Those of all assets come first. */
export type Reach = readonly { readonly shift: number; readonly term: NumericTerm; readonly place?: number }[];

/** What a scenario does to a trade on so many assets, or undefined if nothing. */
export function shiftsOn(
  reach: Reach,
  values: readonly (number | undefined)[],
  assets: number,
): Shifts<number[]> | undefined {
  const shifts: Record<string, number | number[]> = {};
  for (const { shift, term, place } of reach) {
    const value = values[shift];
    if (value === undefined) continue;
    if (term.shape !== "perAsset") shifts[term.name] = value;
    else if (place === undefined) shifts[term.name] = new Array<number>(assets).fill(value);
    else ((shifts[term.name] ??= new Array<number>(assets).fill(0)) as number[])[place] = value;
  }
  return Object.values(shifts).some((by) => (typeof by === "number" ? by : by.some(Boolean))) ? shifts : undefined;
}
