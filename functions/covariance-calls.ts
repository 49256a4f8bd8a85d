// The cells of the covariance functions, read into the input of their tasks. Nothing here needs Office.
import { isFilled, isSingle, MAX_HISTORY_CELLS, toGrid } from "../src/text/grid.js";
import { entryOf, requiredGrid } from "../src/cells/items.js";
import { readScalar, singleCell } from "../src/cells/list.js";
import { type LabelledMatrix, readMatrix } from "../src/cells/matrix.js";
import { refuseBlankVariance } from "../src/cells/slips.js";
import { readValue } from "../src/cells/value.js";
import { type HistoryOptions, requireOneOf, RETURNS, SPLITS, splitList } from "../src/history/options.js";
import type { HistorySource } from "../src/history/series.js";
import type { TaskInput } from "../src/pricing/tasks.js";
import { PricingError } from "../src/errors.js";
import { foldName } from "../src/terms/names.js";
import { MAX_RESULT_CELLS } from "./edge.js";

const OPTIONS = ["columns", "returns", "splits", "realMoves", "join"] as const;

/** An optional number, which a blank leaves out. */
function optional(name: string, range: unknown): number | undefined {
  const grid = toGrid(name, range);
  if (grid.length > 2 || OPTIONS.some((option) => foldName(option) === foldName(String(grid[0][0])))) {
    const example = 'as in SGHISTCOV(A1:G99, , , I1:O99, "splits", "adjust")';
    throw new PricingError(name, `must be one number. Options and more ranges come after decay, ${example}.`);
  }
  return readScalar(name, grid) || undefined;
}

export function marketOfCall([vols, correlation]: readonly unknown[]): TaskInput<"covariance"> {
  return {
    vols: readValue(entryOf("vols", vols), 0) as number | number[],
    correlation: readValue(entryOf("correlation", correlation), 0) as number | number[][],
  };
}

/** The items of a list: a range of them, or one text with commas. */
function listOf(name: string, range: unknown): string[] {
  const cells = requiredGrid(name, range).flat().filter(isFilled).map(String);
  return cells.length === 1 ? splitList(cells[0]) : cells;
}

/** A blank leaves the option out. */
function choiceOf<Choice extends string>(name: string, choices: readonly Choice[], range: unknown): Choice | undefined {
  const cell = singleCell(name, requiredGrid(name, range));
  return isFilled(cell) ? requireOneOf(name, choices, String(cell)) : undefined;
}

/** Excel's error objects cannot be sent to a worker, and a grid holds them as text. */
const historyOf = (range: unknown) => ({ cells: requiredGrid("prices", range, MAX_HISTORY_CELLS) });

/** Each item is an option's name followed by its value, or another range of prices to join. */
function optionsOf(given: unknown): HistoryOptions & { join: HistorySource[] } {
  const items: readonly unknown[] = Array.isArray(given) ? given : [given];
  const join: HistorySource[] = [];
  let options: HistoryOptions = {};
  for (let i = 0; i < items.length; i++) {
    const grid = toGrid("prices", items[i], MAX_HISTORY_CELLS);
    if (!isSingle(grid)) join.push({ cells: grid });
    if (!isSingle(grid) || !isFilled(grid[0][0])) continue;
    const [name, value] = [requireOneOf("options", OPTIONS, String(grid[0][0])), items[++i]];
    if (name === "join") join.push(historyOf(value));
    else if (name === "returns") options = { ...options, returns: choiceOf(name, RETURNS, value) };
    else if (name === "splits") options = { ...options, splits: choiceOf(name, SPLITS, value) };
    else options = { ...options, [name]: listOf(name, value) };
  }
  return { ...options, join };
}

/** The input of SGHISTCOV and SGHISTINFO. Only the worker finds out which of the columns are assets. */
export function historyOfCall([prices, periodsPerYear, decay, options]: readonly unknown[]): TaskInput<"history"> {
  return {
    ...historyOf(prices),
    periodsPerYear: optional("periodsPerYear", periodsPerYear),
    decay: optional("decay", decay),
    ...optionsOf(options),
    mostCells: MAX_RESULT_CELLS,
  };
}

export function matrixOfCall(name: string, range: unknown): LabelledMatrix {
  const found = readMatrix(name, requiredGrid(name, range));
  refuseBlankVariance(name, found.matrix, true);
  return found;
}
