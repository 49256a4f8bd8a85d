// Ladders and grids: one trade, priced at each of the values of one or two variables.
import type { Entry } from "../cells/entry.js";
import { type Cell, isFilled } from "../text/grid.js";
import { areRivals } from "../cells/merge.js";
import { parseNumber } from "../text/number.js";
import type { GreeksResult } from "../pricing/result.js";
import { PricingError } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import type { Units } from "../terms/trade.js";
import {
  deskMeasures,
  entryIn,
  labelOf,
  type Measure,
  measuresByTime,
  measureTrade,
  rowOfGreeks,
  shapeOf,
} from "./measure.js";
import { type Outcome, outcomeOf, refuseCommonFailure, settledGreeks } from "./outcome.js";
import { Scenarios } from "./scenario.js";
import { collect, type Context, spread } from "./concurrency.js";
import { type Variable, withPlaces } from "./variable.js";

export interface Axis {
  readonly variable: Variable;
  readonly cells: readonly Cell[];
}

/** An axis as it is shown. A value is text if it is a choice, or could not be read. */
export interface Scale {
  /** As in `spots[2]`. */
  readonly name: string;
  readonly values: readonly (number | string)[];
}

export interface Ladder extends Scale {
  /** The measures in each row. A label states the units if they are the desk's. */
  readonly columns: readonly { readonly measure: Measure; readonly label: string }[];
  /** One for each value: a number for each column, or why there are none. */
  readonly rows: readonly Outcome<readonly number[]>[];
}

export interface WhatIfGrid {
  /** The measure, and its units if they are the desk's. */
  readonly label: string;
  readonly rows: Scale;
  readonly columns: Scale;
  readonly cells: readonly (readonly Outcome<number>[])[];
}

function scaleOf({ variable, cells }: Axis): Scale {
  const shown = (cell: Cell) => {
    if (typeof cell === "number") return cell;
    return isFilled(cell) ? (parseNumber(String(cell), ".") ?? String(cell)) : 0;
  };
  return { name: variable.name, values: cells.map(shown) };
}

function scenariosOf(terms: readonly Entry[], axes: readonly Axis[]): Scenarios {
  const variables = axes.map(({ variable }) => variable);
  if (variables.some(({ name }) => name === "units")) {
    throw new PricingError("units", "cannot be varied, since the labels state them. Give them among the terms.");
  }
  return new Scenarios(terms, variables);
}

/** Known before the work, but for the model's own terms. Those that a ladder can do without are not counted. */
export function countLadderColumns(axis: Axis, terms: readonly Entry[]): number {
  return rowOfGreeks(scenariosOf(terms, [axis]).assets).length;
}

function columnsOf(result: GreeksResult, room: number, names?: readonly string[]): Ladder["columns"] {
  const { delta, cega, parameters, units } = result;
  const lengths = Object.entries(parameters).map(([term, { length }]) => [term, length] as const);
  const usual = rowOfGreeks(delta.length, lengths, cega.length);
  const all = [...usual, ...deskMeasures(delta.length), ...measuresByTime(result)];
  const measures = all.length <= room ? all : usual;
  const isAlone = ({ name }: Measure) => measures.filter((other) => other.name === name).length === 1;
  return measures.map((measure) => ({
    measure,
    label: labelOf(measure.at.length === 1 && isAlone(measure) ? { ...measure, at: [] } : measure, units, names),
  }));
}

/**
 * The price and the Greeks at each value.
 * @param room the most columns. The cash Greeks and those after them are left out if they would not fit.
 * @param names of the assets, for the labels
 */
export async function ladder(
  axis: Axis,
  terms: readonly Entry[],
  { pool, signal }: Context,
  room = Infinity,
  names?: readonly string[],
): Promise<Ladder> {
  const { variable, cells } = axis;
  const scenarios = scenariosOf(terms, [axis]);
  const work = (cell: Cell, signal: AbortSignal) =>
    outcomeOf(async () => settledGreeks(scenarios.moved(scenarios.draft([{ variable, cell }])), { pool, signal }));
  // Each result is cut down to its row as it comes, since the whole of one grows with the square of the assets.
  let columns: Ladder["columns"] | undefined;
  const rows: Outcome<number[]>[] = [];
  for await (const result of spread(cells, work, signal)) {
    if (result instanceof Error) rows.push(result);
    else rows.push(rowOf(result, (columns ??= columnsOf(result, room, names))));
  }
  refuseCommonFailure(rows);
  columns ??= rowOfGreeks(scenarios.assets).map((measure) => ({ measure, label: labelOf(measure) }));
  return { ...scaleOf(axis), columns, rows };
}

function rowOf(result: GreeksResult, columns: Ladder["columns"]): Outcome<number[]> {
  const row = columns.map(({ measure }) => entryIn(result, measure));
  if (row.every((value) => value !== undefined)) return row;
  return new PricingError("model", "has other Greeks than the first row's. Give each model a ladder of its own.");
}

function refuseMany({ name }: Measure, rows: number, columns: number): never {
  const example = withPlaces(name, columns > 1 ? [0, 1] : [0]);
  const found = `${name} has ${rows * columns} numbers for this trade`;
  throw new PricingError("measure", `a grid shows one number in each cell, but ${found}. Name one, as in ${example}.`);
}

function checkApart({ variable: a }: Axis, { variable: b }: Axis): void {
  if (a.name === b.name) throw new PricingError("columnTerm", `must differ from rowTerm, but both are ${a.name}.`);
  if (a.kind === "term" && b.kind === "term" && areRivals(a.term, b.term)) {
    throw new PricingError("columnTerm", `${b.name} and ${a.name} stand in place of each other, so only one can vary.`);
  }
}

/** One measure at each pair of values. */
export async function grid(
  measure: Measure,
  [rows, columns]: readonly [Axis, Axis],
  terms: readonly Entry[],
  { pool, signal }: Context,
): Promise<WhatIfGrid> {
  checkApart(rows, columns);
  const scenarios = scenariosOf(terms, [rows, columns]);
  const shape = shapeOf(measure, scenarios.assets, scenarios.shared(requireTerm("model")));
  if (shape[0] > 1) refuseMany(measure, ...shape);

  let units: Units | undefined;
  function* pairs() {
    for (const row of rows.cells) for (const column of columns.cells) yield [row, column];
  }
  const work = ([row, column]: Cell[], signal: AbortSignal) =>
    outcomeOf(async () => {
      const draft = scenarios.draft([
        { variable: rows.variable, cell: row },
        { variable: columns.variable, cell: column },
      ]);
      const trade = scenarios.moved(draft);
      units = trade.units;
      const values = await measureTrade(measure, trade, { pool, signal });
      return values.length > 1 ? refuseMany(measure, values.length, 1) : values[0][0];
    });
  const all = await collect(spread(pairs(), work, signal));
  refuseCommonFailure(all);
  const width = columns.cells.length;
  const cells = rows.cells.map((_, i) => all.slice(i * width, (i + 1) * width));
  return { label: labelOf(measure, units), rows: scaleOf(rows), columns: scaleOf(columns), cells };
}
