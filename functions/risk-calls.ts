// The cells of the risk functions, read into requests, and those that the pane runs again. Nothing here needs Office.
import { BLANK, isFilled, showCell } from "../src/text/grid.js";
import { type Entry, lastOf } from "../src/cells/entry.js";
import { readItems, requiredGrid, requiredTermGrid } from "../src/cells/items.js";
import { lineCells, readScalar, singleCell } from "../src/cells/list.js";
import { mergeTerms } from "../src/cells/merge.js";
import { namesAmong, picked } from "../src/cells/pick.js";
import { AssetNames } from "../src/terms/assets.js";
import { ASSETS } from "../src/terms/pick.js";
import { isLabel } from "../src/text/number.js";
import { bareName } from "../src/cells/sheet.js";
import { imply } from "../src/risk/imply.js";
import { type Measure, measureTrade, requireMeasure, shapeOf } from "../src/risk/measure.js";
import { settledGreeks } from "../src/risk/outcome.js";
import type { Context } from "../src/risk/concurrency.js";
import { Scenarios } from "../src/risk/scenario.js";
import { requireVariable, type Variable } from "../src/risk/variable.js";
import { type Axis, countLadderColumns, grid, type Ladder, ladder, type WhatIfGrid } from "../src/risk/what-if.js";
import type { Trade } from "../src/terms/trade.js";
import { isSerial } from "../src/time/moment.js";
import { PricingError } from "../src/errors.js";
import { checkResultSize, MAX_RESULT_CELLS, type Table } from "./edge.js";
import { greeksTable } from "./risk-tables.js";

type Args = readonly unknown[];

function nameIn(argument: string, range: unknown, example: string): string {
  const cell = singleCell(argument, requiredGrid(argument, range));
  if (isLabel(cell)) return bareName(cell);
  throw new PricingError(argument, `must be a name in quotes, such as "${example}", but is ${showCell(cell)}.`);
}

/** The names of the assets that a call's trade holds, which may stand in brackets. */
export function assetsIn(terms: unknown): AssetNames {
  return new AssetNames(namesAmong(picked(readItems(terms))));
}

/** Most names have no brackets, and need no reading of the terms. */
const assetsFor = (name: string, terms: unknown) => (name.includes("[") && terms ? assetsIn(terms) : undefined);

/** @param terms of the call, which may name the asset in the measure's brackets */
export function measureIn(range: unknown, terms?: unknown): Measure {
  const name = nameIn("measure", range, "price");
  return requireMeasure(name, assetsFor(name, terms));
}

function variableIn(name: string, terms: unknown): Variable {
  return requireVariable(name, assetsFor(name, terms));
}

/** The terms of the trade alone, unless it is the pick that varies. */
function termsVarying(terms: unknown, ...axes: Axis[]): readonly Entry[] {
  const entries = readItems(terms);
  return axes.some(({ variable }) => variable.name === "assets") ? entries : picked(entries);
}

function axisIn([termName, valuesName]: readonly string[], term: unknown, values: unknown, terms: unknown): Axis {
  const variable = variableIn(nameIn(termName, term, "strike"), terms);
  return { variable, cells: lineCells(valuesName, requiredTermGrid(valuesName, values)) };
}

export async function greeksOfCall([terms]: Args, context: Context): Promise<Table> {
  const entries = readItems(terms);
  const trade = mergeTerms(entries);
  const result = await settledGreeks(trade, context);
  const spots = lastOf(entries, "spots");
  return greeksTable(result, trade.names ? [trade.names].flat() : spots?.sheet?.assetNames);
}

export async function riskOfCall([name, terms]: Args, context: Context): Promise<Table> {
  const measure = measureIn(name, terms);
  const trade = mergeTerms(readItems(terms));
  const cure = `Ask for one entry, as in "${measure.name}[1,2]".`;
  checkResultSize("measure", ...shapeOf(measure, [trade.spots].flat().length, trade.model), cure);
  return measureTrade(measure, trade, context);
}

/**
 * The names of the assets that a trade picks, whose numbers could be taken for the market's. A term sheet's row of all
 * the market's names is a header, and under one a ladder's columns are numbered, since formulas look them up so.
 */
function pickedNames(terms: unknown): string[] | undefined {
  const entries = readItems(terms);
  const [pick, market] = [lastOf(entries, ASSETS), namesAmong(entries)];
  const isHeader = pick?.sheet && String(pick.cells[0].filter(isFilled)) === String(market);
  return pick && !isHeader && market.length > 0 ? namesAmong(picked(entries)) : undefined;
}

/** The ladder that SGLADDER's arguments ask for. It rejects where the whole cell would show an error. */
export async function ladderOfCall([term, values, terms]: Args, context: Context): Promise<Ladder> {
  const axis = axisIn(["term", "values"], term, values, terms);
  const entries = termsVarying(terms, axis);
  checkResultSize("values", axis.cells.length + 1, countLadderColumns(axis, entries) + 1, "Use fewer values.");
  const names = axis.variable.name === "assets" ? undefined : pickedNames(terms);
  return ladder(axis, entries, context, MAX_RESULT_CELLS / (axis.cells.length + 1) - 1, names);
}

/** The grid that SGGRID's arguments ask for. It rejects where the whole cell would show an error. */
export async function gridOfCall(args: Args, context: Context): Promise<WhatIfGrid> {
  const [name, rowTerm, rowValues, columnTerm, columnValues, terms] = args;
  const measure = measureIn(name, terms);
  const rows = axisIn(["rowTerm", "rowValues"], rowTerm, rowValues, terms);
  const columns = axisIn(["columnTerm", "columnValues"], columnTerm, columnValues, terms);
  checkResultSize("rowValues", rows.cells.length, columns.cells.length, "Use fewer values.");
  return grid(measure, [rows, columns], termsVarying(terms, rows, columns), context);
}

export async function impliedOfCall([term, price, terms]: Args, context: Context): Promise<number> {
  const variable = variableIn(nameIn("term", term, "vols"), terms);
  const cells = requiredTermGrid("price", price);
  if (singleCell("price", cells) === BLANK)
    throw new PricingError("price", "the cell is blank, but must hold a number.");
  return imply(variable, readScalar("price", cells), termsVarying(terms), context);
}

/** What a call of SGIMPLY asked, and its trade with the value that was found, unless cells could not hold that. */
export function solvedOfCall(
  [term, price, terms]: Args,
  value: number,
): { name: string; target: number; trade?: Trade } {
  const variable = variableIn(nameIn("term", term, "vols"), terms);
  const asked = { name: variable.name, target: readScalar("price", requiredTermGrid("price", price)) };
  // A date that is solved for has a fraction of a day, which a cell's date would lose.
  if (variable.term.unit === "years" && isSerial(value)) return asked;
  try {
    const scenarios = new Scenarios(termsVarying(terms), [variable]);
    return { ...asked, trade: scenarios.moved(scenarios.draft([{ variable, cell: value }])) };
  } catch (failure) {
    if (failure instanceof PricingError) return asked;
    throw failure;
  }
}
